package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.sql.Answer;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * On a table that has every type, any text gives an answer or an InfillException. To fuzz, and not
 * only replay: {@code JAZZER_FUZZ=1 mvn -pl server/sql -am test -Dtest='TableFuzzTest#anyText'
 * -Dsurefire.failIfNoSpecifiedTests=false}.
 */
class TableFuzzTest {
  private static final int QUERIES = Integer.getInteger("infill.tables.queries", 3_000);
  private static final List<String> ATOMS =
      List.of(
          ("time k u a i l f d s b x y z time k d null true 0 1 -1 2.5 NaN 1e308 9223372036854775807"
                  + " '' 'a' '2024-01-01' 2024-01-01T00:00:00 X'ff' 10ms 1mo now() w")
              .split(" "));
  private static final List<String> FORMS =
      List.of(
          ("? + ?;? - ?;? * ?;? / ?;? % ?;? || ?;- ?;? = ?;? < ?;? and ?;? or ?;not ?;? is null;? in (?, 1)"
                  + ";? like ?;? between ? and ?;case when ? then ? else ? end;coalesce(?, ?);abs(?)"
                  + ";round(?, ?);upper(?);?::int;?::float;?::text;?::date;?::timestamp;?::blob;?::bool"
                  + ";count(?);sum(?);avg(?);min(?);max(?);first(?);last(?);date_bin(?, ?);date_bin(1d, ?, ?)"
                  + ";time_slice(?, 3);? regexp ?;? is distinct from ?;try_cast(? as int);cast(? as double);diff(?);filled(?)"
                  + ";substring(?, ?, ?);replace(?, ?, ?);format(?, ?);greatest(?, ?);bit_count(?, ?);bitwise_left_shift(?, ?)"
                  + ";extract(day from ?);if(?, ?);mode(?);max_by(?, ?);stddev(?);count(distinct ?);count_if(?)"
                  + ";lag(?, ?, ?) over (order by ?);ntile(?) over ();nth_value(?, ?) over (partition by ?)"
                  + ";max(?) over (order by ? range between ? preceding and ? following)"
                  + ";sum(?) over (rows between ? following and ? following);select max(?) from t;? in (select ? from t)")
              .split(";"));
  private static final List<String> QUERY_FORMS =
      List.of(
          "select ?",
          "select ? from t order by ? desc limit 2",
          "select * from t where ?",
          "select ? as w, count(*) from t group by w having ? is not null",
          "select distinct ? from t",
          "select min(?), first(?) from t",
          "select time, ? from t fill method linear fill_group 2",
          "select ? from t fill method constant 1",
          "select date_bin_gapfill(9ms, time) w, locf(max(?)), value(last(?), 1), interpolate(min(?)) from t"
              + " where time between -5 and 50 group by w, ?",
          "select w, ts_first_value(?), ts_last_value(d ignore nulls, 'linear') from t where time between 0 and 99"
              + " timeseries w as '7 ms' over (partition by ? order by time)",
          "select ? from t union select ? from t",
          "select ? from t full join (select ? as w, time as at from t) on w = ? and at = time",
          "select ? from t asof (tolerance 9ms) join (select ? as w, z as at from t) on w = ? and ? >= at",
          "select ? from t where exists (select 1 from (select ? as w from t) where w = ?)",
          "select ? from root.f.* where ? order by ? align by device",
          "select ? from root.f.* where time in (0, 9) fill(linear)",
          "select max_value(?) from root.f.* group by ([0, 50), 9ms), level = 1 fill(previous, -1)",
          "select last_value(?) from root.f.a group by variation(?, ?) having ?",
          "select comment from information_schema.tables where ? order by 1");

  @TempDir static Path folder;
  private static SqlSession session;

  @BeforeAll
  static void open() {
    Settings settings = Settings.defaults().with("max_windows", "1000").with("query_timeout", "1s");
    session = new SqlExecutor(Database.open(folder, settings)).newSession().setRemote(true);
    session.execute(
        "insert into root.f.a(time, i, l, d, s, b, x) values (1, 1, -9223372036854775807, NaN, '1', true, X'00'), (30, 0, 0, -1e308, '', false, X'')");
    session.execute(
        "insert into root.f.b(time, d, k) values (-9223372036854775808, 1, 'a'), (9223372036854775807, 2, 'b')");
    restore();
  }

  private static void restore() {
    session.setCurrentDatabase(null).execute("drop table if exists t");
    session.execute(
        "create table t (time timestamp time, k string tag, u int32 tag, a text attribute, i int32,"
            + " l int64, f float, d double, s text, b boolean, x blob, y date, z timestamp)");
    session.execute(
        "insert into t values (1, 'a', 1, 'm', 1, -9223372036854775808, 1.5, NaN, '1', true, X'00', '2024-01-01', 5),"
            + " (30, 'a', 1, null, 0, 0, 0, -1e308, '', false, X'', '0001-01-01', 9223372036854775807)");
    session.execute(
        "insert into t (time) values (1), (-9223372036854775808), (9223372036854775807)");
  }

  @AfterAll
  static void close() {
    session.database().close();
  }

  static List<String> statements() {
    SplittableRandom random = new SplittableRandom(0);
    return Stream.concat(
            QUERY_FORMS.stream().map(form -> expand(form, random, 1)),
            Stream.of(
                "create table n (ts timestamp(3) not null default now(), k varchar(2), primary key (k)) with (ttl='INF')",
                "alter table t add column n int32 tag",
                "insert into t (time, d, s) values (now() - interval '1 day', 1 + 2, 'x')",
                "delete from t where k = 'a' and time < 3",
                "describe public.t details"))
        .toList();
  }

  @MethodSource("statements")
  @FuzzTest(maxDuration = "1m")
  void anyText(String sql) {
    if (run(sql == null ? "" : sql) && !sql.startsWith("select")) {
      restore();
    }
  }

  /** Bytes seldom make a query that parses, so these are made from the grammar. */
  @Test
  void anyExpression() {
    SplittableRandom random = new SplittableRandom(Long.getLong("infill.tables.seed", 1));
    int answered = 0;
    for (int i = 0; i < QUERIES; i++) {
      answered += run(expand(QUERY_FORMS.get(i % QUERY_FORMS.size()), random, 2)) ? 1 : 0;
    }
    assertThat(answered).isBetween(QUERIES / 20, QUERIES * 9 / 10);
  }

  private static String expand(String form, SplittableRandom random, int depth) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < form.length(); i++) {
      if (form.charAt(i) != '?') {
        out.append(form.charAt(i));
      } else if (depth == 0 || random.nextInt(depth + 1) == 0) {
        out.append(ATOMS.get(random.nextInt(ATOMS.size())));
      } else {
        out.append('(')
            .append(expand(FORMS.get(random.nextInt(FORMS.size())), random, depth - 1))
            .append(')');
      }
    }
    return out.toString();
  }

  private static boolean run(String sql) {
    try {
      session.execute(sql).ifPresent(Answer::of);
      return true;
    } catch (InfillException e) {
      assertThat(e.kind()).as(sql).isNotIn(Kind.IO, Kind.CORRUPT, Kind.CLOSED);
      assertThat(e).as(sql).hasMessageNotContaining("$tables");
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError(sql, e);
    }
  }
}
