package io.infill.fill.estimate;

/** One series as seen from a gap. Times are offsets from the gap's start. */
final class Curve {
  /** What {@link #nearest} returns if no reading is near. */
  static final long NONE = Long.MIN_VALUE;

  /** Up to this many steps, a gap asks its own series hundreds of times in each day's one block. */
  private static final int SHORT_GAP = 256;

  private final Track track;
  private final long origin;
  private final long first;
  private final long last;

  /** A reading stands for the times within half a spacing. */
  private final long near;

  /** A line is drawn between readings that are less than two spacings apart. */
  private final long bridge;

  /** The gap's own series has nothing in (0, hidden), not even in a backtest. */
  private final long hidden;

  private final boolean crowds;
  private final double startValue;
  private final double endValue;

  Curve(Track track, Gap gap, boolean own) {
    this.track = track;
    origin = gap.start();
    first = gap.earliest() - origin;
    last = gap.latest() - origin;
    near = (long) (gap.spacing() / 2);
    bridge = (long) Math.ceil(2 * gap.spacing());
    crowds = own && gap.steps() <= SHORT_GAP;
    hidden = own ? gap.length() : 0;
    startValue = own ? track.number(gap.startBits()) : Double.NaN;
    endValue = own ? track.number(gap.endBits()) : Double.NaN;
  }

  /** Returns the value at a time, or NaN if no reading is close enough to tell. */
  double at(long time) {
    if (!find(time)) {
      return Double.NaN;
    }
    Track found = track;
    if (found.back == 0) {
      return found.before;
    }
    long apart = found.back + found.ahead;
    if (apart < bridge) {
      return found.before + (found.after - found.before) * (double) found.back / (double) apart;
    }
    if (found.back <= found.ahead) {
      return found.back <= near ? found.before : Double.NaN;
    }
    return found.ahead <= near ? found.after : Double.NaN;
  }

  /** Returns the time of the nearest reading, the earlier on a tie, if it is near and a number. */
  long nearest(long time) {
    if (!find(time)) {
      return NONE;
    }
    boolean earlier = track.back <= track.ahead;
    if ((earlier ? track.back : track.ahead) > near
        || Double.isNaN(earlier ? track.before : track.after)) {
      return NONE;
    }
    return earlier ? time - track.back : time + track.ahead;
  }

  private boolean find(long time) {
    if (time < first || time > last) {
      return false;
    }
    if (time > 0 && time < hidden) {
      track.back = time;
      track.before = startValue;
      track.ahead = hidden - time;
      track.after = endValue;
    } else {
      track.find(origin + time, bridge, crowds);
    }
    return true;
  }
}
