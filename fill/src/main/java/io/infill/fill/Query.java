package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.notNegative;

import io.infill.engine.Series;
import io.infill.fill.error.Refusals;
import io.infill.fill.request.Front;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.silence.Inquiry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What to read. Each method returns a changed copy, so a query can be kept and run many times.
 *
 * <p>Series alone give a row for each time at which one of them has a point, and aggregates alone
 * give one row without a time. {@link #at}, {@link #every}, {@link #windows} or {@link
 * #interpolate} chooses other rows. The fill comes before the order, the offset and the limit, so
 * none of them changes a cell; on instants and windows, skipped rows cost nothing.
 */
public final class Query extends Front<Request> {
  final boolean counted;
  final @Nullable Duration timeout;
  final @Nullable BooleanSupplier cancelled;

  private Query(
      Request request,
      boolean counted,
      @Nullable Duration timeout,
      @Nullable BooleanSupplier cancelled) {
    super(request);
    this.counted = counted;
    this.timeout = timeout;
    this.cancelled = cancelled;
  }

  /** Selects the values of some series. */
  public static Query select(Series... series) {
    return select(Arrays.stream(series).map(Select::of).toList());
  }

  /** Selects columns: all aggregates, or none. */
  public static Query select(Select... columns) {
    return select(List.of(columns));
  }

  /** Selects columns: all aggregates, or none. With no column there is no stored row. */
  public static Query select(List<Select> columns) {
    List<Selection> selections = new ArrayList<>(columns.size());
    for (Select column : columns) {
      selections.add(column.selection);
      if ((column.selection.measure() == null) != (selections.get(0).measure() == null)) {
        throw invalid(
            "Aggregates and plain series cannot be selected together, as %s and %s are"
                .formatted(columns.get(0).column().name(), column.column().name()));
      }
    }
    return new Query(Request.of(List.copyOf(selections)), false, null, null);
  }

  /**
   * Lists, series by series, each pair of consecutive points more than some ticks apart, as
   * Timeseries (TEXT), Start and End (TIMESTAMP). Both points must meet the condition.
   */
  public static Query gaps(List<Series> series, long longerThan) {
    return asking(series, new Inquiry.Gaps(OptionalLong.of(notNegative(longerThan, "gap length"))));
  }

  /** Does the same for points more than 1.5 of their series' {@linkplain #steps steps} apart. */
  public static Query gaps(List<Series> series) {
    return asking(series, new Inquiry.Gaps(OptionalLong.empty()));
  }

  /**
   * Lists the series that at a time had sent nothing for more than three {@linkplain #steps steps},
   * as Timeseries (TEXT) and last_time (TIMESTAMP). One that had not begun is not listed.
   */
  public static Query silent(List<Series> series, long at) {
    return asking(series, new Inquiry.Silent(OptionalLong.of(at), OptionalLong.empty()));
  }

  /** Does the same for a silence of more than some ticks. */
  public static Query silent(List<Series> series, long at, long longerThan) {
    OptionalLong length = OptionalLong.of(notNegative(longerThan, "gap length"));
    return asking(series, new Inquiry.Silent(OptionalLong.of(at), length));
  }

  /**
   * Lists how often each series should report, as Timeseries (TEXT), step (TEXT), seconds (DOUBLE)
   * and declared (BOOLEAN). The property {@code attribute.step} declares it, as a duration such as
   * {@code 1m} or as {@code none}, and so does a table's step. Otherwise it is learned, which takes
   * three points.
   */
  public static Query steps(List<Series> series) {
    return asking(series, new Inquiry.StepInUse());
  }

  private static Query asking(List<Series> series, Inquiry inquiry) {
    return select(series.stream().map(Select::of).toList()).shaped(inquiry);
  }

  /** Gives a row for each distinct instant, in time order. Neighbours come from any time. */
  public Query at(long... times) {
    return shaped(new Shape.At(sortedDistinct(times)));
  }

  /** Gives a row for each time in [from, to] at which a series has a point, as if at instants. */
  public Query atTimesOf(Series series, long from, long to) {
    return shaped(new Shape.TimesOf(series, from, to));
  }

  /** Gives a row for the instants from, from + step and so on, up to and including {@code to}. */
  public Query every(long from, long to, long step) {
    return every(TimeGrid.of(from, step), from, to);
  }

  /** Gives a row for each time of a grid in [from, to]. Neighbours come from any time. */
  public Query every(TimeGrid grid, long from, long to) {
    Refusals.requireOrdered(from, to);
    return shaped(new Shape.Every(grid.grid, from, to));
  }

  /** Gives a row of aggregates for each window. Neighbours are the results of other windows. */
  public Query windows(Windows windows) {
    return shaped(windows.shape());
  }

  /** Resamples onto a grid over the time range of the condition. It takes no other fill. */
  public Query interpolate(Interpolation interpolation) {
    return shaped(interpolation.shape());
  }

  /**
   * Uses only the points that meet a condition, as well as any given before. With instants or
   * windows it removes points, also as neighbours, and never rows.
   */
  public Query where(Condition added) {
    return with(request().where(added.clause));
  }

  /** Sets what empty cells get. */
  public Query fill(Fill policy) {
    return with(request().filled(policy.policies));
  }

  /** Gives the latest row first. */
  public Query descending() {
    return with(request().ordered(true));
  }

  /** Leaves out the first rows. */
  public Query offset(long rows) {
    return with(request().paged(notNegative(rows, "offset"), request().limit()));
  }

  /** Gives at most this many rows. Only these count against the setting {@code max_windows}. */
  public Query limit(long rows) {
    return with(request().paged(request().offset(), notNegative(rows, "limit")));
  }

  /** Counts what is read, for {@link Rows#cost}. */
  public Query counted() {
    return new Query(request(), true, timeout, cancelled);
  }

  /** Fails as TIMEOUT this long after the start, in place of the setting {@code query_timeout}. */
  public Query timeout(Duration duration) {
    if (duration.isNegative()) {
      throw invalid("The timeout must not be negative, but is " + duration);
    }
    return new Query(request(), counted, duration, cancelled);
  }

  /**
   * Fails as CANCELLED once a flag is true. It is read often, on the thread that runs the query.
   */
  public Query cancelWhen(BooleanSupplier flag) {
    return new Query(request(), counted, timeout, flag);
  }

  private Request request() {
    return Fronts.inner(this);
  }

  private static long[] sortedDistinct(long[] times) {
    long[] sorted = times.clone();
    int ascending = Math.min(1, sorted.length);
    while (ascending < sorted.length && sorted[ascending - 1] < sorted[ascending]) {
      ascending++;
    }
    if (ascending == sorted.length) {
      return sorted;
    }
    Arrays.sort(sorted);
    int count = 1;
    for (long time : sorted) {
      if (time != sorted[count - 1]) {
        sorted[count++] = time;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  private Query shaped(Shape rows) {
    List<Selection> columns = request().columns();
    if (!(request().shape() instanceof Shape.Stored)) {
      throw invalid("A query takes only one of instants, windows, an interpolation and gaps");
    }
    boolean windowed = rows instanceof Shape.Windowed;
    if (!columns.isEmpty() && windowed != (columns.get(0).measure() != null)) {
      String name = columns.get(0).column().name();
      throw invalid(
          windowed
              ? "Windows need an aggregate, such as last_value(" + name + ")"
              : "The aggregate " + name + " needs windows or a range, not instants");
    }
    return with(request().shaped(rows));
  }

  private Query with(Request changed) {
    return new Query(changed, counted, timeout, cancelled);
  }
}
