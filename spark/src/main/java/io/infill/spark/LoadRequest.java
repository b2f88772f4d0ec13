package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Condition;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.fill.Windows;
import io.infill.fill.ops.Policy;
import io.infill.fill.request.Fronts;
import io.infill.fill.text.Span;
import io.infill.fill.text.TimeText;
import io.infill.spark.common.SourceOptions;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the options ask of each series: its points, instants or windows. The options and the series
 * alone decide the rows and their values. Filters and partitions only choose among those rows.
 */
final class LoadRequest {
  private final Optional<Long> start;
  private final Optional<Long> end;
  private final ZoneId zone;
  private final FillMethodOptions fill;
  private final @Nullable AggregateOptions aggregate;

  private final @Nullable Step width;
  private final @Nullable Step step;
  private final long origin;
  private final @Nullable TimeGrid grid;

  LoadRequest(SourceOptions options, TimePrecision precision) {
    zone = options.get("timeZone", LoadRequest::zoneOf).orElseThrow();
    start = options.get("start", text -> TimeText.parse(text, precision, zone));
    end = options.get("end", text -> TimeText.parse(text, precision, zone));
    if (start.isPresent() && end.isPresent() && start.get() > end.get()) {
      throw SourceOptions.invalid("Option start must not be after option end");
    }
    aggregate = AggregateOptions.parse(options, precision);
    width = options.get("window", text -> stepOf(text, precision)).orElse(null);
    step = options.get("every", text -> stepOf(text, precision)).orElse(width);
    options.allow("window", aggregate != null, "the option aggregate, such as avg");
    options.allow("aggregate", width != null, "the option window, such as 5m");
    options.allow("fill", step != null, "the option every or window: stored points have no gaps");
    fill = FillMethodOptions.parse(options, precision);

    boolean calendar = step != null && (step.months() != 0 || step.days() != 0);
    origin =
        start.orElse(
            calendar ? precision.ticks(LocalDate.EPOCH.atStartOfDay(zone).toInstant()) : 0);
    grid = step == null ? null : TimeGrid.of(origin, step, zone, precision);
  }

  /** Spark also knows short names such as PST, and offsets such as +5:30. */
  private static ZoneId zoneOf(String text) {
    try {
      return DateTimeUtils.getZoneId(text);
    } catch (DateTimeException e) {
      return TimeText.zone(text);
    }
  }

  private static Step stepOf(String text, TimePrecision precision) {
    Span span = Span.parse(text, precision);
    if ((span.months() | span.days() | span.ticks()) == 0) {
      throw new IllegalArgumentException("longer than zero");
    }
    return new Step(span.months(), span.days(), span.ticks());
  }

  /** Returns whether the rows are instants or windows, and not stored points. */
  boolean isGrid() {
    return grid != null;
  }

  boolean hasBand() {
    return fill.hasBand();
  }

  /** Returns whether a row may depend on the files of other series. */
  boolean usesSiblings() {
    return fill.usesSiblings();
  }

  /** Returns the other devices that a row may depend on, if any. */
  Policy.@Nullable Peers peers() {
    return Fronts.inner(fill.fill()).policy().tuning().peers();
  }

  boolean isWindowed() {
    return aggregate != null;
  }

  /** Returns whether the rows of a series depend on where its points begin and end. */
  boolean followsData() {
    return isGrid() && (start.isEmpty() || end.isEmpty());
  }

  boolean accepts(DataType type) {
    return aggregate == null || aggregate.accepts(type);
  }

  /** Returns the refusal of a type that is not accepted. */
  InfillException unsuited(String name, DataType type, String advice) {
    return new InfillException(
        Kind.TYPE_MISMATCH,
        "The aggregate %s does not suit %s, which is %s. %s"
            .formatted(Objects.requireNonNull(aggregate).aggregate().title(), name, type, advice));
  }

  DataType resultType(DataType type) {
    return aggregate == null ? type : aggregate.aggregate().resultType(type);
  }

  /** Returns the times of a series' first and last point, at the cost of two seeks. */
  static Range extent(FillQueryExecutor executor, Series series) {
    Query ends =
        Query.select(Select.of(Aggregate.MIN_TIME, series), Select.of(Aggregate.MAX_TIME, series));
    try (Rows rows = executor.run(ends)) {
      Batch row = Objects.requireNonNull(rows.next());
      return row.column(0).isNull(0)
          ? Range.NONE
          : new Range(row.column(0).getLong(0), row.column(1).getLong(0));
    }
  }

  /** Returns the range of the whole query for a series whose points have some extent. */
  Range whole(Range extent) {
    if ((followsData() && extent.isEmpty()) || end.equals(Optional.of(Long.MIN_VALUE))) {
      return Range.NONE;
    }
    Range open = isGrid() ? extent : Range.ALL;
    long from = start.orElseGet(() -> isWindowed() ? startOfWindow(open.from()) : open.from());
    return new Range(from, end.map(time -> time - 1).orElse(open.to()));
  }

  private long startOfWindow(long time) {
    return grid().time(grid().floor(time));
  }

  /** Returns about how many instants or windows lie in a range. */
  double rowsIn(Range range) {
    long first = grid().ceiling(range.from());
    long last = grid().floor(range.to());
    return first > last ? 0 : new Range(first, last).length();
  }

  Select select(Series series) {
    return aggregate == null ? Select.of(series) : aggregate.select(series);
  }

  /** Returns the query for those rows of a unit's whole range whose times lie in a part of it. */
  Query query(Series anchor, List<Select> columns, Range whole, Range part) {
    if (grid == null) {
      // A table's row exists even where all the selected fields are null.
      List<Select> all = new ArrayList<>(columns);
      if (columns.isEmpty() || !columns.get(0).series().equals(anchor)) {
        all.add(Select.of(anchor));
      }
      return Query.select(all).where(Condition.timeBetween(part.from(), part.to()));
    }
    Query select =
        columns.isEmpty()
            ? Query.select(
                aggregate == null ? Select.of(anchor) : Select.of(Aggregate.COUNT, anchor))
            : Query.select(columns).fill(fill.fill());
    return aggregate == null
        ? select.every(grid, part.from(), part.to())
        : windows(select, whole, part);
  }

  /** A fill looks among all windows of its query, so a part is an offset and a limit. */
  private Query windows(Query select, Range whole, Range part) {
    if (whole.to() == Long.MAX_VALUE) {
      throw SourceOptions.invalid(
          "No window can hold a point at the last time there is; give an end");
    }
    Windows windows =
        Windows.of(whole.from(), whole.to() + 1, Objects.requireNonNull(width))
            .step(Objects.requireNonNull(step))
            .zone(zone)
            .origin(origin);
    long zero = grid().floor(whole.from());
    long first = part.from() == whole.from() ? zero : grid().ceiling(part.from());
    long last = grid().floor(part.to());
    if (last - zero < 0) {
      throw new InfillException(Kind.LIMIT, "There are over 2^63 windows; give a later start");
    }
    return select.windows(windows).offset(first - zero).limit(last - first + 1);
  }

  private TimeGrid grid() {
    return Objects.requireNonNull(grid);
  }
}
