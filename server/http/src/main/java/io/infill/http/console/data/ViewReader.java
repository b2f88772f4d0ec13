package io.infill.http.console.data;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.Aggregate;
import io.infill.fill.Backtest;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import io.infill.fill.silence.SeriesTimes;
import io.infill.fill.silence.Silences;
import io.infill.fill.silence.TickRange;
import io.infill.fill.time.Cadence;
import io.infill.sql.client.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The queries that views are made of, all on one snapshot. Safe for many threads. */
public record ViewReader(Task task, Snapshot snapshot, Clock clock) {
  private static final int SERIES_A_QUERY = 256;

  /** Returns when series have points. */
  public SeriesTimes times() {
    return new SeriesTimes(task::run, clock.all(), snapshot.now());
  }

  /** Returns where series lack readings, by a step that the user gave or else by their own. */
  public Silences silences(OptionalLong step) {
    Optional<Cadence> given = step.stream().mapToObj(Cadence::every).findAny();
    return new Silences(times(), task::pulse, given);
  }

  private void run(Query query, Consumer<Batch> action) {
    times().run(query, action);
  }

  /** Returns the span from the first point of some series through their last, if they have any. */
  public Optional<TickRange> extent(List<Series> all) {
    LongSummaryStatistics times =
        IntStream.range(0, (all.size() + SERIES_A_QUERY - 1) / SERIES_A_QUERY)
            .parallel()
            .mapToObj(
                part ->
                    all.subList(
                        part * SERIES_A_QUERY, Math.min(all.size(), (part + 1) * SERIES_A_QUERY)))
            .collect(LongSummaryStatistics::new, this::addEnds, LongSummaryStatistics::combine);
    return times.getCount() == 0
        ? Optional.empty()
        : Optional.of(new TickRange(times.getMin(), times.getMax() + 1));
  }

  private void addEnds(LongSummaryStatistics times, List<Series> some) {
    List<Select> ends = new ArrayList<>();
    for (Series series : some) {
      ends.add(Select.of(Aggregate.MIN_TIME, series));
      ends.add(Select.of(Aggregate.MAX_TIME, series));
    }
    run(
        Query.select(ends).where(clock.all().condition()),
        batch ->
            batch.columns().stream()
                .filter(end -> !end.isNull(0))
                .forEach(end -> times.accept(end.getLong(0))));
  }

  /** Returns the first points of a span, as a bucket each. */
  List<Bucket> points(Series series, TickRange span, int most) {
    List<Bucket> points = new ArrayList<>();
    run(
        Query.select(series).where(span.condition()).limit(most),
        batch -> {
          for (int row = 0; row < batch.size(); row++) {
            Object value = value(batch, 0, row);
            points.add(new Bucket(batch.time(row), batch.time(row), 1, value, value, value, value));
          }
        });
    return points;
  }

  /** Returns the windows of a span that have points. Whole pages come from their statistics. */
  List<Bucket> buckets(Series series, TickRange span, long width) {
    boolean isOrdered = series.type().isNumeric();
    List<Select> columns =
        Stream.of(
                Aggregate.MIN_TIME,
                Aggregate.MAX_TIME,
                Aggregate.COUNT,
                Aggregate.FIRST_VALUE,
                Aggregate.LAST_VALUE,
                isOrdered ? Aggregate.MIN_VALUE : Aggregate.FIRST_VALUE,
                isOrdered ? Aggregate.MAX_VALUE : Aggregate.LAST_VALUE)
            .map(aggregate -> Select.of(aggregate, series))
            .toList();
    List<Bucket> buckets = new ArrayList<>();
    run(
        Query.select(columns).windows(Windows.of(span.from(), span.to(), width).skipEmpty()),
        batch -> {
          for (int row = 0; row < batch.size(); row++) {
            buckets.add(
                new Bucket(
                    batch.column(0).getLong(row),
                    batch.column(1).getLong(row),
                    batch.column(2).getLong(row),
                    value(batch, 3, row),
                    value(batch, 4, row),
                    value(batch, 5, row),
                    value(batch, 6, row)));
          }
        });
    return buckets;
  }

  private static Object value(Batch batch, int column, int row) {
    return Objects.requireNonNull(Bucket.value(batch.column(column), row));
  }

  /** Returns the values at some rising instants, and perhaps the two ends of their band. */
  public Cells[] fill(Series series, long[] times, Fill fill, boolean hasBand) {
    Select value = Select.of(series);
    List<Select> columns = hasBand ? List.of(value, value.low(), value.high()) : List.of(value);
    Cells[] all = new Cells[columns.size()];
    Arrays.setAll(all, unused -> new Cells(series.type(), times.length));
    int[] done = {0};
    if (times.length > 0) {
      run(
          Query.select(columns).at(times).fill(fill),
          batch -> {
            for (int row = 0; row < batch.size(); row++, done[0]++) {
              for (int column = 0; column < all.length; column++) {
                all[column].copy(done[0], batch.column(column), row);
              }
            }
          });
    }
    return all;
  }

  /** Scores the methods on the whole of a series. */
  public Backtest backtest(Series series, DoubleConsumer progress) {
    return task.backtest(series, progress);
  }
}
