package io.infill.benchmark.suite;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.store.PlainArrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The previous value of one series at 100,000 sorted, distinct, random instants. */
@State(Scope.Thread)
public class AsOfSuite {
  private static final int INSTANTS = 100_000;

  private final Scan scan = Unchecked.get(() -> prepare(Stage.ofThisJvm()));

  @Benchmark
  public void asof() throws Exception {
    scan.run();
  }

  @TearDown(Level.Invocation)
  public void check() {
    scan.check(/* exactly= */ true);
  }

  private static Scan prepare(Stage stage) throws Exception {
    Dataset data = stage.data();
    long[] instants =
        new SplittableRandom(1)
            .longs(data.start(), data.end())
            .distinct()
            .limit((long) Math.ceil(INSTANTS * Math.min(1, stage.job().effort().scale())))
            .sorted()
            .toArray();
    return new Scan(
        data.series(),
        instants,
        new PlainArrays(data).asOf(instants),
        stage.reader().asOf(instants));
  }
}
