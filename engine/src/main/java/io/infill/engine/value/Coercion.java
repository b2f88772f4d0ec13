package io.infill.engine.value;

import io.infill.engine.DataType;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/**
 * Which value fits a series or column of another type, for each way in.
 *
 * <p>Every way takes a value that only changes its type's name: TEXT and STRING, INT64 and
 * TIMESTAMP, a text as a BLOB. Every way but {@link #BULK} takes a number that a wider type holds
 * exactly. None takes a number that is out of range, or drops a fraction. What lies between is each
 * way's {@link Leeway}.
 */
public enum Coercion {
  /** A {@code WriteBatch}, and so IoTDB's clients on paths: whatever loses nothing. */
  BATCH(Leeway.NARROWER, Leeway.WHOLE_NUMBERS, Leeway.RELABELLED),

  /** Rows for a table, from a query, a tablet, a file or Java; and results read into records. */
  TABLE(Leeway.NARROWER, Leeway.NEAREST_FLOAT),

  /** Line protocol, in which a number without a suffix is a DOUBLE. */
  LINE(Leeway.NARROWER, Leeway.NEAREST_FLOAT, Leeway.WHOLE_NUMBERS),

  /** SELECT INTO, which only widens, as in IoTDB. */
  INTO,

  /** Spark, whose values go into the files as they are. */
  BULK(Leeway.RELABELLED),

  /** CAST between numbers, once it has rounded a fraction. */
  CAST(Leeway.NARROWER, Leeway.NEAREST_FLOAT, Leeway.NEAREST_DOUBLE, Leeway.WHOLE_NUMBERS);

  private enum Leeway {
    /**
     * A number may go to a type that does not hold all of its own, if it is in range; a DATE too.
     */
    NARROWER,
    /** Any whole number may become an integer or a TIMESTAMP. */
    WHOLE_NUMBERS,
    /** A number may be rounded to a FLOAT. */
    NEAREST_FLOAT,
    /** An integer past 2^53 may be rounded to a DOUBLE. */
    NEAREST_DOUBLE,
    /** An INT32 and a DATE may be each other, and a BLOB that is UTF-8 a text. */
    RELABELLED
  }

  @SuppressWarnings("ImmutableEnumChecker") // Never changed.
  private final Set<Leeway> leeway;

  Coercion(Leeway... allowed) {
    leeway = EnumSet.noneOf(Leeway.class);
    Collections.addAll(leeway, allowed);
  }

  private boolean allows(Leeway wanted) {
    return leeway.contains(wanted);
  }

  /** Returns whether some values of one type fit another; {@code fits} tells which. */
  public boolean accepts(DataType from, DataType to) {
    if (from == to) {
      return true;
    } else if (from == DataType.BLOB) {
      // BULK looks at no value, so it cannot tell which BLOB is a text.
      return to.isBytes() && allows(Leeway.RELABELLED) && this != BULK;
    } else if (from == DataType.DATE) {
      return to == DataType.INT32 && (allows(Leeway.NARROWER) || allows(Leeway.RELABELLED));
    } else if (from.storage() == to.storage()) {
      return to != DataType.DATE || allows(Leeway.RELABELLED);
    } else if (this == BULK || !from.isNumeric() || !(to.isNumeric() || to == DataType.TIMESTAMP)) {
      return false;
    } else if (to == DataType.TIMESTAMP || (isReal(from) && !isReal(to))) {
      return allows(Leeway.WHOLE_NUMBERS);
    }
    return from == DataType.INT32 || to == DataType.DOUBLE || allows(Leeway.NARROWER);
  }

  /** Returns whether a text or a BLOB fits a type. */
  public boolean fits(DataType from, byte[] bytes, DataType to) {
    return accepts(from, to) && (from != DataType.BLOB || to == from || Utf8.isValid(bytes));
  }

  /** Returns whether the {@linkplain DataType bits} of a value fit a type. */
  public boolean fits(DataType from, long bits, DataType to) {
    if (!accepts(from, to)) {
      return false;
    } else if (from.storage() == to.storage()) {
      return true;
    }
    long result = convert(from, bits, to);
    if (isReal(to) && allows(to == DataType.FLOAT ? Leeway.NEAREST_FLOAT : Leeway.NEAREST_DOUBLE)) {
      return Double.isFinite(real(to, result)) || !Double.isFinite(real(from, bits));
    } else if (isReal(from) == isReal(to)) {
      return isReal(to) ? Double.compare(real(from, bits), real(to, result)) == 0 : bits == result;
    }
    long whole = isReal(from) ? result : bits;
    double real = isReal(from) ? real(from, bits) : real(to, result);
    // 2^63 narrows to the greatest long, which widens to 2^63 again.
    return real == (double) whole && (long) real == whole && real != 0x1p63;
  }

  /** Returns the bits, in another type, of a value that fits it. */
  public static long convert(DataType from, long bits, DataType to) {
    if (from.storage() == to.storage()) {
      return bits;
    }
    return switch (to) {
      case FLOAT -> Float.floatToRawIntBits(isReal(from) ? (float) real(from, bits) : (float) bits);
      case DOUBLE -> Double.doubleToRawLongBits(real(from, bits));
      case INT32 -> isReal(from) ? (int) real(from, bits) : (int) bits;
      default -> isReal(from) ? (long) real(from, bits) : bits;
    };
  }

  private static boolean isReal(DataType type) {
    return type == DataType.FLOAT || type == DataType.DOUBLE;
  }

  private static double real(DataType type, long bits) {
    return switch (type) {
      case FLOAT -> Float.intBitsToFloat((int) bits);
      case DOUBLE -> Double.longBitsToDouble(bits);
      default -> (double) bits;
    };
  }
}
