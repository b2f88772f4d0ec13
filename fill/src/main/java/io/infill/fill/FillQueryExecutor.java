package io.infill.fill;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.backtest.Backtester;
import io.infill.fill.error.Refusals;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.TimeOff;
import io.infill.fill.request.Fronts;
import io.infill.fill.rule.Lowering;
import io.infill.fill.run.Context;
import io.infill.fill.run.Runner;
import io.infill.fill.search.NearestSearch;
import io.infill.tsfile.value.Neighbours;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs queries on a database. Safe for many threads; make one and keep it.
 *
 * <pre>{@code
 * try (Database db = Database.open(Path.of("data"))) {
 *   db.write("root.plant.line1.temp", 1_000, 20.0);
 *   db.write("root.plant.line1.temp", 3_000, 22.0);
 *   Sample sample = new FillQueryExecutor(db).fill("root.plant.line1.temp", 2_000, Fill.linear());
 *   System.out.println(sample.getDouble()); // 21.0
 * }
 * }</pre>
 */
public final class FillQueryExecutor {
  private final Database database;
  private final long defaultReach;
  private final Runner runner;

  /** For callers without a sample of their own, so that they allocate only the answer. */
  private final AtomicReference<@Nullable NearestSearch> spare = new AtomicReference<>();

  /** Makes an executor, which holds nothing that needs closing. */
  public FillQueryExecutor(Database database) {
    this.database = database;
    runner = Runner.unlimited(database);
    defaultReach = runner.defaultReach();
  }

  /** Returns the value of the series at a path at an instant, filled if none is stored. */
  public Sample fill(String path, long time, Fill fill) {
    return fill(database.series(path), time, fill);
  }

  /** Returns the value of a series at an instant, filled if none is stored. */
  public Sample fill(Series series, long time, Fill fill) {
    NearestSearch search = spare.getAndSet(null);
    if (search == null) {
      search = new NearestSearch(null);
    }
    Sample sample = fill(search, series, time, fill, new Sample());
    spare.lazySet(search);
    return sample;
  }

  /** Does the same without allocating: it overwrites a sample, and returns it. */
  public Sample fill(Series series, long time, Fill fill, Sample into) {
    return fill(into.search(), series, time, fill, into);
  }

  private Sample fill(NearestSearch search, Series series, long time, Fill fill, Sample into) {
    Policy plain = fill.policies.forType(series.type(), true);
    if (plain.method() == Policy.Method.ESTIMATE) {
      return estimate(series, time, fill, into);
    }
    long earliest = Numbers.earlier(time, plain.reachBefore(defaultReach));
    long latest = Numbers.later(time, plain.searchAfter(defaultReach));
    Neighbours found = search.findLatest(database, series, time, earliest, latest);
    if (!search.metTimeOff()) {
      into.set(series.type(), time, plain, found, null);
      return into;
    }
    // The points and the marks must be those of one moment.
    try (Snapshot snapshot = database.snapshot()) {
      found = search.find(snapshot, series, time, earliest, latest);
      into.set(series.type(), time, plain, found, TimeOff.of(snapshot, series, null));
      return into;
    }
  }

  private Sample estimate(Series series, long time, Fill fill, Sample into) {
    try (Rows rows = run(Query.select(Sample.columns(Select.of(series))).at(time).fill(fill))) {
      into.set(Objects.requireNonNull(rows.next()));
      return into;
    }
  }

  /**
   * Hides stretches of a series, in lengths like its real gaps, and scores each method on them. The
   * same data always give the same result.
   *
   * @param estimate {@link Fill#estimate}, with any of its options. With {@link Fill#ahead}, each
   *     stretch is that long, and is filled as if the whole device had sent nothing since
   * @param progress told the share that is done, from 0 to 1; it may throw to end the test
   */
  public Backtest backtest(Series series, Fill estimate, DoubleConsumer progress) {
    if (estimate.policy.method() != Policy.Method.ESTIMATE) {
      throw Refusals.invalid(
          "A backtest tries every method, and takes only the options of ESTIMATE");
    }
    try (Context context = new Context(runner, ZoneOffset.UTC, null)) {
      return Backtester.run(context, series, estimate, progress);
    }
  }

  /**
   * Returns the latest point of a series, if it has one. For many series, a time range or a given
   * snapshot, select MAX_TIME and LAST_VALUE, which costs one seek too.
   */
  public Optional<Sample> last(Series series) {
    Sample sample = new Sample();
    Neighbours found =
        sample
            .search()
            .findLatest(database, series, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);
    if (!found.hasPrevious) {
      return Optional.empty();
    }
    sample.set(series.type(), found.previousTime, Policy.NONE, found, null);
    return Optional.of(sample);
  }

  /** Starts a query on the data as they are now. Too many windows or instants are refused here. */
  public Rows run(Query query) {
    try (Snapshot snapshot = database.snapshot()) {
      return run(query, snapshot);
    }
  }

  /** Runs a query, and gives its rows as {@linkplain Records records}. Close the stream. */
  public <R extends Record> Stream<R> stream(Query query, Class<R> type) {
    return Records.stream(run(query), type, database.precision());
  }

  /** Starts a query on a snapshot of this database, which the caller may close at once. */
  public Rows run(Query query, Snapshot snapshot) {
    Context context = new Context(runner, ZoneOffset.UTC, query.timeout);
    return context.result(
        () -> {
          context.read(snapshot);
          context.cancelWhen(query.cancelled);
          if (query.counted) {
            context.countCosts();
          }
          return Lowering.start(context, Fronts.inner(query));
        });
  }
}
