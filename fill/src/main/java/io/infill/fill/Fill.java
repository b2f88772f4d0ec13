package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.PathPattern;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.request.CalendarReach;
import io.infill.fill.request.Front;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.time.Steps;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an empty cell gets; immutable. A value that exists is never replaced.
 *
 * <p>Ranges are in ticks and include both ends. With no range, a fill at instants looks as far as
 * the setting {@code default_fill_interval}, and any other fill looks anywhere inside its query's
 * time range. A range that is given also reaches outside the query's.
 */
public final class Fill extends Front<Policies> {
  /** The range that reaches any distance. */
  public static final long UNBOUNDED = -1;

  private static final Fill NONE = new Fill(Policy.NONE);
  private static final Fill PREVIOUS = new Fill(Policy.of(Method.PREVIOUS));
  private static final Fill UNTIL_LAST = new Fill(Policy.of(Method.PREVIOUS_UNTIL_LAST));
  private static final Fill NEXT = new Fill(Policy.of(Method.NEXT));
  private static final Fill NEAREST = new Fill(Policy.of(Method.NEAREST));
  private static final Fill LINEAR = new Fill(Policy.of(Method.LINEAR));
  private static final Fill CIRCULAR = new Fill(Policy.of(Method.CIRCULAR));
  private static final Fill ESTIMATE = new Fill(Policy.of(Method.ESTIMATE));

  final Policies policies;
  final Policy policy;

  private Fill(Policy policy) {
    this(policy, null, null);
  }

  private Fill(
      Policy policy, @Nullable Map<DataType, Policies> byType, @Nullable CalendarReach calendar) {
    super(new Policies(policy, byType, calendar));
    this.policy = policy;
    policies = Fronts.inner(this);
  }

  /** Returns the method that SQL calls by a name, such as {@code linear}, in any letter case. */
  public static Fill named(String method) {
    return new Fill(
        Policy.of(
            Method.named(method)
                .filter(each -> each != Method.CONSTANT)
                .orElseThrow(() -> invalid("There is no fill method called '" + method + "'"))));
  }

  /** Leaves empty cells empty. */
  public static Fill none() {
    return NONE;
  }

  /** Takes the latest earlier value. */
  public static Fill previous() {
    return PREVIOUS;
  }

  /** Takes the latest value at most this far back. */
  public static Fill previous(long before) {
    return new Fill(PREVIOUS.policy.within(before, 0));
  }

  /** Takes the latest earlier value, but only if a later one exists. */
  public static Fill previousUntilLast() {
    return UNTIL_LAST;
  }

  /** Takes the latest value at most this far back, but only if a later one exists. */
  public static Fill previousUntilLast(long before) {
    return new Fill(UNTIL_LAST.policy.within(before, 0));
  }

  /** Takes the earliest later value. */
  public static Fill next() {
    return NEXT;
  }

  /** Takes the earliest value at most this far ahead. */
  public static Fill next(long after) {
    return new Fill(NEXT.policy.within(0, after));
  }

  /** Takes the closer neighbour; the earlier on a tie. */
  public static Fill nearest() {
    return NEAREST;
  }

  /** Takes the closer neighbour if it is at most this far away. */
  public static Fill nearest(long within) {
    return new Fill(NEAREST.policy.within(within, within));
  }

  /** Takes the line between the neighbours. Only numbers and timestamps are filled. */
  public static Fill linear() {
    return LINEAR;
  }

  /** Takes the line between the neighbours, if they are at most this far back and ahead. */
  public static Fill linear(long before, long after) {
    return new Fill(LINEAR.policy.within(before, after));
  }

  /**
   * Takes the line along the shorter arc of a circle, upward on a tie, in [0, 360). Only numbers
   * are filled. See {@link #turn}.
   */
  public static Fill circular() {
    return CIRCULAR;
  }

  /** Takes that arc, if the neighbours are at most this far back and ahead. */
  public static Fill circular(long before, long after) {
    return new Fill(CIRCULAR.policy.within(before, after));
  }

  /**
   * Takes the line between the neighbours, bent by what the series did at the same hours of other
   * days and weeks, by its slope on each side and by the device's other sensors, as far as these
   * helped in trials nearby. It reads up to 28 days on each side of a gap, whatever the range of
   * the query. Only numbers are filled, and integers are rounded to the nearest. {@link Select#low}
   * and {@link Select#high} say how sure it is.
   */
  public static Fill estimate() {
    return ESTIMATE;
  }

  /** Fills text, and the numeric types that hold this integer. */
  public static Fill constant(long value) {
    return new Fill(Policy.constant(value));
  }

  /** Fills FLOAT, DOUBLE and text. */
  public static Fill constant(double value) {
    return new Fill(Policy.constant(value));
  }

  /** Fills BOOLEAN and text. */
  public static Fill constant(boolean value) {
    return new Fill(Policy.constant(value));
  }

  /** Fills text, and DATE if it is a date such as 2024-01-31. */
  public static Fill constant(String value) {
    return new Fill(Policy.constant(value));
  }

  /** Fills BLOB, and text with the bytes in hex. */
  public static Fill blob(byte[] value) {
    return new Fill(Policy.constant(value));
  }

  /** Fills with a number as written, such as {@code 7}, {@code 2.50} or {@code NaN}. */
  public static Fill number(String literal) {
    return new Fill(Policy.number(literal));
  }

  /**
   * Fills each type in its own way. A type that is left out gets {@link #previous()} at instants
   * and no fill elsewhere. Refuses a line for BOOLEAN or text.
   */
  public static Fill byType(Map<DataType, Fill> fills) {
    Map<DataType, Policies> checked = new EnumMap<>(DataType.class);
    fills.forEach(
        (type, fill) -> {
          if (fill.policies.byType() != null) {
            throw invalid("A fill by type cannot hold another");
          }
          if (fill.policy.method().bridges() && !type.isNumeric() && !fill.policy.suits(type)) {
            throw invalid(fill.policy.method() + " fill needs a numeric type, not " + type);
          }
          checked.put(type, fill.policies);
        });
    return new Fill(Policy.NONE, checked, null);
  }

  /**
   * Makes a line, an arc or an estimate fill nothing between neighbours that lie further apart than
   * this.
   */
  public Fill maxGap(long ticks) {
    return with(policy.maxGap(ticks));
  }

  /**
   * Sets how far back and ahead a neighbour may lie. A method that looks one way ignores the other.
   */
  public Fill within(long before, long after) {
    return with(policy.within(before, after));
  }

  /** Sets the size of a full circle for {@link #circular()}, in place of 360. */
  public Fill turn(double size) {
    return with(policy.turn(size));
  }

  /** Gives {@link #estimate} another cycle than 24 hours, such as a shift; it reads 28 a side. */
  public Fill period(long ticks) {
    return with(policy.period(ticks));
  }

  /**
   * Makes {@link #estimate} also learn from the sensor of the same name in other devices: those
   * with the same parent, or of the same table. It takes the ones that track the series best.
   */
  public Fill peers() {
    return with(policy.peers(new Policy.Peers(null, List.of())));
  }

  /** Takes the peers from the devices that match a pattern, such as {@code root.plant.*.pump}. */
  public Fill peers(String devices) {
    return with(policy.peers(new Policy.Peers(PathPattern.parse(devices).toString(), List.of())));
  }

  /** Takes the peers from the devices of the same table that have the same values of some tags. */
  public Fill peersBy(String... tags) {
    return with(policy.peers(new Policy.Peers(null, List.of(tags))));
  }

  /** Makes {@link #estimate} also fill this far past the last point, with a band that widens. */
  public Fill ahead(long ticks) {
    return with(policy.ahead(ticks));
  }

  /** Makes {@link #estimate} use no other sensor of the device. */
  public Fill alone() {
    return with(policy.alone());
  }

  /**
   * Gives the lengths that stand for the ranges and the longest gap in windows that follow a
   * calendar, so that a month reaches the month before. A null leaves that one in ticks.
   */
  public Fill inCalendarWindows(
      @Nullable Step before, @Nullable Step after, @Nullable Step maxGap) {
    if (!policy.usesNeighbours() || (maxGap != null && !policy.method().bridges())) {
      throw invalid("This fill has no such range for a calendar to measure");
    }
    return new Fill(
        policy, null, new CalendarReach(onCalendar(before), onCalendar(after), onCalendar(maxGap)));
  }

  private Fill with(Policy changed) {
    return new Fill(changed, null, policies.calendar());
  }

  private static @Nullable Step onCalendar(@Nullable Step length) {
    return length == null || Steps.isFixed(length)
        ? null
        : Steps.requirePositive(length, "fill range");
  }
}
