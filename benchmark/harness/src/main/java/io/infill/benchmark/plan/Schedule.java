package io.infill.benchmark.plan;

import static io.infill.benchmark.plan.Workload.ASOF;
import static io.infill.benchmark.plan.Workload.ASOF_JOIN;
import static io.infill.benchmark.plan.Workload.ESTIMATE_GAP;
import static io.infill.benchmark.plan.Workload.ESTIMATE_YEAR;
import static io.infill.benchmark.plan.Workload.FILES;
import static io.infill.benchmark.plan.Workload.FILES_FRESH;
import static io.infill.benchmark.plan.Workload.FILTERED_SUM;
import static io.infill.benchmark.plan.Workload.FLEET_TOTAL;
import static io.infill.benchmark.plan.Workload.GAPFILL;
import static io.infill.benchmark.plan.Workload.HEAP;
import static io.infill.benchmark.plan.Workload.INGEST;
import static io.infill.benchmark.plan.Workload.INGEST_LINES;
import static io.infill.benchmark.plan.Workload.INGEST_ROWS;
import static io.infill.benchmark.plan.Workload.INGEST_SESSION;
import static io.infill.benchmark.plan.Workload.INGEST_TABLETS;
import static io.infill.benchmark.plan.Workload.INSERT;
import static io.infill.benchmark.plan.Workload.INSERT_TABLE;
import static io.infill.benchmark.plan.Workload.INSTANT;
import static io.infill.benchmark.plan.Workload.LAG;
import static io.infill.benchmark.plan.Workload.LAST;
import static io.infill.benchmark.plan.Workload.LINEAR;
import static io.infill.benchmark.plan.Workload.LINEAR_FRESH;
import static io.infill.benchmark.plan.Workload.LINEAR_UNCACHED;
import static io.infill.benchmark.plan.Workload.MINUTES;
import static io.infill.benchmark.plan.Workload.MINUTE_MAX;
import static io.infill.benchmark.plan.Workload.NEW_SERIES;
import static io.infill.benchmark.plan.Workload.OPEN;
import static io.infill.benchmark.plan.Workload.P99;
import static io.infill.benchmark.plan.Workload.PREVIOUS;
import static io.infill.benchmark.plan.Workload.READ_CSV;
import static io.infill.benchmark.plan.Workload.RPC;
import static io.infill.benchmark.plan.Workload.SIZE;
import static io.infill.benchmark.plan.Workload.STALL;
import static io.infill.benchmark.plan.Workload.TABLE_POINT;
import static io.infill.benchmark.plan.Workload.TOP_TEN;
import static io.infill.benchmark.plan.Workload.WINDOWS;
import static io.infill.benchmark.plan.Workload.WRITTEN;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What each system runs in each state, and which runs have time for it. */
public final class Schedule {
  /** How much a run takes on. Each holds the one before. */
  public enum Depth {
    QUICK,
    FULL,
    ALL
  }

  private Schedule() {}

  /** Returns the workloads in the order in which they run; there may be none. */
  public static List<Workload> workloads(Contender system, State state, Depth depth) {
    boolean runs = takesPart(system, state) && depth(system, state).compareTo(depth) <= 0;
    Set<Workload> able = abilities(system, state);
    if (depth != Depth.ALL && state == State.JITTERED) {
      able.removeAll(
          system.isPeer() ? List.of(ASOF, WINDOWS, PREVIOUS, LINEAR) : List.of(ASOF, WINDOWS));
    }
    List<Workload> order = new ArrayList<>(runs ? workloads(state) : List.of());
    order.retainAll(able);
    if (system.isPeer() && state == State.FLEET) {
      // Infill's table is the one that a client has written, but a peer's is its first load.
      order.sort(Comparator.comparing(Workload::isRemote));
    }
    return order;
  }

  /** One that replaces or changes the store comes after those that can share it. */
  private static List<Workload> workloads(State state) {
    return switch (state) {
      case FLEET ->
          List.of(
              INGEST,
              LINEAR_FRESH,
              FILES_FRESH,
              SIZE,
              WRITTEN,
              LINEAR,
              INSTANT,
              LAST,
              MINUTES,
              OPEN,
              HEAP,
              NEW_SERIES,
              INGEST_ROWS,
              INSERT,
              INSERT_TABLE,
              STALL,
              INGEST_SESSION,
              INGEST_LINES,
              INGEST_TABLETS,
              TABLE_POINT,
              GAPFILL,
              FILTERED_SUM,
              MINUTE_MAX,
              TOP_TEN,
              ASOF_JOIN,
              FLEET_TOTAL,
              LAG);
      case FLEET_WIDE ->
          List.of(INGEST, LINEAR_FRESH, FILES_FRESH, SIZE, WRITTEN, LINEAR, OPEN, HEAP, NEW_SERIES);
      case FLEET_LONG ->
          List.of(INGEST, LINEAR_FRESH, FILES_FRESH, SIZE, WRITTEN, LINEAR, OPEN, LINEAR_UNCACHED);
      case FLEET_MIXED -> List.of(INGEST, LINEAR_FRESH, FILES_FRESH, SIZE, WRITTEN, LINEAR, OPEN);
      case SCALE_BASE, SCALE_DEVICES, SCALE_TICKS, SCALE_FLUSHES ->
          List.of(INGEST, LINEAR_FRESH, SIZE, WRITTEN);
      case SETTLED -> List.of(INGEST, PREVIOUS, LINEAR, ASOF, WINDOWS, FILES, P99, RPC, SIZE);
      case FRAGMENTED -> List.of(PREVIOUS, LINEAR, ASOF, WINDOWS, FILES);
      case JITTERED -> List.of(INGEST, PREVIOUS, LINEAR, ASOF, WINDOWS, SIZE);
      case JITTERED_FRAGMENTED, TENFOLD_FILES -> List.of(PREVIOUS, LINEAR, FILES);
      case TENFOLD_POINTS -> List.of(INGEST, PREVIOUS, LINEAR, FILES, SIZE);
      case SMALL_CACHE, TWO_THREADS -> List.of(PREVIOUS, LINEAR);
      case COLD, COLD_FRAGMENTED -> List.of(LINEAR);
      case BUSY, SATURATED -> List.of(P99);
      case SQL -> List.of(PREVIOUS, LINEAR, WINDOWS);
      case CSV -> List.of(SIZE);
      case YEAR -> List.of(ESTIMATE_YEAR, ESTIMATE_GAP);
      case ONE_COLUMN, TEN_COLUMNS -> List.of(READ_CSV);
    };
  }

  /** QuestDB and DuckDB keep no late data in files of its own, so are never fragmented. */
  private static boolean takesPart(Contender system, State state) {
    return system == Contender.INFILL
        || switch (state) {
          case FLEET, FLEET_WIDE, FLEET_LONG, FLEET_MIXED, SETTLED, JITTERED -> true;
          case FRAGMENTED -> system != Contender.QUESTDB && system != Contender.DUCKDB;
          case TENFOLD_POINTS, TWO_THREADS -> system == Contender.LIMIT;
          case CSV -> system == Contender.IOTDB || system == Contender.DUCKDB;
          case ONE_COLUMN, TEN_COLUMNS -> system == Contender.DUCKDB;
          default -> false;
        };
  }

  private static Depth depth(Contender system, State state) {
    boolean slow = system == Contender.IOTDB || system == Contender.ROCKSDB;
    return switch (state) {
      case SETTLED, CSV -> Depth.QUICK;
      case FLEET -> slow ? Depth.FULL : Depth.QUICK;
      case FLEET_MIXED -> system == Contender.IOTDB ? Depth.ALL : Depth.FULL;
      case FLEET_WIDE -> slow ? Depth.ALL : Depth.FULL;
      case FLEET_LONG -> slow || system == Contender.LIMIT ? Depth.ALL : Depth.FULL;
      case FRAGMENTED -> system.isPeer() ? Depth.ALL : Depth.QUICK;
      case JITTERED ->
          system == Contender.INFILL || system == Contender.DUCKDB ? Depth.FULL : Depth.ALL;
      case JITTERED_FRAGMENTED,
          TENFOLD_POINTS,
          SMALL_CACHE,
          COLD,
          COLD_FRAGMENTED,
          SATURATED,
          TWO_THREADS ->
          Depth.ALL;
      default -> Depth.FULL;
    };
  }

  private static Set<Workload> abilities(Contender system, State state) {
    return switch (system) {
      case INFILL -> EnumSet.allOf(Workload.class);
      case LIMIT ->
          state == State.SETTLED
              ? EnumSet.of(PREVIOUS, LINEAR, ASOF, WINDOWS, SIZE)
              : EnumSet.of(PREVIOUS, LINEAR, ASOF, WINDOWS);
      // Over unmerged late files, IoTDB 0.12.0 gives wrong averages.
      case IOTDB ->
          state.isFragmented()
              ? EnumSet.of(PREVIOUS, LINEAR)
              : EnumSet.of(
                  INGEST,
                  PREVIOUS,
                  LINEAR,
                  WINDOWS,
                  RPC,
                  SIZE,
                  INSTANT,
                  LAST,
                  MINUTES,
                  INGEST_SESSION);
      case QUESTDB, DUCKDB -> {
        Set<Workload> able =
            EnumSet.of(INGEST, PREVIOUS, LINEAR, ASOF, WINDOWS, SIZE, INSTANT, LAST, MINUTES);
        able.addAll(EnumSet.range(TABLE_POINT, LAG));
        able.add(READ_CSV);
        if (system == Contender.QUESTDB) {
          able.add(INGEST_LINES);
        }
        yield able;
      }
      case ROCKSDB -> EnumSet.of(INGEST, PREVIOUS, LINEAR, SIZE);
    };
  }
}
