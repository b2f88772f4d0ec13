package io.infill.fill.read;

import io.infill.fill.math.Numbers;
import io.infill.fill.vector.Vector;

/**
 * Follows a run only until it is long enough, and remembers it, so each point is read about once.
 */
final class StuckJudge implements PointJudge {
  private final PointSource source;
  private final long length;
  private final Surroundings near;

  // What is known of the latest run: all of it, or else enough.
  private long first = 1;
  private long last;

  StuckJudge(PointSource source, long length) {
    this.source = source;
    this.length = length;
    near = new Surroundings(source, 1);
  }

  @Override
  public boolean holds(long time) {
    int index = near.find(time);
    if (index <= 0 || !near.values().same(index - 1, near.values(), index)) {
      return false;
    } else if (time < first || time > last) {
      measure(index);
    }
    return isLong();
  }

  private boolean isLong() {
    return Numbers.atMost(length, last - first);
  }

  private void measure(int index) {
    Vector values = near.values();
    int low = index;
    int high = index;
    while (low > 0 && values.same(low - 1, values, index)) {
      low--;
    }
    while (high + 1 < near.size() && values.same(high + 1, values, index)) {
      high++;
    }
    boolean isKnown = first <= last && near.time(low) <= last && near.time(high) >= first;
    first = isKnown ? Math.min(first, near.time(low)) : near.time(low);
    last = isKnown ? Math.max(last, near.time(high)) : near.time(high);
    if (low == 0 && !isLong()) {
      follow(true, values.cell(index));
    }
    if (high + 1 == near.size() && !isLong()) {
      follow(false, values.cell(index));
    }
  }

  private void follow(boolean backward, Vector value) {
    PointScan scan = new PointScan(source, backward);
    scan.seek(backward ? Long.MIN_VALUE : last, backward ? first : Long.MAX_VALUE);
    Vector other = Vector.allocate(value.type(), 1);
    while (!isLong() && scan.hasPoints()) {
      long time = scan.points.times[scan.start];
      Surroundings.take(scan, other, 0);
      if (!other.same(0, value, 0)) {
        break;
      }
      first = Math.min(first, time);
      last = Math.max(last, time);
    }
    scan.close();
  }
}
