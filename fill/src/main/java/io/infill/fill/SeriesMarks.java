package io.infill.fill;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.fill.error.Refusals;
import io.infill.fill.mark.MarkLists;
import io.infill.fill.mark.MarkNote.Act;
import io.infill.fill.mark.MarkNote.Kind;
import io.infill.fill.mark.MarkStatements;
import io.infill.fill.mark.MarkWrite;
import io.infill.fill.mark.Marking;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Planned;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.rule.Lowering;
import io.infill.fill.run.Context;
import io.infill.fill.run.Runner;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Marks readings as bad and series as switched off, as SQL's MARK does. The series may be paths or
 * the fields of a table. Each call is atomic, of any size, and as durable as a write. Safe for many
 * threads.
 *
 * <pre>{@code
 * SeriesMarks marks = new SeriesMarks(db);
 * marks.markBad(List.of(temp), Condition.value(temp, Comparison.LESS, -100), "sensor fault");
 * marks.unmark(List.of(temp), Condition.always());
 * }</pre>
 */
public final class SeriesMarks {
  private static final TimeBounds ALWAYS = TimeBounds.between(Long.MIN_VALUE, Long.MAX_VALUE);

  private final Runner runner;

  /** Makes one, which holds nothing that needs closing. */
  public SeriesMarks(Database database) {
    runner = Runner.unlimited(database);
  }

  /**
   * Sets aside the points that meet a condition, and returns how many. Every query then behaves as
   * if they had never been written.
   */
  public long markBad(List<Series> series, Condition where, @Nullable String reason) {
    return apply(
        new Act(Kind.BAD, reason, null),
        write ->
            MarkStatements.setAside(
                write,
                distinct(series),
                (device, points) -> Plan.ScanSeries.of(points.where(where))));
  }

  /** Says that some series have no value from a time until their next points. */
  public void markOff(List<Series> series, long time, @Nullable String reason) {
    apply(
        new Act(Kind.OFF, reason, null),
        write -> distinct(series).forEach(each -> Marking.off(write, each, new long[] {time})));
  }

  /**
   * Takes back the marks at some times, and returns how many points it restored. One that has been
   * written over stays as it is.
   */
  public long unmark(List<Series> series, Condition times) {
    if (!times.isTimeOnly()) {
      throw Refusals.invalid("Unmarking takes conditions on the time only");
    }
    return apply(
        new Act(Kind.UNMARK, null, null),
        write ->
            distinct(series).forEach(each -> Marking.undo(write, each, times.clause.ranges())));
  }

  /** Lists the points that are set aside, in the columns of SHOW BAD on paths. */
  public Rows bad(List<Series> series) {
    return start(MarkLists.bad(distinct(series), ALWAYS));
  }

  /** Lists the statements and calls that took effect, in the columns of SHOW MARKS. */
  public Rows history(List<Series> series) {
    return start(MarkLists.record(distinct(series), ALWAYS));
  }

  private static List<Series> distinct(List<Series> series) {
    return series.stream().distinct().toList();
  }

  private long apply(Act act, Consumer<MarkWrite> plan) {
    try (Context context = new Context(runner, ZoneOffset.UTC, null)) {
      return MarkWrite.apply(context, act, plan);
    }
  }

  private Rows start(Planned query) {
    Context context = new Context(runner, ZoneOffset.UTC, null);
    return context.result(() -> Lowering.start(context, query));
  }
}
