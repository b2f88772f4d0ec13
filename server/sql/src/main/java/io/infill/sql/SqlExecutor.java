package io.infill.sql;

import io.infill.engine.Database;
import io.infill.engine.cache.Caches;
import io.infill.fill.run.Runner;
import io.infill.sql.path.PathGrammar;
import io.infill.sql.run.PlanCache;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.table.command.TableDialect;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs SQL on a database. Safe for many threads; make one for each database and keep it, as its
 * sessions share the caches of parsed statements and of plans, the setting {@code query_memory} and
 * the list of running queries. It holds nothing that needs closing.
 *
 * <pre>{@code
 * SqlSession session = new SqlExecutor(database).newSession();
 * session.execute("insert into root.plant.line1(time, temp) values (1000, 20), (3000, 22)");
 * try (Rows rows = session.query("select temp from root.plant.line1 where time = 2000 fill(linear)")) {
 *   System.out.println(rows.next().column(0).getDouble(0)); // 21.0
 * }
 * }</pre>
 */
public final class SqlExecutor {
  /** The most characters in a statement. */
  public static final int MAX_STATEMENT_LENGTH = Tokens.MAX_LENGTH;

  private final Runner runner;
  private final Router router;
  private final PlanCache plans;

  /** Makes an executor. The caller still owns the database. */
  public SqlExecutor(Database database) {
    runner = new Runner(database);
    plans = new PlanCache(database);
    router = new Router(Caches.of(database));
  }

  /** Returns the words of the language, in upper case and in order, for completion and colour. */
  public static List<String> keywords() {
    return Stream.concat(PathGrammar.words(), TableDialect.words()).distinct().sorted().toList();
  }

  /** Returns a session in UTC that may do everything. */
  public SqlSession newSession() {
    return new SqlSession(new Dispatcher(new Session(runner), router, plans));
  }
}
