package io.infill.files.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Our splitter of CSV beside FastCSV. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 2, jvmArgs = "-Xmx512m")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class CsvSuite {
  private static final int BYTES = 4 << 20;

  /** What follows the time in each row. */
  public enum Shape {
    NARROW,
    WIDE,
    QUOTED
  }

  /** Who splits the rows. */
  public enum Splitter {
    OURS,
    FASTCSV
  }

  @Param public Shape shape = Shape.NARROW;
  @Param public Splitter splitter = Splitter.OURS;

  private byte[] file = {};
  private long rows;

  @Setup
  public void write() throws IOException {
    Random random = new Random(1);
    int numbers = shape == Shape.WIDE ? 50 : 1;
    StringBuilder text = new StringBuilder("time");
    IntStream.range(0, numbers).forEach(i -> text.append(",v").append(i));
    text.append(shape == Shape.QUOTED ? ",unit,message\n" : "\n");
    for (rows = 0; text.length() < BYTES; rows++) {
      text.append(Instant.ofEpochSecond(1_700_000_000 + rows));
      for (int i = 0; i < numbers; i++) {
        text.append(',').append(random.nextInt(100_000) / 100.0);
      }
      if (shape == Shape.QUOTED) {
        String valve = random.nextInt(4) == 0 ? "\"\"inlet\"\"" : "outlet";
        text.append(",\"bar\",\"Valve %s opened, step %s\"".formatted(valve, random.nextInt(1000)));
      }
      text.append('\n');
    }
    file = text.toString().getBytes(UTF_8);
  }

  /** Decodes the text and finds its cells. */
  @Benchmark
  public long split() throws IOException {
    Reader text = new InputStreamReader(new ByteArrayInputStream(file), UTF_8);
    long found = 0;
    long characters = 0;
    try (GridRows all =
        splitter == Splitter.OURS ? new CsvRows(text, ',') : new FastCsvRows(text)) {
      for (; all.next(); found++) {
        for (int i = 0; i < all.row().size(); i++) {
          characters += all.row().cell(i).end() - all.row().cell(i).start();
        }
      }
    }
    if (found != rows + 1) {
      throw new IllegalStateException("Found " + found + " of " + (rows + 1) + " lines");
    }
    return characters;
  }
}
