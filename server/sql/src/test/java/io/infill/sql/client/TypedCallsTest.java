package io.infill.sql.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import io.infill.fill.Aggregate;
import io.infill.fill.Rows;
import io.infill.fill.Windows;
import io.infill.sql.Answer;
import io.infill.sql.SessionFixture;
import io.infill.sql.client.TypedCalls.TextRecord;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TypedCallsTest extends SessionFixture {
  private static final List<String> ALL = List.of("root.a.d.*");

  private TypedCalls calls;

  @BeforeEach
  void write() {
    calls = new TypedCalls(session);
    session.execute("create timeseries root.a.d.i(whole) INT32");
    calls.insert(
        List.of(
            new TextRecord("root.a.d", 1, List.of("whole", "x", "t"), List.of("1", "1", "it's")),
            new TextRecord("root.a.d", 5, List.of("i", "x", "t"), List.of("5", "null", "'7'"))),
        false);
  }

  private void assertSame(Rows typed, String sql) {
    Answer answer = Answer.of(typed);
    assertThat(answer.rows()).isNotEmpty();
    assertThat(answer).isEqualTo(Answer.of(session.query(sql)));
  }

  @Test
  void insertsAsInsertDoes() {
    assertThat(rows("select i, x, t from root.a.d"))
        .containsExactly(List.of(1L, 1, 1.0, "it's"), Arrays.asList(5L, 5, null, "7"));
    TextRecord good = new TextRecord("root.a.e", 1, List.of("s"), List.of("1"));
    TextRecord bad = new TextRecord("root.a.d", 9, List.of("i"), List.of("warm"));
    TextRecord uneven = new TextRecord("root.a.d", 9, List.of("i"), List.of());
    failure(Kind.TYPE_MISMATCH, () -> calls.insert(List.of(good, bad), true));
    failure(Kind.INVALID, () -> calls.insert(List.of(good, uneven), true));
    assertThat(cell("count timeseries")).isEqualTo(3L);
  }

  @Test
  void readsAsSelectDoes() {
    assertSame(calls.raw(ALL, 1, 5), "select * from root.a.d where time >= 1 and time < 5");
    assertSame(calls.last(ALL, 2), "select last * from root.a.d where time >= 2");
    List<String> paths = List.of("root.a.d.i", "root.a.d.x");
    List<Aggregate> functions = List.of(Aggregate.SUM, Aggregate.COUNT);
    assertSame(
        calls.aggregate(paths, functions, 2, 5),
        "select sum(i), count(x) from root.a.d where time between 2 and 5");
    assertSame(
        calls.aggregate(paths, functions, Windows.of(0, 8, 4)),
        "select sum(i), count(x) from root.a.d group by ([0, 8), 4ms)");
    failure(Kind.ILLEGAL_PATH, () -> calls.raw(List.of("a.d.i"), 0, 9));
  }

  @Test
  void deletes() {
    calls.deleteData(ALL, Long.MIN_VALUE, 1);
    assertThat(rows("select * from root.a.d")).hasSize(1);
    calls.deleteSeries(List.of("root.a.d.x"));
    assertThat(cell("count timeseries")).isEqualTo(2L);
    calls.deleteDatabases(List.of("root.a"));
    assertThat(cell("count databases")).isEqualTo(0L);
  }

  @Test
  void followsTheRoleOfTheSession() {
    session.setReadOnly(true);
    failure(Kind.DENIED, () -> calls.insert(List.of(), false));
    failure(Kind.DENIED, () -> calls.deleteData(ALL, 0, 9));
    failure(Kind.DENIED, () -> calls.deleteSeries(ALL));
    failure(Kind.DENIED, () -> calls.deleteDatabases(List.of("root.a")));
  }
}
