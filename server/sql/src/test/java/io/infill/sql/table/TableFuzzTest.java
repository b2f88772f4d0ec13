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
                  + ";time_slice(?, 3)")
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
          "select comment from information_schema.tables where ? order by 1");

  @TempDir static Path folder;
  private static SqlSession session;

  @BeforeAll
  static void open() {
    Settings settings = Settings.defaults().with("max_windows", "1000").with("query_timeout", "1s");
    session = new SqlExecutor(Database.open(folder, settings)).newSession().setRemote(true);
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
    assertThat(answered).isBetween(QUERIES / 10, QUERIES * 9 / 10);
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
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError(sql, e);
    }
  }
}
