package io.infill.fill.silence;

import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import io.infill.fill.time.Cadence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Asks when series have points, without reading more of them than the answer needs.
 *
 * @param queries starts each query on the same snapshot
 * @param all the times that count, no two of which are further apart than a long can say
 */
public record SeriesTimes(Function<Query, Rows> queries, TickRange all, long now) {
  /** The points of one window. */
  record Counted(long firstTime, long lastTime, long count) {}

  /** Gives each batch of a query. */
  public void run(Query query, Consumer<Batch> action) {
    try (Rows rows = queries.apply(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        action.accept(batch);
      }
    }
  }

  /** Returns the times of the first points in a span. */
  long[] first(Series series, TickRange span, int most) {
    return times(Query.select(series).where(span.condition()).limit(most));
  }

  /** Returns the times of the last points in a span, the earliest first. */
  long[] last(Series series, TickRange span, int most) {
    long[] times = times(Query.select(series).where(span.condition()).descending().limit(most));
    Arrays.sort(times);
    return times;
  }

  private long[] times(Query query) {
    List<long[]> parts = new ArrayList<>();
    run(query, batch -> parts.add(Arrays.copyOf(batch.times(), batch.size())));
    return parts.size() == 1
        ? parts.get(0)
        : parts.stream().flatMapToLong(Arrays::stream).toArray();
  }

  /** Returns the time of the last point before a time. */
  public OptionalLong before(Series series, long time) {
    return Arrays.stream(last(series, all.before(time), 1)).findFirst();
  }

  /** Returns the time of the first point from a time on. */
  public OptionalLong atOrAfter(Series series, long time) {
    return Arrays.stream(first(series, all.startingAt(time), 1)).findFirst();
  }

  /** Lists the first gaps in a span, each from point to point. Pages without one are not read. */
  List<TickRange> gaps(Series series, TickRange span, Cadence cadence, int most) {
    return gaps(gapsIn(series, span, cadence).limit(most));
  }

  /** Returns the nearest gap that lies wholly after a time, or before it. */
  public Optional<TickRange> gapBeside(Series series, long time, boolean isLater, Cadence cadence) {
    Query side =
        isLater
            ? gapsIn(series, all.startingAt(time), cadence)
            : gapsIn(series, all.before(time + 1), cadence).descending();
    return gaps(side.limit(1)).stream().findFirst();
  }

  private static Query gapsIn(Series series, TickRange span, Cadence cadence) {
    return Query.gaps(List.of(series), cadence.tolerance()).where(span.condition());
  }

  private List<TickRange> gaps(Query query) {
    List<TickRange> gaps = new ArrayList<>();
    run(
        query,
        batch -> {
          for (int row = 0; row < batch.size(); row++) {
            gaps.add(new TickRange(batch.column(1).getLong(row), batch.column(2).getLong(row)));
          }
        });
    return gaps;
  }

  /** Returns the windows of a span that have points. Whole pages come from their statistics. */
  List<Counted> counts(Series series, TickRange span, long width) {
    List<Select> columns =
        Stream.of(Aggregate.MIN_TIME, Aggregate.MAX_TIME, Aggregate.COUNT)
            .map(aggregate -> Select.of(aggregate, series))
            .toList();
    List<Counted> windows = new ArrayList<>();
    run(
        Query.select(columns).windows(Windows.of(span.from(), span.to(), width).skipEmpty()),
        batch -> {
          for (int row = 0; row < batch.size(); row++) {
            windows.add(
                new Counted(
                    batch.column(0).getLong(row),
                    batch.column(1).getLong(row),
                    batch.column(2).getLong(row)));
          }
        });
    return windows;
  }
}
