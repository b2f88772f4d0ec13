package io.infill.benchmark.plan;

import static io.infill.benchmark.plan.Workload.ASOF;
import static io.infill.benchmark.plan.Workload.FILES;
import static io.infill.benchmark.plan.Workload.INGEST;
import static io.infill.benchmark.plan.Workload.LINEAR;
import static io.infill.benchmark.plan.Workload.P99;
import static io.infill.benchmark.plan.Workload.PREVIOUS;
import static io.infill.benchmark.plan.Workload.SIZE;
import static io.infill.benchmark.plan.Workload.WINDOWS;

import io.infill.benchmark.data.Plant;
import java.util.EnumSet;
import java.util.Set;

/** The data that a system holds and the conditions in which it is asked. */
public enum State implements Labelled {
  SETTLED,
  FRAGMENTED,
  JITTERED,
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

  Set<Workload> workloads() {
    return switch (this) {
      case SETTLED -> EnumSet.allOf(Workload.class);
      case FRAGMENTED -> EnumSet.of(PREVIOUS, LINEAR, ASOF, WINDOWS, FILES);
      case JITTERED -> EnumSet.of(INGEST, PREVIOUS, LINEAR, ASOF, WINDOWS, SIZE);
      case JITTERED_FRAGMENTED, TENFOLD_FILES -> EnumSet.of(PREVIOUS, LINEAR, FILES);
      case TENFOLD_POINTS -> EnumSet.of(INGEST, SIZE, PREVIOUS, LINEAR, FILES);
      case SMALL_CACHE, TWO_THREADS -> EnumSet.of(PREVIOUS, LINEAR);
      case COLD, COLD_FRAGMENTED -> EnumSet.of(LINEAR);
      case BUSY, SATURATED -> EnumSet.of(P99);
      case SQL -> EnumSet.of(PREVIOUS, LINEAR, WINDOWS);
      case CSV -> EnumSet.of(SIZE);
    };
  }
}
