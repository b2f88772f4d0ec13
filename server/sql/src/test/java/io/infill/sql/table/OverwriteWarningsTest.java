package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.InfillException.Kind;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.Tablet;
import io.infill.sql.SessionFixture;
import io.infill.sql.client.Tables;
import io.infill.sql.session.Caller;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No row of a write is lost in silence. */
class OverwriteWarningsTest extends SessionFixture {
  private List<String> warningsOf(String sql) {
    session.execute(sql);
    return session.warnings();
  }

  private static List<Long> numbers(String regex, String text) {
    MatchResult found = Pattern.compile(regex).matcher(text).results().findFirst().orElseThrow();
    return IntStream.rangeClosed(1, found.groupCount())
        .mapToObj(i -> Long.valueOf(found.group(i)))
        .toList();
  }

  @Test
  void createSaysWhatIdentifiesARowUnlessItWasTold() {
    assertThat(warningsOf("create table a (time timestamptz, sensor_id integer, v double)"))
        .singleElement()
        .asString()
        .contains("Table a has no tag", "(time) alone");
    assertThat(warningsOf("create table b (ts timestamp, site text, sensor_id integer, v double)"))
        .singleElement()
        .asString()
        .contains("text columns as tags", "(ts, site) alone");
    assertThat(warningsOf("create table if not exists a (time timestamp, v double)")).isEmpty();
    assertThat(warningsOf("create table c (ts timestamp, id int, v double, primary key (ts, id))"))
        .isEmpty();
    assertThat(warningsOf("create table d (id string tag, v double field)")).isEmpty();
  }

  @Test
  void onlyTheRowsOfTheSameWriteCount() {
    session.execute("create table a (time timestamptz, sensor_id integer, v double)");
    assertThat(warningsOf("insert into a values (1, 1, 20), (1, 2, 30)"))
        .containsExactly(
            "1 row had the same (time) as an earlier row of this write to table a, and overwrote 2 values");
    assertThat(warningsOf("insert into a values (2, 1, 20), (1, 2, 30)")).isEmpty();
    refusal(Kind.TYPE_MISMATCH, "insert into a values (3, 1, 20), (3, 2, 30), (4, 'x', 1)");
    assertThat(session.warnings()).isEmpty();
  }

  @Test
  void aWriteThatIsPlannedAgainWarnsOfItsLastPlan() {
    session.execute("create table a (time timestamp time, v double field)");
    AtomicBoolean first = new AtomicBoolean(true);
    session.setCaller(
        new Caller() {
          @Override
          public void checkTime(long time) {
            if (first.getAndSet(false)) {
              executor.newSession().execute("alter table a add column id string tag");
            }
          }
        });
    assertThat(warningsOf("insert into a(time, v) values (1, 1), (1, 2)"))
        .singleElement()
        .asString()
        .contains("(time, id)");
  }

  @Test
  void whatIsAcknowledgedIsStoredOrReported() {
    List<TableColumn> columns =
        List.of(
            new TableColumn("id", DataType.STRING, Role.TAG),
            new TableColumn("v", DataType.INT32, Role.FIELD),
            new TableColumn("s", DataType.STRING, Role.FIELD));
    List<Column> headings = columns.stream().map(it -> new Column(it.name(), it.type())).toList();
    session.execute("create table t (id string tag, v int32 field, s string field)");
    session.execute(
        "create table source (n int32 tag, id string field, v int32 field, s string field)");
    int warned = 0;
    for (int seed = 0; seed < 90; seed++) {
      Random random = new Random(seed);
      int rows = 1 + random.nextInt(200);
      int devices = 1 + random.nextInt(seed % 2 == 0 ? 3 : 300);
      int step = random.nextInt(3);
      Batch.Builder tablet = Batch.builder(headings, true);
      StringJoiner values = new StringJoiner(",");
      StringJoiner numbered = new StringJoiner(",");
      long points = 0;
      for (int row = 0, device = 0; row < rows; row++) {
        device = random.nextInt(1 + seed % 20) == 0 ? random.nextInt(devices) : device;
        long time = step == 0 ? random.nextInt(2000) : row / step;
        String id = device == 0 ? null : "`d".repeat(device);
        Integer v = random.nextInt(4) == 0 ? null : row;
        String s = random.nextBoolean() ? null : "s";
        points += (v == null ? 0 : 1) + (s == null ? 0 : 1);
        tablet.addAt(time, id, v, s);
        String rest =
            "%s, %s, %s)"
                .formatted(id == null ? null : "'" + id + "'", v, s == null ? null : "'s'");
        values.add("(" + time + ", " + rest);
        numbered.add("(" + time + ", " + row + ", " + rest);
      }
      session.execute("truncate t");
      switch (seed % 3) {
        case 0 -> session.execute("insert into t values " + values);
        case 1 -> new Tables(session).write(new Tablet("t", columns, tablet.build()));
        default -> {
          session.execute("truncate source");
          session.execute("insert into source values " + numbered);
          session.execute("insert into t select time, id, v, s from source");
        }
      }
      List<Long> lost =
          session.warnings().isEmpty()
              ? List.of(0L, 0L)
              : numbers("^(\\d+) row.* (\\d+) value", session.warnings().get(0));
      warned += session.warnings().size();
      assertThat(rows("select count(*), count(v) + count(s) from t").get(0))
          .as("seed %d", seed)
          .containsExactly(rows - lost.get(0), points - lost.get(1));
    }
    assertThat(warned).isBetween(20, 70);
  }

  @Test
  void whatAPathAcknowledgesIsStoredOrReported() {
    int warned = 0;
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      StringJoiner values = new StringJoiner(",", "(0, 0, 's'),", "");
      long points = 2;
      for (int row = 1 + random.nextInt(30); row > 0; row--) {
        Integer v = random.nextInt(4) == 0 ? null : row;
        String s = random.nextBoolean() ? null : "'s'";
        points += (v == null ? 0 : 1) + (s == null ? 0 : 1);
        values.add("(%d, %s, %s)".formatted(random.nextInt(200), v, s));
      }
      List<String> warnings =
          warningsOf("insert into root.a.d%d(time, v, s) values %s".formatted(seed, values));
      warned += warnings.size();
      long lost = warnings.isEmpty() ? 0 : numbers("(\\d+) value", warnings.get(0)).get(0);
      assertThat(cell("select count(v) + count(s) from root.a.d" + seed))
          .as("seed %d", seed)
          .isEqualTo((double) (points - lost));
    }
    assertThat(warned).isBetween(5, 35);
  }
}
