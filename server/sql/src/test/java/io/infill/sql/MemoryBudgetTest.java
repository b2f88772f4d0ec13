package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.fill.Rows;
import io.infill.fill.request.Fronts;
import io.infill.sql.run.Execution;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries share one budget, and neither writers nor other queries pay for a greedy one. */
class MemoryBudgetTest extends SessionFixture {
  private static final int BUDGET = 8 << 20;
  private static final int ROWS = 40_000;

  @Override
  protected Settings settings() {
    return Settings.defaults().with("query_memory", Integer.toString(BUDGET));
  }

  @BeforeEach
  void load() {
    session.execute("create table t (time timestamp time, id string tag, v int64 field)");
    for (int from = 0; from < ROWS; from += 2_000) {
      StringJoiner insert = new StringJoiner(", ", "insert into t values ", "");
      for (int i = from; i < from + 2_000; i++) {
        insert.add("(" + i + ", 'd" + i % 4 + "', " + i * 7_919L % ROWS + ")");
      }
      session.execute(insert.toString());
    }
  }

  private long memoryInUse() {
    return new Execution(Fronts.inner(session)).context().runner().memoryInUse();
  }

  @AfterEach
  void nothingStaysHeld() {
    assertThat(rows("show queries")).as("only itself").hasSize(1);
    assertThat(memoryInUse()).isZero();
  }

  @Test
  void unreadResultsLeaveRoomForOthers() {
    List<Rows> open = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      Rows sorted =
          executor
              .newSession()
              .setReadOnly(true)
              .query("select v, id, time from t order by v desc");
      open.add(sorted);
      assertThat(sorted.next().column(0).getLong(0)).isEqualTo(ROWS - 1);
    }
    assertThat(memoryInUse()).isLessThanOrEqualTo(BUDGET);
    session.execute("insert into t values (-1, 'd0', -1)");
    assertThat(cell("select count(distinct v) from t")).isEqualTo(ROWS + 1L);
    assertThat(Answer.of(open.get(7)).rows()).last().isEqualTo(List.of(0L, "d0", 0L));
    open.forEach(Rows::close);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select v, count(*) from t group by v",
        "select a.id, b.id from t a full join t b on a.v = b.v",
        "select a.v from t a asof join (select cast(v as timestamp) as at from t) b on a.time >= b.at",
        "select v from t intersect all select v from t",
        "select v from t where v in (select v from t)",
        "select sum(v) over (order by v rows between 5000 preceding and unbounded following) as s from t"
      })
  void operatorsSpill(String query) {
    assertThat(rows(query)).hasSize(ROWS);
  }

  @Test
  void modeAndDistinctSpillWithinOneGroup() {
    String many = " from (select a.v * 20 + b.v as x from t a, (select v from t where v < 20) b";
    assertThat(rows("select mode(x), count(distinct x), count(*)" + many + " union all select 77)"))
        .containsExactly(List.of(77L, 20L * ROWS, 20L * ROWS + 1));
  }

  @Test
  void whatCannotSpillFailsAlone() {
    String tests = "v = 1 or ".repeat(100_000);
    assertThat(refusal(InfillException.Kind.LIMIT, "select * from t where " + tests + "false"))
        .hasMessageContaining("query_memory");
    refusal(
        InfillException.Kind.LIMIT,
        "select * from t where time in (" + "1, ".repeat(1_000_000) + "2)");
    assertThat(cell("select max(v) from t")).isEqualTo(ROWS - 1L);
  }

  @Test
  void killingFreesAnUnreadResult() {
    Rows sorted = executor.newSession().query("select * from t order by v");
    sorted.next();
    List<Object> listed = rows("show queries").get(0);
    assertThat(listed).contains("select * from t order by v");
    session.execute("kill query '" + listed.get(1) + "'");
    assertThat(failure(InfillException.Kind.CANCELLED, sorted::next))
        .hasMessageContaining("KILL QUERY");
  }
}
