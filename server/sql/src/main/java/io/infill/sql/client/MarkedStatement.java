package io.infill.sql.client;

import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import io.infill.sql.PreparedSql;
import io.infill.sql.SqlSession;
import io.infill.sql.syntax.Placeholders;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A statement of a client for which only question marks are parameters, so that $1 stays a name.
 */
public final class MarkedStatement {
  private final SqlSession session;
  private final String sql;
  private final @Nullable PreparedSql prepared;

  public MarkedStatement(SqlSession session, String sql) {
    this.session = session;
    this.sql = sql;
    prepared = Placeholders.in(sql).isNumbered() ? null : session.prepare(sql);
  }

  public String text() {
    return sql;
  }

  public int parameters() {
    return prepared == null ? 0 : prepared.parameterCount();
  }

  public Optional<Rows> execute(List<@Nullable Object> values) {
    if (prepared != null) {
      return prepared.execute(values.toArray());
    } else if (!values.isEmpty()) {
      throw Refusals.invalid("The statement has 0 parameters, but " + values.size() + " are given");
    }
    return session.execute(sql);
  }
}
