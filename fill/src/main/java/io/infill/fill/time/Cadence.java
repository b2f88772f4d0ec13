package io.infill.fill.time;

/**
 * How often a series reports. A gap lies between consecutive points more than 1.5 steps apart.
 *
 * @param step the ticks after which the next point is due
 * @param spacing the usual distance between points; less than the step if they come at random
 */
public record Cadence(long step, long spacing) {
  /** That of a series which is sent on change. It has no gaps, and is never silent. */
  public static final Cadence ON_CHANGE = every(Long.MAX_VALUE);

  private static final int STEPS_OF_SILENCE = 3;

  /** Returns the cadence of a series that keeps to a beat. */
  public static Cadence every(long step) {
    return new Cadence(step, step);
  }

  /** Returns whether it keeps to a beat, and does not report whenever something happens. */
  public boolean isRegular() {
    return step == spacing;
  }

  /** Returns whether no reading is ever due. */
  public boolean isOnChange() {
    return step == Long.MAX_VALUE;
  }

  /** Returns whether more than three steps lie between a last point and a later time. */
  public boolean isSilent(long last, long time) {
    return step <= Long.MAX_VALUE / STEPS_OF_SILENCE
        && Long.compareUnsigned(time - last, STEPS_OF_SILENCE * step) > 0;
  }

  /** Returns the longest distance that is no gap. */
  public long tolerance() {
    return step + Math.min(step / 2, Long.MAX_VALUE - step);
  }

  /** Returns whether there is a gap between a point and the next. */
  public boolean isGap(long point, long next) {
    return next > point && !isOnChange() && Long.compareUnsigned(next - point, tolerance()) > 0;
  }
}
