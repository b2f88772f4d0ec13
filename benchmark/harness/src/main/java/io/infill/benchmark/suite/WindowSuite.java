package io.infill.benchmark.suite;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.store.PlainArrays;
import io.infill.benchmark.store.Reader;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The average of every minute of one series, with linear fill. */
@State(Scope.Thread)
public class WindowSuite {
  private final Scan scan = Unchecked.get(() -> prepare(Stage.ofThisJvm()));

  @Benchmark
  public void windows() throws Exception {
    scan.run();
  }

  @TearDown(Level.Invocation)
  public void check() {
    scan.check(/* exactly= */ false);
  }

  private static Scan prepare(Stage stage) throws Exception {
    Dataset data = stage.data();
    long start = data.start();
    PlainArrays arrays = new PlainArrays(data);
    Reader reader = stage.reader();
    return new Scan(
        data.series(),
        LongStream.iterate(start, time -> time < data.end(), time -> time + Reader.MINUTE)
            .toArray(),
        (series, averages) -> arrays.windows(series, start, averages),
        (series, averages) -> reader.windows(series, start, averages));
  }
}
