package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Coercion;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.fill.table.Tablet;
import io.infill.fill.text.ValueText;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import io.infill.table.TableBatch;
import io.infill.table.TableHandle;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every way in, against one table of what it stores. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CoercionTest {
  private static final String REFUSED = "-";
  private static final String UNCHANGED = "=";
  private static final String CANNOT_BE_SAID = ".";

  private Served server;
  private SqlSession session;

  // The case in hand.
  private Cells given;
  private DataType to;
  private int names;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    server = new Served(folder);
    session = new SqlExecutor(server.database).newSession();
    session.execute("create database d");
    session.execute("use d");
  }

  @AfterAll
  void stop() {
    server.close();
  }

  @ParameterizedTest(name = "{0} {1} to {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # from    | value                | to        | batch      | table       | line   | into   | bulk       | cast
          INT32     | 7                    | INT64     | =          | =           | .      | =      | -          | =
          INT32     | 7                    | DOUBLE    | 7.0        | 7.0         | .      | 7.0    | -          | 7.0
          INT32     | 16777217             | FLOAT     | -          | 1.6777216E7 | .      | -      | -          | 1.6777216E7
          INT32     | 7                    | TIMESTAMP | =          | -           | .      | -      | -          | =
          INT32     | 20240131             | DATE      | 2024-01-31 | -           | .      | -      | 2024-01-31 | -
          INT32     | 1                    | BOOLEAN   | -          | -           | .      | -      | -          | true
          INT64     | -2147483648          | INT32     | =          | =           | =      | -      | -          | =
          INT64     | 2147483648           | INT32     | -          | -           | -      | -      | -          | -
          INT64     | 7                    | FLOAT     | 7.0        | 7.0         | 7.0    | -      | -          | 7.0
          INT64     | 7                    | DOUBLE    | 7.0        | 7.0         | 7.0    | 7.0    | -          | 7.0
          INT64     | 9007199254740993     | DOUBLE    | -          | -           | -      | -      | -          | 9.007199254740992E15
          INT64     | 9223372036854775807  | DOUBLE    | -          | -           | -      | -      | -          | 9.223372036854776E18
          INT64     | 7                    | TIMESTAMP | =          | =           | =      | =      | =          | =
          INT64     | 20240131             | DATE      | -          | -           | -      | -      | -          | -
          INT64     | 7                    | STRING    | -          | -           | -      | -      | -          | =
          FLOAT     | 0.5                  | DOUBLE    | =          | =           | .      | =      | -          | =
          FLOAT     | 2.0                  | INT32     | 2          | -           | .      | -      | -          | 2
          DOUBLE    | 2.0                  | INT32     | 2          | -           | 2      | -      | -          | 2
          DOUBLE    | 2.5                  | INT64     | -          | -           | -      | -      | -          | 3
          DOUBLE    | -2.5                 | INT32     | -          | -           | -      | -      | -          | -3
          DOUBLE    | 3.0E9                | INT32     | -          | -           | -      | -      | -          | -
          DOUBLE    | 9.223372036854776E18 | INT64     | -          | -           | -      | -      | -          | -
          DOUBLE    | NaN                  | INT64     | -          | -           | .      | -      | -          | -
          DOUBLE    | 2.0                  | TIMESTAMP | 2          | -           | 2      | -      | -          | 2
          DOUBLE    | 0.5                  | FLOAT     | =          | =           | =      | -      | -          | =
          DOUBLE    | 0.1                  | FLOAT     | -          | =           | =      | -      | -          | =
          DOUBLE    | 1.0E39               | FLOAT     | -          | -           | -      | -      | -          | -
          DOUBLE    | NaN                  | FLOAT     | =          | =           | .      | -      | -          | =
          DOUBLE    | -Infinity            | FLOAT     | =          | =           | .      | -      | -          | =
          BOOLEAN   | true                 | INT32     | -          | -           | -      | -      | -          | 1
          TIMESTAMP | 7                    | INT64     | =          | =           | .      | =      | =          | =
          TIMESTAMP | 7                    | DOUBLE    | -          | -           | .      | -      | -          | 7.0
          DATE      | 2024-01-31           | INT32     | 20240131   | 20240131    | .      | -      | 20240131   | -
          DATE      | 2024-01-31           | INT64     | -          | -           | .      | -      | -          | -
          STRING    | ab                   | TEXT      | =          | =           | =      | =      | =          | =
          STRING    | ab                   | BLOB      | 0x6162     | 0x6162      | 0x6162 | 0x6162 | 0x6162     | 0x6162
          STRING    | 7                    | INT32     | -          | -           | -      | -      | -          | =
          BLOB      | 0x6162               | STRING    | ab         | -           | .      | -      | -          | =
          BLOB      | 0xff                 | TEXT      | -          | -           | .      | -      | -          | =
          """)
  void stores(
      DataType from,
      String value,
      DataType target,
      String batch,
      String table,
      String line,
      String into,
      String bulk,
      String cast)
      throws Exception {
    to = target;
    given = new Cells(from, 1);
    if (from.isBytes()) {
      given.setBytes(0, ValueText.parseBytes(from, value), false);
    } else {
      given.setBits(
          0, ValueText.parseBits(from, value, TimePrecision.MILLISECONDS, ZoneOffset.UTC), false);
    }
    String sourcePath = newPath(from);
    writeRow(sourcePath);
    String sourceTable = newTable(from);
    writeTablet(sourceTable);

    expect("a row on a path", batch, value, onPath(this::writeRow));
    expect("columns on a path", batch, value, onPath(this::writeColumns));
    expect("a tablet", table, value, onTable(this::writeTablet));
    expect("a row from Java", table, value, onTable(name -> writeFromJava(name, false)));
    expect("columns from Java", table, value, onTable(name -> writeFromJava(name, true)));
    String insert = "insert into %s select * from " + sourceTable;
    expect("INSERT", table, value, onTable(name -> session.update(insert.formatted(name))));
    String copy = "select v into %s(v) from " + sourcePath;
    expect("INTO", into, value, onPath(path -> session.update(copy.formatted(path))));
    String query = "select cast(v as %s) from %s".formatted(to, sourceTable);
    expect("CAST", cast, value, outcome(() -> {}, query));
    if (!line.equals(CANNOT_BE_SAID)) {
      expect("line protocol", line, value, byLine(value));
    }
    assertThat(Coercion.BULK.accepts(from, to)).as("Spark").isEqualTo(!bulk.equals(REFUSED));
  }

  private static void expect(String way, String expected, String value, String found) {
    assertThat(found).as(way).isEqualTo(expected.equals(UNCHANGED) ? value : expected);
  }

  private String newPath(DataType type) {
    String device = "root.a.d" + names++;
    server.database.write(WriteBatch.create().createSeries(device + ".v", type));
    return device;
  }

  private String newTable(DataType type) {
    String name = "t" + names++;
    session.execute("create table %s (time timestamp time, v %s field)".formatted(name, type));
    return name;
  }

  private String onPath(Consumer<String> write) {
    String device = newPath(to);
    return outcome(() -> write.accept(device), "select v from " + device);
  }

  private String onTable(Consumer<String> write) {
    String name = newTable(to);
    return outcome(() -> write.accept(name), "select v from " + name);
  }

  private String outcome(Runnable write, String query) {
    try {
      write.run();
      try (Rows rows = session.query(query)) {
        Cells cells = rows.next().column(0);
        assertThat(cells.type()).isEqualTo(to);
        return to.isBytes()
            ? ValueText.format(to, cells.bytes(0))
            : ValueText.format(to, cells.bits(0));
      }
    } catch (InfillException e) {
      assertThat(e.kind()).as(e.getMessage()).isEqualTo(InfillException.Kind.TYPE_MISMATCH);
      return REFUSED;
    }
  }

  private void writeRow(String device) {
    WriteBatch batch = WriteBatch.create();
    if (given.type().isBytes()) {
      batch.row(device, 1).addBytes("v", given.type(), given.bytes(0));
    } else {
      batch.row(device, 1).addBits("v", given.type(), given.bits(0));
    }
    server.database.write(batch);
  }

  private void writeColumns(String device) {
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Columns columns = batch.columns(device, new long[] {1});
    if (given.type().isBytes()) {
      columns.addBytes("v", given.type(), new byte[][] {given.bytes(0)});
    } else {
      columns.addBits("v", given.type(), new long[] {given.bits(0)}, null);
    }
    server.database.write(batch);
  }

  private void writeTablet(String name) {
    new Tables(session)
        .write(new Tablet.Builder(name, new long[] {1}, 1).addField("v", given).build());
  }

  private void writeFromJava(String name, boolean asColumns) {
    Object value =
        switch (given.type()) {
          case TIMESTAMP -> Instant.ofEpochMilli(given.bits(0));
          case DATE -> ValueText.date(given.bits(0));
          default -> given.get(0);
        };
    TableHandle table = TableHandle.of(server.database, "d", name);
    TableBatch batch = table.newBatch();
    if (asColumns) {
      batch.columns(new long[] {1}).field("v", new Object[] {value});
    } else {
      batch.row(1).field("v", value);
    }
    table.write(batch);
  }

  private String byLine(String value) throws Exception {
    String name = newTable(to);
    String spelled =
        switch (given.type()) {
          case INT64 -> value + "i";
          case STRING -> '"' + value + '"';
          default -> value;
        };
    HttpResponse<String> answer =
        server.postTo("/write?db=d", BodyPublishers.ofString(name + " v=" + spelled));
    if (answer.statusCode() == 204) {
      return outcome(() -> {}, "select v from " + name);
    }
    assertThat(answer.body()).contains("field type conflict");
    return REFUSED;
  }
}
