package io.infill.benchmark.suite;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Store;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** Writes the plant into an empty store and flushes. The last store stays for the queries. */
@State(Scope.Thread)
public class IngestSuite {
  private static final int WARM_UP_BATCHES = 800;

  private final Stage stage = Stage.ofThisJvm();
  private final List<Rows> all = stage.data().batches();
  private List<Rows> batches = all;
  private @Nullable Store store;

  @Setup(Level.Iteration)
  public void start(IterationParams iteration) throws Exception {
    boolean warmUp = iteration.getType() == IterationType.WARMUP;
    batches = warmUp ? all.subList(0, Math.min(all.size(), WARM_UP_BATCHES)) : all;
    store = stage.empty();
  }

  @Benchmark
  public void ingest() throws Exception {
    Store empty = Objects.requireNonNull(store);
    for (Rows batch : batches) {
      empty.write(batch);
    }
    empty.flush();
    if (batches.size() == all.size()) {
      stage.written();
    }
  }
}
