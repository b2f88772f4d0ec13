package io.infill.sql.oracle;

import io.infill.sql.SessionFixture;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A fill or a curve gives the same on a table as on paths, and on stored points as on any rows. */
class SameFillTest extends SessionFixture {
  private static final int ROUNDS = Integer.getInteger("infill.random.queries", 40);
  private static final List<String> FILLS =
      List.of(
          "previous",
          "previous, 7ms",
          "previousuntillast",
          "next",
          "next, 30ms",
          "nearest, 4ms",
          "linear",
          "linear, 9ms, 50ms",
          "linear, maxgap 20ms",
          "circular",
          "estimate, period 60ms",
          "7",
          "double[linear], int32[previous, 3ms]");
  private static final List<String> CURVES =
      List.of(
          "increase(%s)",
          "increase(%s, 100)",
          "rate(%s)",
          "integral(%s)",
          "integral(%s, 'previous')",
          "integral(%s, 'previous', 5ms)",
          "time_weighted_avg(%s)",
          "time_weighted_avg(%s, 'linear', 10ms)",
          "duration_in(%s, 3)",
          "duration_in(%s, 3, 2ms)");

  private final Random random = new Random(Long.getLong("infill.random.seed", 1));

  @BeforeEach
  void load() {
    new Fleet(session, random, Fleet.Storage.FILES_AND_MEMORY);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private int time() {
    return random.nextInt(Fleet.TIMES + 100) - 50;
  }

  private String range() {
    int from = time();
    return "time %s %d and time %s %d"
        .formatted(
            any(List.of(">", ">=")), from, any(List.of("<", "<=")), from + 2 + random.nextInt(400));
  }

  private void same(String expected, String... others) {
    List<List<Object>> wanted = rows(expected);
    for (String other : others) {
      Likeness.require(other + "\nagainst " + expected, rows(other), wanted, true);
    }
  }

  @Test
  void tablesFillAsPathsDo() {
    for (int round = 0; round < 3 * ROUNDS; round++) {
      String rows =
          switch (round % 5) {
            case 0 -> "time = " + time();
            case 1 ->
                "time in ("
                    + random
                        .ints(1 + random.nextInt(7), 0, Fleet.TIMES)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(", "))
                    + ")";
            case 2 -> range() + " every " + (5 + random.nextInt(40)) + "ms";
            case 3 -> range() + " and time in times(n)";
            default -> range();
          };
      String columns =
          any(
              round % 5 == 4
                  ? List.of("v, n", "v, n, filled(v)", "v * 2, n + 0.5")
                  : List.of("v, n", "n, filled(v)", "v + n", "v, fill_low(v), fill_high(v)"));
      String fill = " fill(" + any(FILLS) + ")";
      same(
          "select "
              + columns.replace("v + n", "v + n + 0.0")
              + " from root.p.* where "
              + rows
              + fill
              + " align by device",
          "select time, 'root.p.' || id, " + columns + " from t where " + rows + fill);
    }
  }

  @Test
  void curvesOfTablesAreThoseOfAnyRows() {
    session.execute("create table sites (time timestamp time, id string tag, site int32 field)");
    Fleet.DEVICES.forEach(id -> session.execute("insert into sites values (0, '" + id + "', 1)"));
    for (int round = 0; round < ROUNDS; round++) {
      String curve = any(CURVES);
      String field = any(List.of("v", "n"));
      String bin =
          any(List.of("date_bin", "date_bin_gapfill"))
              + "("
              + (10 + random.nextInt(90))
              + "ms, time)";
      String keys = any(List.of("", "id", "id < 'd15'", bin, "id, " + bin, "id < 'd15', " + bin));
      String where =
          any(
              List.of(
                  range(),
                  range(),
                  range() + " and n > -5",
                  keys.contains("gapfill") ? range() : "time > " + time()));
      String query =
          "select "
              + (keys.isEmpty() ? "" : keys + ", ")
              + "count(n), %s from %s where "
              + where
              + (keys.isEmpty() ? "" : " group by " + keys);
      String plain = curve.formatted(field);
      same(
          query.formatted(plain, "t"),
          query.formatted(curve.formatted("coalesce(" + field + ")"), "t"),
          query.formatted(plain, "(select * from t)"),
          query.formatted(plain, "(select * from t order by time desc limit 1000000)"),
          query.formatted(
              plain,
              "(select * from t where time % 2 = 0 union all select * from t where time % 2 = 1)"),
          query.formatted(plain, "(select id, site from sites) s join t using (id)"));
    }
  }

  @Test
  void seriesStayApartInASubqueryThatHidesTheirTags() {
    same(
        "select increase(n), time_weighted_avg(v) from t",
        "select increase(n), time_weighted_avg(w) from (select v as w, n, time from t limit 1000000)",
        "select increase(n), time_weighted_avg(v) from (select v, n from root.p.* align by device)");
  }

  @Test
  void curvesOnPathsAreThoseOfAnyExpression() {
    for (int round = 0; round < 2 * ROUNDS; round++) {
      String curve = any(CURVES);
      String field = any(List.of("v", "n"));
      int from = time();
      String windows =
          any(List.of(
                  "[%d, %d), 20ms",
                  "(%d, %d], 35ms", "[%d, %d), 50ms, 15ms", "[%d, %d), 10ms, 25ms"))
              .formatted(from, from + 1 + random.nextInt(400));
      String rest =
          " from root.p.* "
              + any(List.of("", "where " + range(), "where n > -5"))
              + any(
                  List.of(
                      " align by device",
                      " group by level = 1",
                      " group by (" + windows + ") align by device",
                      " group by (" + windows + "), level = 1"));
      if (!rest.contains("where n") || rest.contains("align")) {
        same(
            "select " + curve.formatted(field) + rest,
            "select " + curve.formatted("coalesce(" + field + ")") + rest);
      }
    }
  }

  @Test
  void aComputedCurveIsFilledFromOutsideItsRange() {
    for (int round = 0; round < ROUNDS; round++) {
      String curve = any(CURVES).formatted("v");
      int from = time();
      String rest =
          " from root.p.* group by (["
              + from
              + ", "
              + (from + 100)
              + "), 10ms) fill("
              + any(List.of("previous, 900ms", "linear, 200ms, 200ms", "next, 1s"))
              + ") align by device";
      same("select " + curve + rest, "select " + curve + " * 1" + rest);
    }
  }
}
