package io.infill.fill.window;

import io.infill.fill.Aggregate;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.tsfile.io.SortedLongs;
import io.infill.tsfile.value.Statistics;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The aggregates that statistics can answer. A piece wholly inside a span is not decoded. */
public final class StatisticsFold implements Fold {
  private static final Set<Aggregate> OF_FIRST = Set.of(Aggregate.FIRST_VALUE, Aggregate.MIN_TIME);
  private static final Set<Aggregate> OF_LAST = Set.of(Aggregate.LAST_VALUE, Aggregate.MAX_TIME);

  private final PointSource source;
  private final Aggregate[] aggregates;
  private final WindowTally totals;
  private final boolean endsOnly;
  private @Nullable PointScan scan;
  private long limit;

  /** Whether points have been consumed since the last seek, and the time of the last one. */
  private boolean moved;

  private long consumed;
  private int usualCount = 1;

  /** With {@code oneSpan}, aggregates of the first and last point alone are searched for. */
  public StatisticsFold(PointSource source, List<Aggregate> aggregates, boolean oneSpan) {
    this.source = source;
    this.aggregates = aggregates.toArray(Aggregate[]::new);
    totals = new WindowTally(source.series().type(), aggregates);
    endsOnly =
        oneSpan
            && aggregates.stream()
                .allMatch(each -> OF_FIRST.contains(each) || OF_LAST.contains(each));
  }

  WindowTally totals() {
    return totals;
  }

  @Override
  public void open(long from, long lastFrom, long to) {
    limit = to;
    moved = false;
    if (!endsOnly) {
      scan = scan == null ? new PointScan(source, false) : scan;
      scan.seek(from, to);
    }
  }

  @Override
  public boolean compute(long from, long to, boolean leftOpen) {
    totals.clear();
    if (scan == null) {
      return searchEnds(from, to);
    }
    if (moved && consumed >= from) {
      rewind(scan, from);
    }
    while (scan.hasPiece()) {
      Statistics summary = scan.summary;
      if (summary == null ? !takePoints(scan, from, to) : !takeSummary(scan, summary, from, to)) {
        break;
      }
    }
    return !totals.isEmpty();
  }

  private boolean searchEnds(long from, long to) {
    List<Aggregate> wanted = List.of(aggregates);
    Point first = wanted.stream().anyMatch(OF_FIRST::contains) ? source.first(from, to) : null;
    Point last = wanted.stream().anyMatch(OF_LAST::contains) ? source.last(from, to) : null;
    totals.add(first);
    totals.add(last);
    return !totals.isEmpty();
  }

  /** Goes back for a span that overlaps the one before. */
  private void rewind(PointScan open, long from) {
    if (open.arrival < open.end && open.points.times[open.arrival] < from) {
      open.start = SortedLongs.floor(open.points.times, open.arrival, open.end, from - 1) + 1;
      consumed = open.points.times[open.start - 1];
    } else {
      open(from, limit, limit);
    }
  }

  /** Returns whether the span may go on past the piece. */
  private boolean takeSummary(PointScan open, Statistics summary, long from, long to) {
    if (summary.firstTime() > to) {
      return false;
    }
    boolean inside = summary.firstTime() >= from && summary.lastTime() <= to;
    if (!inside && summary.lastTime() >= from) {
      open.split();
      return true;
    }
    if (inside) {
      totals.add(summary);
    }
    open.summary = null;
    moved = true;
    consumed = summary.lastTime();
    return consumed < to;
  }

  private boolean takePoints(PointScan open, long from, long to) {
    long[] times = open.points.times;
    int first = open.start;
    if (times[first] < from) {
      first = SortedLongs.floor(times, first, open.end, from - 1) + 1;
    }
    // On regular data a window holds as many points as the one before.
    int end = first + usualCount;
    if (end >= open.end || times[end] <= to || times[end - 1] > to) {
      end = SortedLongs.floor(times, first, open.end, to) + 1;
      usualCount = end > first && end < open.end && totals.isEmpty() ? end - first : usualCount;
    }
    if (end > open.start) {
      totals.add(open.points, first, end);
      moved = true;
      consumed = times[end - 1];
      open.start = end;
    }
    return end == open.end && consumed < to;
  }

  @Override
  public void write(Known known, int entry) {
    for (int column = 0; column < aggregates.length; column++) {
      Aggregate aggregate = aggregates[column];
      if (known.texts[column].length == 0) {
        known.values[column][entry] = totals.bits(aggregate);
      } else {
        known.texts[column][entry] = text(aggregate == Aggregate.FIRST_VALUE);
      }
    }
  }

  private byte[] text(boolean first) {
    byte[] text = totals.text(first);
    if (text != null) {
      return text;
    }
    long time = totals.bits(first ? Aggregate.MIN_TIME : Aggregate.MAX_TIME);
    return Objects.requireNonNull(source.last(time, time)).text();
  }

  @Override
  public OptionalLong nextContent(long from) {
    if (scan == null || !scan.hasPiece()) {
      return OptionalLong.empty();
    }
    Statistics summary = scan.summary;
    return OptionalLong.of(summary != null ? summary.firstTime() : scan.points.times[scan.start]);
  }

  @Override
  public OptionalLong lastContent(long from, long to) {
    Point point = source.last(from, to);
    return point == null ? OptionalLong.empty() : OptionalLong.of(point.time());
  }

  @Override
  public void release() {
    if (scan != null) {
      scan.close();
    }
    scan = null;
  }
}
