package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.TimePrecision;
import io.infill.files.options.ReadOption;
import io.infill.files.options.ReadOptions;
import io.infill.files.source.SourceFile;
import io.infill.files.store.ScratchStore;
import io.infill.files.store.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each cell of a file is stored, or the summary counts it as refused, set aside or overwritten. */
class AccountingTest {
  private static final Instant START = Instant.parse("2024-01-13T00:00:00Z");
  private static final List<String> ABSENT = List.of("-9999", "n/a", "offline", "-77");

  @TempDir Path folder;

  enum Shape {
    WIDE,
    LONG,
    TABLE
  }

  /** A line of the file. Its cells are numbers, words for no value, or empty. */
  private record Line(String text, String source, long milli, List<String> cells) {}

  static Stream<Arguments> cases() {
    return IntStream.range(0, 24).mapToObj(seed -> Arguments.of(Shape.values()[seed % 3], seed));
  }

  private static List<Line> lines(Shape shape, Random random) {
    boolean isFine = random.nextBoolean();
    List<Line> lines = new ArrayList<>();
    long micro = 0;
    for (int i = 0; i < 600; i++) {
      int kind = i < 3 ? -1 : random.nextInt(25);
      micro += kind == 0 ? 0 : kind == 1 && isFine ? 250 : kind == 2 ? -3_000_000 : 1_000_000;
      List<String> cells = new ArrayList<>();
      for (int column = 0; column < (shape == Shape.LONG ? 1 : 2); column++) {
        int what = i < 3 ? -1 : random.nextInt(30);
        cells.add(
            what == 0
                ? ""
                : what == 1
                    ? ABSENT.get(random.nextInt(ABSENT.size()))
                    : random.nextInt(500) + ".5");
      }
      if (shape != Shape.LONG) {
        cells.add(kind == 3 ? "n/a" : "");
      }
      String source = shape == Shape.WIDE ? "" : "s" + random.nextInt(3);
      String time = kind == 4 ? "2024-13-45T00:00:00Z" : START.plusNanos(1000 * micro).toString();
      String text = time + (source.isEmpty() ? "" : "," + source) + "," + String.join(",", cells);
      lines.add(new Line(text, source, Math.floorDiv(micro, 1000), cells));
    }
    return lines;
  }

  private static long reported(String summary, String before) {
    Matcher count = Pattern.compile(before + " *([\\d,]+)").matcher(summary);
    return count.find() ? Long.parseLong(count.group(1).replace(",", "")) : 0;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void everyCellIsAccountedFor(Shape shape, int seed) throws IOException {
    List<Line> lines = lines(shape, new Random(seed));
    String header =
        shape == Shape.LONG
            ? "time,sensor,value"
            : shape == Shape.WIDE ? "time,a,b,c" : "time,sensor,a,b,c";
    Path file =
        Files.write(
            folder.resolve("in.csv"),
            Stream.concat(Stream.of(header), lines.stream().map(Line::text)).toList());
    Path rejects = folder.resolve("rejects.csv");
    try (SourceFile source = SourceFile.named("in.csv", file);
        ScratchStore store = ScratchStore.open(TimePrecision.MILLISECONDS, ZoneOffset.UTC)) {
      Target target =
          shape == Shape.TABLE
              ? new Target.Table("db.t", List.of("sensor"))
              : Target.Device.SCRATCH;
      String summary =
          String.join(
              "\n",
              Import.read(source, ReadOptions.none().with(ReadOption.NULL, "-77"), note -> {})
                  .load(store, target, Optional.of(rejects))
                  .lines("in.csv"));

      Set<Integer> refused =
          Pattern.compile("# line (\\d+):")
              .matcher(Files.readString(rejects))
              .results()
              .map(found -> Integer.parseInt(found.group(1)) - 2)
              .collect(Collectors.toSet());
      List<Line> taken =
          IntStream.range(0, lines.size())
              .filter(i -> !refused.contains(i))
              .mapToObj(lines::get)
              .toList();
      long cells =
          taken.stream()
              .flatMap(line -> line.cells.stream())
              .filter(cell -> !cell.isEmpty())
              .count();
      Map<List<Object>, Double> model = new HashMap<>();
      for (Line line : taken) {
        for (int i = 0; i < line.cells.size(); i++) {
          if (line.cells.get(i).endsWith(".5")) {
            model.put(List.of(line.source, line.milli, i), Double.parseDouble(line.cells.get(i)));
          }
        }
      }
      Stored stored = new Stored(store);
      long points =
          stored.sum(
              shape == Shape.TABLE
                  ? "select count(a), count(b) from db.t"
                  : "select count(*) from root.**");

      assertThat(reported(summary, "skipped")).isEqualTo(refused.size());
      assertThat(points).isEqualTo(model.size());
      assertThat(reported(summary, "rows \\(") + reported(summary, "set aside")).isEqualTo(cells);
      if (shape == Shape.TABLE) {
        assertThat(
                stored.sum("select count(*) from db.t")
                    + reported(summary, "overwrites")
                    + refused.size())
            .isEqualTo(lines.size());
      } else {
        assertThat(points + reported(summary, "overwrites") + reported(summary, "set aside"))
            .isEqualTo(cells);
        assertThat(
                Pattern.compile("=([\\d.]+)")
                    .matcher(Read.points(store))
                    .results()
                    .mapToDouble(value -> Double.parseDouble(value.group(1)))
                    .sum())
            .isEqualTo(model.values().stream().mapToDouble(Double::doubleValue).sum());
      }
    }
  }
}
