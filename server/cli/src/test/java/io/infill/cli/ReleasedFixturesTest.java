package io.infill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.SeriesPath;
import io.infill.engine.Settings;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The folders that releases wrote, in all modules, as the command and SQL see them. */
class ReleasedFixturesTest {
  private static final Path PROJECT = Path.of("../..");

  /** A fixture that fails its test is never written again: it is the code that must change. */
  private static final Map<String, Long> CHECKSUMS =
      Map.ofEntries(
          Map.entry("engine 48ac902", 93327852799L),
          Map.entry("engine format-1", 69271439578L),
          Map.entry("engine format-2", 56606132676L),
          Map.entry("engine on-java-25", 4734200691L),
          Map.entry("server/sql format-1", 9129033512L),
          Map.entry("server/sql format-1-tables", 16967280714L),
          Map.entry("server/sql format-2-lines", 18603131867L),
          Map.entry("spark 48ac902", 106207786742L));

  private static List<Path> below(String... modules) throws IOException {
    List<Path> all = new ArrayList<>();
    for (String module : modules) {
      try (Stream<Path> paths =
          Files.walk(PROJECT.resolve(module + "/src/test/resources/released"))) {
        all.addAll(paths.sorted().toList());
      }
    }
    return all;
  }

  static List<Path> folders() throws IOException {
    return below("engine", "server/sql", "spark").stream()
        .filter(path -> path.endsWith("MANIFEST"))
        .map(Path::getParent)
        .toList();
  }

  static List<Path> facts() throws IOException {
    return below("engine").stream().filter(path -> path.endsWith("facts.tsv.gz")).toList();
  }

  /** Programs and cases may be edited; what they wrote, and its facts, may not. */
  @Test
  void noneHasChanged() throws IOException {
    Map<String, Long> sums = new TreeMap<>();
    for (Path file : below("engine", "server/sql", "spark")) {
      String name = PROJECT.relativize(file).toString().replace('\\', '/');
      if (Files.isRegularFile(file) && !name.matches(".*\\.(java|sh|sql|case)")) {
        CRC32 sum = new CRC32();
        sum.update(name.getBytes(UTF_8));
        sum.update(Files.readAllBytes(file));
        sums.merge(
            name.replaceFirst("/src/test/resources/released/([^/]+)/.*", " $1"),
            sum.getValue(),
            Long::sum);
      }
    }
    assertThat(sums).isEqualTo(CHECKSUMS);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("folders")
  void checkFindsNoDamage(Path folder) {
    Run run = Run.infill("check", "--data", folder);
    assertThat(run.status()).as(run.toString()).isZero();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("facts")
  void sqlGivesEveryPoint(Path facts) throws IOException {
    List<String> expected;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(facts))) {
      expected =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> line.matches("(series|point)\t.*"))
              .toList();
    }
    // They were written at the epoch, so a day earlier no TTL hides anything.
    Clock clock = Clock.fixed(Instant.EPOCH.minus(Duration.ofDays(1)), ZoneOffset.UTC);
    Settings settings = Settings.defaults().with("read_only", "on").withClock(clock);
    List<String> found = new ArrayList<>();
    try (Database db = Database.open(facts.resolveSibling("folder"), settings)) {
      SqlSession session = new SqlExecutor(db).newSession();
      for (String line : expected) {
        if (line.startsWith("series")) {
          addLines(session, line.split("\t", -1)[1], found);
        }
      }
    }
    assertThat(found).isNotEmpty().isEqualTo(expected);
  }

  private static void addLines(SqlSession session, String path, List<String> lines) {
    String device = SeriesPath.parse(path).parent().toString();
    try (Rows rows =
        session.query("select `" + path.substring(device.length() + 1) + "` from " + device)) {
      lines.add("series\t" + path + "\t" + rows.columns().get(0).type());
      long before = 0;
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        Cells cells = batch.column(0);
        for (int row = 0; row < batch.size(); before = batch.time(row++)) {
          String value =
              cells.type().isBytes()
                  ? HexFormat.of().formatHex(cells.bytes(row))
                  : Long.toString(cells.bits(row));
          lines.add("point\t" + (batch.time(row) - before) + "\t" + value);
        }
      }
    }
  }
}
