package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.infill.engine.InfillException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every long loop obeys timeouts, KILL QUERY and the closing of the database. */
class StoppingTest extends SessionFixture {
  private static final String ENDLESS =
      "select count(*) from t a, t b, t c, t d where a.v + b.v + c.v + d.v < 0";

  @BeforeEach
  void load() {
    session.execute("create table t (time timestamp time, v int64 field)");
    session.execute(
        IntStream.range(0, 1_000)
            .mapToObj(i -> "(" + i + ", " + i + ")")
            .collect(Collectors.joining(", ", "insert into t values ", "")));
    session.execute("insert into root.a.b(time, s) values (1, '" + "a".repeat(1_000_000) + "')");
  }

  static List<String> endless() {
    return List.of(
        ENDLESS,
        "select s from root.a.b where s like '%" + "a_".repeat(200_000) + "b%'",
        "select s from root.a.b where s regexp 'a*a*a*b'",
        "select regexp_like('a', '(?x)#[\n" + "(|)".repeat(60) + "\\z\\z\\Gb')",
        "select regexp_like('a', '(?x)#\\Q\\\\E[\n" + "( | )".repeat(60) + "\\z\\z\\Gb')",
        "select regexp_like('a', '" + "{2000000000}".repeat(800) + "')",
        "select regexp_like('a', '" + "^{2000000000}".repeat(700) + "')",
        "select s from root.a.b where " + "length(s) < 0 or ".repeat(20_000) + "false",
        "select count(*) from (select date_bin_gapfill(1ms, time) b, v, count(*) from t where time between 0 and 99999999 group by v, b)");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("endless")
  void timesOut(String query) {
    session.setTimeout(Duration.ofMillis(100));
    assertThat(refusal(InfillException.Kind.TIMEOUT, query))
        .hasMessageContaining("timeout of 100 ms");
  }

  @Test
  void nestedCallsComputeTheirArgumentOnce() {
    assertThat(cell("select sum(" + "nullif(".repeat(60) + "v" + ", 1)".repeat(60) + ") from t"))
        .isEqualTo(499_499.0);
    String doubling = "v > 0";
    for (int level = 0; level < 40; level++) {
      doubling = "(" + doubling + ") > any (select v > 5 from t)";
    }
    refusal(InfillException.Kind.LIMIT, "select count(*) from t where " + doubling);
  }

  @Test
  void aLongPatternTakesLinearTime() {
    session.setTimeout(Duration.ofSeconds(30));
    String run = "a".repeat(500_000);
    assertThat(
            rows("select s from root.a.b where s like '%" + run + "b' or s like '%" + run + "b%'"))
        .isEmpty();
  }

  @Test
  void killStopsARunningQuery() {
    assertThat(stopped(() -> session.execute("kill all queries")))
        .isEqualTo(InfillException.Kind.CANCELLED);
    assertThat(refusal(InfillException.Kind.INVALID, "kill query '1'"))
        .hasMessageContaining("SHOW QUERIES");
  }

  @Test
  void closingStopsARunningQuery() {
    assertThat(stopped(database::close)).isEqualTo(InfillException.Kind.CLOSED);
  }

  private InfillException.Kind stopped(Runnable stop) {
    CompletableFuture<InfillException> ended =
        CompletableFuture.supplyAsync(
            () ->
                assertThrows(
                    InfillException.class, () -> Answer.of(executor.newSession().query(ENDLESS))));
    while (!ended.isDone() && rows("show queries").size() == 1) {
      Thread.onSpinWait();
    }
    stop.run();
    return ended.orTimeout(60, TimeUnit.SECONDS).join().kind();
  }
}
