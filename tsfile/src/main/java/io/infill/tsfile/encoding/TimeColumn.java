package io.infill.tsfile.encoding;

import io.infill.tsfile.value.Neighbours;

/** Reads ascending times in place, in any of their encodings. Offsets count from the first. */
public final class TimeColumn {
  static final int EVEN = 0;
  public static final int OFFSETS = 1;
  static final int TICKS = 2;

  /** One time, which takes no bytes. */
  static final int SINGLE = 3;

  private TimeColumn() {}

  /**
   * Returns the index of the latest time at or before one that is not before the first. That
   * becomes the previous time, and the one after it, if there is one, the next.
   */
  public static int locate(
      byte[] bytes, int at, int encoding, int count, long first, long time, Neighbours out) {
    return switch (encoding) {
      case EVEN -> EvenTimes.locate(bytes, at, count, first, time, out);
      case OFFSETS -> OffsetTimes.locate(bytes, at, count, first, time, out);
      case TICKS -> TickTimes.locate(bytes, at, first, time, out);
      default -> {
        out.previousTime = first;
        yield 0;
      }
    };
  }

  public static long offset(byte[] bytes, int at, int encoding, int count, int index) {
    return switch (encoding) {
      case EVEN -> EvenTimes.offset(bytes, at, count, index);
      case OFFSETS -> OffsetTimes.offset(bytes, at, count, index);
      case TICKS -> TickTimes.offset(bytes, at, count, index);
      default -> 0;
    };
  }

  /** Needs an array of {@link Packed#capacity} elements. */
  public static void decode(
      byte[] bytes, int at, int encoding, int count, long first, long[] into) {
    switch (encoding) {
      case EVEN -> EvenTimes.decode(bytes, at, count, first, into);
      case OFFSETS -> OffsetTimes.decode(bytes, at, count, first, into);
      case TICKS -> TickTimes.decode(bytes, at, count, first, into);
      default -> into[0] = first;
    }
  }

  public static String describe(byte[] bytes, int at, int encoding) {
    return switch (encoding) {
      case EVEN -> EvenTimes.describe(bytes, at);
      case OFFSETS -> OffsetTimes.describe(bytes, at);
      case TICKS -> TickTimes.describe(bytes, at);
      default -> "single";
    };
  }
}
