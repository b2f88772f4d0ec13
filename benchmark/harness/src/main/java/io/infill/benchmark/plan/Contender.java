package io.infill.benchmark.plan;

import static io.infill.benchmark.plan.State.CSV;
import static io.infill.benchmark.plan.State.FRAGMENTED;
import static io.infill.benchmark.plan.State.JITTERED;
import static io.infill.benchmark.plan.State.SETTLED;
import static io.infill.benchmark.plan.State.TENFOLD_POINTS;
import static io.infill.benchmark.plan.State.TWO_THREADS;
import static io.infill.benchmark.plan.Workload.ASOF;
import static io.infill.benchmark.plan.Workload.INGEST;
import static io.infill.benchmark.plan.Workload.LINEAR;
import static io.infill.benchmark.plan.Workload.PREVIOUS;
import static io.infill.benchmark.plan.Workload.RPC;
import static io.infill.benchmark.plan.Workload.SIZE;
import static io.infill.benchmark.plan.Workload.WINDOWS;

import java.util.EnumSet;
import java.util.Set;

/** The systems that are measured, and what each of them runs. */
public enum Contender implements Labelled {
  INFILL("Infill"),
  LIMIT("Limit"),
  IOTDB("IoTDB"),
  QUESTDB("QuestDB"),
  DUCKDB("DuckDB"),
  ROCKSDB("RocksDB");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean isPeer() {
    return this != INFILL && this != LIMIT;
  }

  /** Returns the folder of the Maven module that drives this system. */
  public String module() {
    return this == LIMIT ? "harness" : isPeer() ? "peers/" + label() : label();
  }

  /** Returns what this system runs in a state, which may be nothing. */
  public Set<Workload> workloads(State state) {
    Set<Workload> workloads = state.workloads();
    workloads.retainAll(states().contains(state) ? abilities(state) : Set.of());
    return workloads;
  }

  /** Returns whether a quick run has time for this system in a state. */
  public boolean isQuick(State state) {
    return switch (state) {
      case JITTERED_FRAGMENTED, COLD_FRAGMENTED, TENFOLD_POINTS, SATURATED -> false;
      case FRAGMENTED, JITTERED -> !isPeer();
      default -> true;
    };
  }

  /** QuestDB and DuckDB keep no late data in files of its own, so are never fragmented. */
  private Set<State> states() {
    return switch (this) {
      case INFILL -> EnumSet.allOf(State.class);
      case LIMIT -> EnumSet.of(SETTLED, FRAGMENTED, JITTERED, TENFOLD_POINTS, TWO_THREADS);
      case IOTDB -> EnumSet.of(SETTLED, FRAGMENTED, JITTERED, CSV);
      case QUESTDB -> EnumSet.of(SETTLED, JITTERED);
      case DUCKDB -> EnumSet.of(SETTLED, JITTERED, CSV);
      case ROCKSDB -> EnumSet.of(SETTLED, FRAGMENTED, JITTERED);
    };
  }

  private Set<Workload> abilities(State state) {
    return switch (this) {
      case INFILL -> EnumSet.allOf(Workload.class);
      case LIMIT ->
          state == SETTLED
              ? EnumSet.of(PREVIOUS, LINEAR, ASOF, WINDOWS, SIZE)
              : EnumSet.of(PREVIOUS, LINEAR, ASOF, WINDOWS);
      // Over unmerged late files, IoTDB 0.12.0 gives wrong averages.
      case IOTDB ->
          state.isFragmented()
              ? EnumSet.of(PREVIOUS, LINEAR)
              : EnumSet.of(INGEST, PREVIOUS, LINEAR, WINDOWS, RPC, SIZE);
      case QUESTDB, DUCKDB -> EnumSet.of(INGEST, PREVIOUS, LINEAR, ASOF, WINDOWS, SIZE);
      case ROCKSDB -> EnumSet.of(INGEST, PREVIOUS, LINEAR, SIZE);
    };
  }
}
