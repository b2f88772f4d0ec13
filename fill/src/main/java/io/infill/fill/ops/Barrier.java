package io.infill.fill.ops;

import io.infill.fill.ops.Policy.Choice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The times at which some values are known to be off, as a fill sees them. No fill gives a value
 * there, or takes a neighbour from across them. For one thread.
 */
public interface Barrier {
  boolean isOff(long time);

  /** Returns whether time off lies between a cell that is not off and a neighbour on one side. */
  boolean parts(long time, long neighbour, boolean ahead);

  /**
   * Returns the first time, from one on, that was marked as off; or else the last time there is.
   */
  long firstMark(long from);

  /** Decides an empty cell as a policy does, given the times of its neighbours and any barrier. */
  static Choice choose(
      @Nullable Barrier barrier,
      Policy policy,
      long time,
      boolean hasPrevious,
      long previous,
      boolean hasNext,
      long next) {
    if (barrier == null || policy.method() == Policy.Method.NONE) {
      return policy.choose(hasPrevious, time - previous, hasNext, next - time);
    } else if (barrier.isOff(time)) {
      return Choice.EMPTY;
    }
    // PREVIOUSUNTILLAST asks whether there is a later value, but takes nothing from it.
    return policy.choose(
        hasPrevious && !barrier.parts(time, previous, false),
        time - previous,
        hasNext && !(policy.method().looksAhead() && barrier.parts(time, next, true)),
        next - time);
  }

  /** Returns the barrier of a value that is computed from several. */
  static @Nullable Barrier any(List<Barrier> all) {
    if (all.size() < 2) {
      return all.isEmpty() ? null : all.get(0);
    }
    return new Barrier() {
      @Override
      public boolean isOff(long time) {
        return all.stream().anyMatch(each -> each.isOff(time));
      }

      @Override
      public boolean parts(long time, long neighbour, boolean ahead) {
        return all.stream().anyMatch(each -> each.parts(time, neighbour, ahead));
      }

      @Override
      public long firstMark(long from) {
        return all.stream().mapToLong(each -> each.firstMark(from)).min().orElseThrow();
      }
    };
  }

  /** Which ticks the window with a label holds. */
  interface Extents {
    long firstTick(long label);

    long lastTick(long label);
  }

  /** Returns the barrier between windows. A window is off if its label is. */
  static @Nullable Barrier between(Extents windows, @Nullable Barrier points) {
    return points == null
        ? null
        : new Barrier() {
          @Override
          public boolean isOff(long label) {
            return points.isOff(label);
          }

          @Override
          public boolean parts(long label, long neighbour, boolean ahead) {
            return points.parts(
                label, ahead ? windows.firstTick(neighbour) : windows.lastTick(neighbour), ahead);
          }

          @Override
          public long firstMark(long from) {
            return points.firstMark(from);
          }
        };
  }
}
