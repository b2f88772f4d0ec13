package io.infill.fill.request;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import java.util.OptionalDouble;

/** A test of a point against the others of its series, at any time. */
public sealed interface Suspicion {
  /** Returns the name of its function. */
  String name();

  /** All points but the first of a run of equal values that lasts at least some ticks. */
  record Stuck(long length) implements Suspicion {
    public Stuck {
      Refusals.notNegative(length, "length of a run");
    }

    @Override
    public String name() {
      return "stuck";
    }
  }

  /**
   * The points further than a size from the median of themselves and up to three on each side.
   *
   * @param size if left out, it is learned from the changes nearby
   */
  record Spike(OptionalDouble size) implements Suspicion {
    /** Refuses what is no number, and a size below 0. */
    public static Spike of(DataType type, OptionalDouble size) {
      if (!type.isNumeric()) {
        throw Refusals.mismatch("spike() needs a numeric series, but this one is " + type);
      } else if (!(size.orElse(0) >= 0)) {
        throw Refusals.invalid("The size of a spike must be 0 or more, but is " + size.orElse(0));
      }
      return new Spike(size);
    }

    @Override
    public String name() {
      return "spike";
    }
  }
}
