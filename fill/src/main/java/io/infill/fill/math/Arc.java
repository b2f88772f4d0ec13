package io.infill.fill.math;

import io.infill.engine.DataType;

/** Arithmetic on a circle whose full turn is some positive number. */
public final class Arc {
  /** The usual turn. */
  public static final double DEGREES = 360;

  /** A smaller share of a turn, or of a unit vector, is 0 but for rounding. */
  private static final double ROUNDING = 1e-14;

  private Arc() {}

  /** Returns whether a numeric type holds every place on the circle. */
  public static boolean fits(DataType type, double turn) {
    return switch (type) {
      case INT32 -> turn <= 0x1p31;
      case INT64 -> turn < 0x1p63;
      case FLOAT -> turn <= Float.MAX_VALUE;
      default -> true;
    };
  }

  /** Returns the bits of the place at t on the shorter arc between two points, in [0, turn). */
  public static long at(DataType type, double turn, long t0, long v0, long t1, long v1, long t) {
    if (!Numbers.isReal(type) && turn == Math.rint(turn)) {
      return ofIntegers((long) turn, t0, v0, t1, v1, t);
    }
    double from = wrap(Numbers.toDouble(type, v0), turn);
    double step = shorter(from, Numbers.toDouble(type, v1), turn);
    double place = move(from, Line.at(t0, 0, t1, step, t), turn);
    if (type == DataType.FLOAT) {
      return Float.floatToRawIntBits((float) place >= turn ? 0 : (float) place);
    }
    return type == DataType.DOUBLE ? Double.doubleToRawLongBits(place) : (long) place;
  }

  private static long ofIntegers(long turn, long t0, long v0, long t1, long v1, long t) {
    long from = Math.floorMod(v0, turn);
    long up = Math.floorMod(Math.floorMod(v1, turn) - from, turn);
    long moved = Line.at(DataType.INT64, t0, 0, t1, up <= turn / 2 ? up : up - turn, t);
    return Math.floorMod(moved > 0 ? from - turn + moved : from + moved, turn);
  }

  /** Returns the angle of a place in radians, measured from another. */
  public static double radians(double from, double place, double turn) {
    return shorter(from, place, turn) / turn * (2 * Math.PI);
  }

  /** Returns whether so many unit vectors, whose sum is given, have a mean direction. */
  public static boolean hasDirection(double cosines, double sines, long count) {
    double length = Math.hypot(cosines, sines);
    return Double.isNaN(length) || length > ROUNDING * (double) count;
  }

  /** Returns that direction, if their angles were measured from a place. */
  public static double direction(double from, double cosines, double sines, double turn) {
    return move(from, Math.atan2(sines, cosines) / (2 * Math.PI) * turn, turn);
  }

  /** Returns the place some way on. Halfway from 350 to 10 is 0, never 359.99999999999994. */
  private static double move(double from, double way, double turn) {
    double place = wrap(from + way, turn);
    return way != 0 && Math.min(place, turn - place) < ROUNDING * turn ? 0 : place;
  }

  /** Returns the shorter way from one place to another: upward on a tie. */
  public static double shorter(double from, double to, double turn) {
    double step = wrap(to, turn) - wrap(from, turn);
    return step > turn / 2 ? step - turn : step <= -turn / 2 ? step + turn : step;
  }

  /** Returns the same place in [0, turn); NaN unless it is finite. */
  public static double wrap(double place, double turn) {
    double rest = place >= 0 && place < turn ? place : place % turn;
    double wrapped = rest < 0 ? rest + turn : rest + 0.0;
    return wrapped == turn ? 0 : wrapped;
  }
}
