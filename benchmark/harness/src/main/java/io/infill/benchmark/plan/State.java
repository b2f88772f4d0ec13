package io.infill.benchmark.plan;

import io.infill.benchmark.data.Fleet;
import io.infill.benchmark.data.Plant;

/** The data that a system holds and the conditions in which it is asked, the main ones first. */
public enum State implements Labelled {
  FLEET,
  SETTLED,
  FLEET_WIDE,
  FLEET_LONG,
  FLEET_MIXED,
  FRAGMENTED,
  JITTERED,
  ONE_COLUMN,
  TEN_COLUMNS,
  YEAR,
  SCALE_BASE,
  SCALE_DEVICES,
  SCALE_TICKS,
  SCALE_FLUSHES,
  JITTERED_FRAGMENTED,
  TENFOLD_FILES,
  TENFOLD_POINTS,
  SMALL_CACHE,
  COLD,
  COLD_FRAGMENTED,
  BUSY,
  SATURATED,
  TWO_THREADS,
  SQL,
  CSV;

  /** Returns the state of a figure, whose label may go on after a colon. */
  public static State of(String label) {
    return Labelled.parse(State.class, label.replaceFirst(":.*", ""));
  }

  public Group group() {
    return switch (this) {
      case FLEET, FLEET_WIDE, FLEET_LONG, FLEET_MIXED -> Group.FLEET;
      case ONE_COLUMN, TEN_COLUMNS -> Group.IMPORT;
      case YEAR -> Group.ESTIMATE;
      default -> isScaling() ? Group.FLEET : Group.PLANT;
    };
  }

  /** Returns whether this is a small fleet, or that with ten times of one thing. */
  public boolean isScaling() {
    return this == SCALE_BASE
        || this == SCALE_DEVICES
        || this == SCALE_TICKS
        || this == SCALE_FLUSHES;
  }

  public Fleet fleet() {
    return switch (this) {
      case FLEET_WIDE -> Fleet.of(100_000, 40);
      case FLEET_LONG -> Fleet.of(100, 100_000);
      case FLEET_MIXED -> Fleet.STANDARD.withMixture();
      case SCALE_BASE -> Fleet.of(1_000, 200).withFlushes(10);
      case SCALE_DEVICES -> Fleet.of(10_000, 200).withFlushes(10);
      case SCALE_TICKS -> Fleet.of(1_000, 2_000).withFlushes(10);
      case SCALE_FLUSHES -> Fleet.of(1_000, 200).withFlushes(100);
      default -> Fleet.STANDARD;
    };
  }

  public Plant plant() {
    return switch (this) {
      case JITTERED, JITTERED_FRAGMENTED -> Plant.STANDARD.withJitter();
      case TENFOLD_FILES -> Plant.STANDARD.inTenTimesTheRounds();
      case TENFOLD_POINTS -> Plant.STANDARD.scaled(10);
      default -> Plant.STANDARD;
    };
  }

  /** Returns whether every round is flushed and nothing is compacted. */
  public boolean isFragmented() {
    return switch (this) {
      case FRAGMENTED, JITTERED_FRAGMENTED, TENFOLD_FILES, COLD_FRAGMENTED -> true;
      default -> false;
    };
  }

  public boolean isCold() {
    return this == COLD || this == COLD_FRAGMENTED;
  }

  /** Returns whether another thread writes meanwhile. */
  public boolean hasWriter() {
    return this == BUSY || this == SATURATED;
  }

  public int threads() {
    return this == TWO_THREADS ? 2 : 1;
  }
}
