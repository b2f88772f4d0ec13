package io.infill.sql;

import io.infill.engine.Snapshot;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Column;
import io.infill.fill.Records;
import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import io.infill.fill.rule.PointFill;
import io.infill.sql.run.PlanCache;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.ParameterKind;
import io.infill.sql.syntax.Placeholders;
import io.infill.sql.syntax.Script;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A statement with parameters, to run many times in the session that prepared it and under its
 * settings of the moment. For one thread at a time, like the session. It needs no closing.
 *
 * <pre>{@code
 * PreparedSql at = session.prepare("select kw from meters where meter = ? and time = ? fill(linear)");
 * try (Rows rows = at.query("m1", Instant.parse("2024-05-01T12:00:00Z"))) {
 *   ...
 * }
 * }</pre>
 *
 * <p>A parameter is a {@code ?} or, in a statement without any, {@code $1}, {@code $2} and so on.
 * It stands wherever a constant can. Its value is null, a Boolean, a number, a String, a byte[], an
 * Instant, an OffsetDateTime, a ZonedDateTime, a LocalDate or a Duration, and never becomes SQL
 * text.
 */
public final class PreparedSql {
  private final Dispatcher session;
  private final String sql;
  private final Placeholders placeholders;
  private @Nullable Shortcut shortcut;

  /**
   * What a query gives.
   *
   * @param hasTime whether each row has a time, which is not among the columns
   * @param columns the headings
   */
  public record Description(boolean hasTime, List<Column> columns) {}

  private record Shortcut(PointFill point, Object schema, PlanCache.Setting setting) {}

  PreparedSql(Dispatcher session, String sql) {
    this.session = session;
    this.sql = sql;
    placeholders = Placeholders.in(sql);
  }

  /** Returns how many values it takes. */
  public int parameterCount() {
    return placeholders.count();
  }

  /** Runs it, as {@link SqlSession#execute(String)} does. */
  public Optional<Rows> execute(@Nullable Object... values) {
    Rows point = fill(values);
    return point != null ? Optional.of(point) : run(values, Dispatcher.Wanted.ANYTHING);
  }

  /** Runs it if it is a query, and else refuses it. */
  public Rows query(@Nullable Object... values) {
    Rows point = fill(values);
    return point != null ? point : run(values, Dispatcher.Wanted.QUERY).orElseThrow();
  }

  /** Runs a query, and gives its rows as {@linkplain Records records}. Close the stream. */
  public <R extends Record> Stream<R> stream(Class<R> type, @Nullable Object... values) {
    return Records.stream(query(values), type, session.state.database().precision());
  }

  /** Runs it for what it changes. A query is refused. */
  public void update(@Nullable Object... values) {
    run(values, Dispatcher.Wanted.CHANGE).ifPresent(Rows::close);
  }

  /**
   * Returns the headings of its rows without running it; empty if it gives none. Values need be
   * given only where a heading depends on them, or where a constant must be a text.
   */
  public Optional<Description> describe(@Nullable Object... values) {
    boolean unknown = values != null && values.length == 0;
    return run(
            unknown
                ? Collections.nCopies(parameterCount(), ParameterKind.UNKNOWN).toArray()
                : values,
            Dispatcher.Wanted.HEADINGS)
        .map(
            rows -> {
              try (rows) {
                return new Description(rows.hasTime(), rows.columns());
              }
            });
  }

  /** Returns null unless the latest plan was a point fill, and all is as it was then. */
  private @Nullable Rows fill(@Nullable Object @Nullable [] values) {
    Shortcut known = shortcut;
    Session state = session.state;
    if (known == null
        || values == null
        || values.length != parameterCount()
        || !known.setting.equals(PlanCache.Setting.of(state))) {
      return null;
    }
    session.startDirectly();
    try (Snapshot snapshot = state.database().snapshot()) {
      return known.schema.equals(Reserved.schemaStamp(snapshot))
          ? known.point.run(state.runner(), snapshot, session.search, values)
          : null;
    }
  }

  private Optional<Rows> run(@Nullable Object @Nullable [] values, Dispatcher.Wanted wanted) {
    // A lone null reaches a method with varargs as no array at all.
    @Nullable Object[] given = values == null ? new Object[1] : values.clone();
    if (given.length != parameterCount()) {
      throw Refusals.invalid(
          "The statement has %d parameters, but %d are given"
              .formatted(parameterCount(), given.length));
    }
    ParameterKind[] kinds = new ParameterKind[given.length];
    Arrays.setAll(kinds, i -> ParameterKind.of(given[i], i));
    return session.run(
        new Script(sql, 1, 1, placeholders, List.of(kinds), 0),
        Arrays.asList(given),
        wanted,
        (point, schema) ->
            shortcut = new Shortcut(point, schema, PlanCache.Setting.of(session.state)));
  }
}
