package io.infill.sql.client;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.WriteBatch;
import io.infill.fill.Aggregate;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import io.infill.fill.expr.Lists;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.ScanLatest;
import io.infill.fill.plan.Planned;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Fronts;
import io.infill.fill.rule.Lowering;
import io.infill.fill.scan.LatestPoints;
import io.infill.sql.SqlSession;
import io.infill.sql.catalog.Match;
import io.infill.sql.path.command.Insertion;
import io.infill.sql.path.command.Removals;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.syntax.Constant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks for without SQL, done as the matching statement would do it. Paths may have
 * wildcards and aliases. Each call follows the session's zone, role and timeout as they are then; a
 * query is cancelled through its rows.
 */
public final class TypedCalls {
  /**
   * One row of untyped values. A value is text if it is in quotes or is no number or truth value;
   * the word null writes no point.
   */
  public record TextRecord(String device, long time, List<String> names, List<String> values) {}

  private final SqlSession session;

  /** Makes calls on behalf of a session. */
  public TypedCalls(SqlSession session) {
    this.session = session;
  }

  /** Reads the stored rows in [start, end). */
  public Rows raw(List<String> paths, long start, long end) {
    Condition range =
        Condition.time(Comparison.GREATER_OR_EQUAL, start)
            .and(Condition.time(Comparison.LESS, end));
    return select(paths, null, true, query -> query.where(range));
  }

  /** Reads each series' latest point, if it is at or after a time, as SELECT LAST does. */
  public Rows last(List<String> paths, long since) {
    TimeBounds times = TimeBounds.between(since, Long.MAX_VALUE);
    Execution run = listed(paths);
    return run.result(
        () -> {
          List<Select> columns = Match.columns(paths, null, run.context());
          List<@Nullable String> titles = new ArrayList<>();
          columns.forEach(column -> titles.add(column.column().name()));
          Plan points =
              new ScanLatest(columns.stream().map(Select::series).toList(), titles, true, times);
          return Lowering.start(run.context(), new Planned(points, LatestPoints.TITLES, true));
        });
  }

  /** Computes one aggregate for each path over [from, to], both included. */
  public Rows aggregate(List<String> paths, List<Aggregate> aggregates, long from, long to) {
    return select(paths, aggregates, false, query -> query.where(Condition.timeBetween(from, to)));
  }

  /** Computes one aggregate for each path in each window. */
  public Rows aggregate(List<String> paths, List<Aggregate> aggregates, Windows windows) {
    return select(paths, aggregates, true, query -> query.windows(windows));
  }

  /** Writes all the records or none, and creates the missing series as INSERT does. */
  public void insert(List<TextRecord> records, boolean aligned) {
    records.forEach(record -> session.caller().checkTime(record.time));
    Insertion.write(writer(), insertion -> batch(records, aligned, insertion));
  }

  /** Deletes the points in [from, to], both included. */
  public void deleteData(List<String> paths, long from, long to) {
    try (Execution run = listed(paths)) {
      run.requireWriter();
      Removals.deletePoints(run.context(), paths, Condition.timeBetween(from, to));
    }
  }

  /** Drops series; refuses if the paths match none. */
  public void deleteSeries(List<String> paths) {
    try (Execution run = listed(paths)) {
      run.requireWriter();
      Removals.dropSeries(run.context(), paths);
    }
  }

  /** Drops storage groups; refuses if the paths match none. */
  public void deleteDatabases(List<String> paths) {
    Removals.dropDatabases(writer().database(), paths, false);
  }

  private Execution listed(List<String> paths) {
    Execution run = new Execution(Fronts.inner(session));
    run.list("A client's call on " + Lists.shown(paths));
    return run;
  }

  private Execution writer() {
    Execution run = new Execution(Fronts.inner(session));
    run.requireWriter();
    return run;
  }

  private Rows select(
      List<String> paths,
      @Nullable List<Aggregate> aggregates,
      boolean hasTime,
      UnaryOperator<Query> rows) {
    if (aggregates != null) {
      requireSameSize(paths, "paths", aggregates, "aggregates");
    }
    Execution run = listed(paths);
    return run.result(
        () -> {
          List<Select> columns = Match.columns(paths, aggregates, run.context());
          if (aggregates != null && session.caller().iotdbTitles()) {
            columns = columns.stream().map(TypedCalls::inCapitals).toList();
          }
          return columns.isEmpty()
              ? Listing.empty(List.of(), hasTime)
              : Lowering.start(run.context(), Fronts.inner(rows.apply(Query.select(columns))));
        });
  }

  private static Select inCapitals(Select aggregate) {
    String title = aggregate.column().name();
    int open = title.indexOf('(');
    return aggregate.as(title.substring(0, open).toUpperCase(Locale.ROOT) + title.substring(open));
  }

  private static WriteBatch batch(List<TextRecord> records, boolean aligned, Insertion insertion) {
    List<List<Insertion.Target>> targets = new ArrayList<>();
    for (TextRecord row : records) {
      requireSameSize(row.names, "measurements", row.values, "values");
      List<Insertion.Target> columns = insertion.targets(row.device, row.names);
      for (int i = 0; i < columns.size(); i++) {
        columns.get(i).see(constant(row.values.get(i)));
      }
      targets.add(columns);
    }
    WriteBatch batch = insertion.newBatch(aligned);
    Iterator<List<Insertion.Target>> each = targets.iterator();
    for (TextRecord row : records) {
      WriteBatch.Row written = batch.row(row.device, row.time);
      Iterator<String> values = row.values.iterator();
      each.next().forEach(column -> column.addTo(written, constant(values.next())));
    }
    return batch;
  }

  private static Constant constant(String value) {
    int last = value.length() - 1;
    if (last > 0 && "'\"".indexOf(value.charAt(0)) >= 0 && value.charAt(last) == value.charAt(0)) {
      return new Constant(Constant.Kind.TEXT, value.substring(1, last));
    }
    return new Constant(
        value.equalsIgnoreCase("null") ? Constant.Kind.NULL : Constant.Kind.UNTYPED, value);
  }

  private static void requireSameSize(List<?> some, String what, List<?> others, String otherwise) {
    if (some.size() != others.size()) {
      throw invalid(
          "There are %s %s but %s %s".formatted(some.size(), what, others.size(), otherwise));
    }
  }
}
