package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.table.TableBatch;
import io.infill.table.TableHandle;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecordStreamTest extends SessionFixture {
  private static final Instant FIRST = Instant.parse("2024-01-31T08:00:00.000001Z");

  private record Point(Instant time, double v) {}

  @Override
  protected Settings settings() {
    return Settings.defaults().with("precision", "us");
  }

  @BeforeEach
  void create() {
    session.execute(
        "create table t (id string tag, v double field, peak_kw int64 field, ok boolean field,"
            + " day date field, raw blob field)");
    session.execute(
        "insert into t values (%s, 'é', 0.1, 3, true, '2024-02-29', X'ff'), (%s, 'é', null, 3000000000, null, null, null)"
            .formatted(FIRST, FIRST.plusSeconds(1)));
  }

  private <R extends Record> List<R> read(String sql, Class<R> type) {
    try (Stream<R> records = session.stream(sql, type)) {
      return records.toList();
    }
  }

  private String refused(Kind kind, String sql, Class<? extends Record> type) {
    String message =
        failure(kind, () -> session.stream(sql, type).forEach(unused -> {})).getMessage();
    assertThat(openResults()).isZero();
    return message;
  }

  private int openResults() {
    return (int)
        rows("show queries").stream().filter(it -> it.toString().contains("select")).count();
  }

  @Test
  void componentsTakeTheColumnsOfTheirNames() {
    record Row(LocalDate day, String id, Instant time, Float v, long peakKw, Boolean ok) {}
    assertThat(read("select * from t", Row.class))
        .containsExactly(
            new Row(LocalDate.of(2024, 2, 29), "é", FIRST, 0.1f, 3, true),
            new Row(null, "é", FIRST.plusSeconds(1), null, 3_000_000_000L, null));
    @SuppressWarnings("ArrayRecordComponent")
    record Raw(byte[] raw) {}
    assertThat(read("select raw from t", Raw.class).get(0).raw()).containsExactly(-1);
    record Total(int n, double most) {}
    assertThat(read("select count(*) as N, max(peak_kw) as most from t", Total.class))
        .containsExactly(new Total(2, 3e9));
    assertThat(read("select * from t where id = 'none'", Row.class)).isEmpty();
  }

  @Test
  void pathsAndTypedQueriesGiveTheirTimeAndLastLevel() {
    session.execute("insert into root.a.b(time, v) values (1, 1), (3, 3)");
    assertThat(read("select v from root.a.b where time = 2 fill(linear)", Point.class))
        .containsExactly(new Point(Instant.ofEpochSecond(0, 2000), 2));
    record Filled(long time, double v, boolean made) {}
    Select v = Select.of(TableHandle.of(database, "t").series("v", Map.of("id", "é")));
    Query query =
        Query.select(v, v.filled().as("made")).at(Long.MAX_VALUE - 1).fill(Fill.previous());
    assertThat(new FillQueryExecutor(database).stream(query, Filled.class))
        .containsExactly(new Filled(Long.MAX_VALUE - 1, 0.1, true));

    session.execute("insert into root.a.c(time, v) values (1, 1)");
    assertThat(refused(Kind.INVALID, "select v from root.a.*", Point.class))
        .contains("double Point.v has 2 columns", "root.a.c.v");
  }

  @Test
  void aMismatchNamesTheComponentAndTheColumn() {
    assertThat(refused(Kind.TYPE_MISMATCH, "select * from t", Point.class))
        .contains("column v is null", "(double Point.v, row 2)");
    assertThat(refused(Kind.INVALID, "select time, id from t", Point.class))
        .contains("double Point.v has no column among [time, id]");
    assertThat(refused(Kind.TYPE_MISMATCH, "select time, id as v from t limit 0", Point.class))
        .isEqualTo("The column v is STRING, which does not fit double Point.v");
    record Narrow(int peakKw) {}
    assertThat(refused(Kind.TYPE_MISMATCH, "select * from t", Narrow.class))
        .contains("3000000000", "out of range", "(int Narrow.peakKw, row 2)");
    assertThat(refused(Kind.TYPE_MISMATCH, "select 1.0 as peak_kw from t", Narrow.class))
        .contains("is DOUBLE");
    record Money(BigDecimal v) {}
    assertThat(refused(Kind.TYPE_MISMATCH, "select * from t", Money.class))
        .contains("BigDecimal Money.v cannot be read");
    @SuppressWarnings("UnusedMethod") // Reflection calls the constructor.
    record Picky(String id) {
      Picky {
        throw new IllegalArgumentException("not " + id);
      }
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("select * from t", Picky.class))
        .withMessage("not é");
  }

  @Test
  void aStreamReadsAsItGoesAndReleasesItsResult() {
    TableHandle table = TableHandle.of(database, "many");
    long[] times = LongStream.range(0, 20_000).toArray();
    TableBatch batch = table.newBatch();
    batch.columns(times).field("v", times);
    table.write(batch);
    try (Stream<Point> points = session.stream("select * from many", Point.class)) {
      assertThat(points.findFirst()).contains(new Point(Instant.EPOCH, 0));
      assertThat(openResults()).isOne();
    }
    assertThat(openResults()).isZero();
    assertThat(session.stream("select * from many", Point.class).mapToDouble(Point::v).toArray())
        .isEqualTo(LongStream.of(times).asDoubleStream().toArray());
    assertThat(openResults()).isZero();
  }
}
