package io.infill.files.survey;

import static java.time.ZoneOffset.UTC;

import io.infill.files.options.ReadOptions.ClockChange;
import io.infill.files.source.SourceFile;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import org.jspecify.annotations.Nullable;

/** Turns a zone's local times into instants, and never guesses at a clock change. */
final class LocalClock {
  private final ZoneId zone;
  private final ZoneRules rules;
  private final @Nullable ClockChange rule;
  private final SourceFile source;
  // One offset holds for the local seconds in [from, to).
  private long from;
  private long to;
  private int offset;

  LocalClock(ZoneId zone, @Nullable ClockChange rule, SourceFile source) {
    this.zone = zone;
    this.rules = zone.getRules();
    this.rule = rule;
    this.source = source;
  }

  long epochSecond(long localSecond, int nano, long line, Trail trail) {
    int seconds = offset;
    if (localSecond < from || localSecond >= to) {
      LocalDateTime local = LocalDateTime.ofEpochSecond(localSecond, nano, UTC);
      ZoneOffsetTransition change = rules.getTransition(local);
      seconds =
          change == null ? remember(local) : settle(change, local, line, trail).getTotalSeconds();
    }
    trail.hasLocal = true;
    trail.localSecond = localSecond;
    trail.localNano = nano;
    return localSecond - seconds;
  }

  private int remember(LocalDateTime local) {
    ZoneOffset found = rules.getOffset(local);
    Instant instant = local.toInstant(found);
    ZoneOffsetTransition last = rules.previousTransition(instant.plusNanos(1));
    ZoneOffsetTransition next = rules.nextTransition(instant);
    from = last == null ? Long.MIN_VALUE : Math.max(before(last), after(last));
    to = next == null ? Long.MAX_VALUE : Math.min(before(next), after(next));
    offset = found.getTotalSeconds();
    return offset;
  }

  private ZoneOffset settle(
      ZoneOffsetTransition change, LocalDateTime local, long line, Trail trail) {
    if (rule == null) {
      throw source.refusal(
          ("line %s: %s %s in %s, because of a clock change; give --clock-change earlier, later or"
                  + " ordered, or a fixed --zone such as UTC or %s if the clock kept one offset")
              .formatted(
                  line,
                  local,
                  change.isGap() ? "does not exist" : "occurs twice",
                  zone,
                  rules.getStandardOffset(change.getInstant())));
    }
    boolean isLater =
        rule == ClockChange.ORDERED
            ? change.isGap() || isSecondTime(change, local, trail)
            : rule == ClockChange.LATER;
    return isLater == change.isGap() ? change.getOffsetBefore() : change.getOffsetAfter();
  }

  /** The rows pass through a repeated hour twice; the turn is where they stop advancing. */
  private static boolean isSecondTime(
      ZoneOffsetTransition change, LocalDateTime local, Trail trail) {
    boolean isInside =
        trail.hasLocal && trail.localSecond >= after(change) && trail.localSecond < before(change);
    if (isInside) {
      int step =
          local.compareTo(LocalDateTime.ofEpochSecond(trail.localSecond, trail.localNano, UTC));
      trail.hasTurned |= trail.isDescending ? step >= 0 : step <= 0;
    } else {
      trail.isDescending = trail.hasLocal && trail.localSecond >= before(change);
      trail.hasTurned = false;
    }
    return trail.hasTurned != trail.isDescending;
  }

  private static long before(ZoneOffsetTransition change) {
    return change.getDateTimeBefore().toEpochSecond(UTC);
  }

  private static long after(ZoneOffsetTransition change) {
    return change.getDateTimeAfter().toEpochSecond(UTC);
  }

  /** Returns the first of the local seconds for which the last sure offset holds. */
  long from() {
    return from;
  }

  /** Returns the second after those. */
  long to() {
    return to;
  }
}
