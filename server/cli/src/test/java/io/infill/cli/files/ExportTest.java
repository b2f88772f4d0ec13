package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
  private static final List<String> TEXTS =
      List.of(
          "",
          " ",
          "null",
          "NULL",
          "\\N",
          "007",
          "1e5",
          "true",
          "NaN",
          "n/a",
          "=1+1",
          "'=1+1",
          "''-x",
          "'",
          "'a",
          " =x",
          "@a",
          "+1",
          "-",
          "\tx",
          "a,b;c",
          "\"",
          "a\r\nb\n",
          "\r",
          "#x",
          "\0",
          "\uFEFF",
          "北京 😀",
          "Total",
          "\u001b[31m",
          "2024-01-01");
  private static final List<String> NAMES =
      List.of("time", "Device", "a.b", "=x", "x(INT32)", " a,\"b\"\n", "`", "1", "e\u0301", "温度");
  private static final long[] TIMES = {Long.MIN_VALUE, -62_200_000_000_000L, -1, 0, Long.MAX_VALUE};
  private static final double[] DOUBLES = {
    Double.NaN, Double.NEGATIVE_INFINITY, -0.0, Double.MIN_VALUE, Double.MAX_VALUE, 1.234, 1e22
  };

  private Desk desk;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "out.csv,iso,''",
    "out.csv,epoch,''",
    "out.tsv.gz,iso,''",
    "out.jsonl,iso,''",
    "out.jsonl,epoch,''",
    "out.tsfile,iso,''",
    "out.csv,iso,align by device",
    "out.jsonl,iso,align by device",
    "out.tsfile,iso,align by device"
  })
  void awkwardValuesImportBackTheSame(String name, String times, String clause) {
    writeAwkwardValues();
    Path file = desk.folder().resolve(name);
    String query = "select * from root.** " + clause;
    ok(
        desk.run(
            "export", "--zone=Europe/Amsterdam", "--time-format", times, "--query", query, file));
    Desk copy = desk.other("copy");
    ok(copy.run("import", file));
    assertThat(points(copy)).hasSizeGreaterThan(1500).isEqualTo(points(desk));
  }

  private void writeAwkwardValues() {
    Random random = new Random(7);
    WriteBatch batch = WriteBatch.create();
    for (int i = 0; i < 120; i++) {
      long time = i < TIMES.length ? TIMES[i] : random.nextLong() >> random.nextInt(40);
      for (String device : List.of("root.a.b", "root.a.`c,d.1`")) {
        WriteBatch.Row row = batch.row(device, time);
        for (DataType type : DataType.values()) {
          String name = NAMES.get(Arrays.asList(DataType.values()).indexOf(type));
          if (i >= TEXTS.size() && type != DataType.BOOLEAN && random.nextInt(5) == 0) {
            continue;
          }
          if (type.isBytes()) {
            row.addBytes(name, type, TEXTS.get(i % TEXTS.size()).getBytes(UTF_8));
          } else {
            row.addBits(name, type, bits(type, i, random));
          }
        }
      }
    }
    try (Database database = Database.open(desk.database())) {
      database.write(batch);
    }
  }

  private static long bits(DataType type, int row, Random random) {
    double number =
        row < DOUBLES.length
            ? DOUBLES[row]
            : random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
    long integer = row < TIMES.length ? TIMES[row] : random.nextLong() >> random.nextInt(64);
    return switch (type) {
      case BOOLEAN -> row % 2;
      case INT32 -> (int) integer;
      case FLOAT -> Float.floatToRawIntBits((float) number);
      case DOUBLE -> Double.doubleToRawLongBits(number);
      case DATE -> 20240101 + row % 28;
      default -> integer;
    };
  }

  /** Reads through the typed API, so that no fault of the export can hide itself. */
  private static List<String> points(Desk desk) {
    List<String> points = new ArrayList<>();
    try (Database database = Database.open(desk.database());
        Snapshot snapshot = database.snapshot()) {
      for (Series series : snapshot.listSeries(PathPattern.parse("root.**"))) {
        try (Rows rows = new FillQueryExecutor(database).run(Query.select(series))) {
          for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
            Cells cells = batch.column(0);
            for (int row = 0; row < batch.size(); row++) {
              Object value =
                  cells.type().isBytes() ? Arrays.toString(cells.bytes(row)) : cells.bits(row);
              points.add(series.path() + " " + series.type() + " " + batch.time(row) + " " + value);
            }
          }
        }
      }
    }
    return points;
  }

  @Test
  void formulasStayTextButNumbersStayNumbers() {
    desk.sql("insert into root.a.b(time, n, s) values (0, -1, '=cmd()')");
    assertThat(desk.query("select n as `@n`, s from root.a.b"))
        .isEqualTo("Time,\"'@n(DOUBLE)\",s(TEXT)\n1970-01-01T00:00:00,-1.0,\"'=cmd()\"\n");
  }

  @Test
  void anEmptyColumnKeepsItsType() {
    desk.sql(
        "create timeseries root.a.b.e with datatype=INT32; insert into root.a.b(time, n) values (0, 1)");
    Desk copy = desk.other("copy");
    ok(copy.load(desk.query("select * from root.a.b")));
    assertThat(copy.all()).startsWith("Time,e(INT32),n(DOUBLE)\n");
  }

  @Test
  void aQueryMayStartWithWith() {
    desk.sql("create table t (time timestamp, n int)");
    desk.sql("insert into t values (0, 41)");
    Path file = desk.folder().resolve("out.csv");
    desk.run("export", "--query", "with a as (select n + 1 as m from t) select m from a", file);
    assertThat(file).content().contains("42");
  }

  @Test
  void aFailedExportChangesNothing() {
    desk.sql("insert into root.a.b(time, n) values (0, 1), (1, 2)");
    Path file = desk.file("out.tsfile", new byte[] {1});
    Run delete = desk.run("export", "--query", "delete from root.a.b.n", file);
    Run backwards =
        desk.run("export", "--query", "select n from root.a.b order by time desc", file);
    assertThat(delete.err()).contains("nothing was run");
    assertThat(backwards.err()).contains("ascending");
    assertThat(desk.all().lines()).hasSize(3);
    assertThat(file).hasBinaryContent(new byte[] {1});
    assertThat(desk.folder().toFile().list()).containsExactlyInAnyOrder("db", "out.tsfile");
  }

  @Test
  void aMissingDatabaseIsNotCreated() {
    assertThat(desk.run("export", "--query", "select * from root.**", "-").err())
        .contains("no database");
    assertThat(desk.database()).doesNotExist();
  }
}
