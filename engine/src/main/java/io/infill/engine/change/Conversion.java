package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Brings a column to the type of its series, where that loses nothing. */
final class Conversion {
  private Conversion() {}

  static InsertedColumn convert(InsertedColumn column, DataType given, Series series) {
    DataType from = given.storage();
    DataType to = series.type().storage();
    long[] bits = column.bits();
    byte[][] texts = column.texts();
    if (from == to) {
      if (texts != null && given == DataType.BLOB && series.type() != DataType.BLOB) {
        requireUtf8(texts, series);
      }
      return column;
    }
    if (bits == null || !given.isNumeric() || !to.isNumeric() || series.type() == DataType.DATE) {
      throw misfit(
          given, column, column.absent() == null ? 0 : column.absent().nextClearBit(0), series);
    }
    long[] converted = new long[bits.length];
    for (int row = 0; row < bits.length; row++) {
      if (column.has(row)) {
        converted[row] = cast(bits[row], from, to);
        if (!sameNumber(bits[row], from, converted[row], to)) {
          throw misfit(given, column, row, series);
        }
      }
    }
    return new InsertedColumn(converted, null, column.absent());
  }

  private static long cast(long bits, DataType from, DataType to) {
    return switch (to) {
      case FLOAT -> Float.floatToRawIntBits((float) real(bits, from));
      case DOUBLE -> Double.doubleToRawLongBits(real(bits, from));
      case INT32 -> isInteger(from) ? (int) bits : (int) real(bits, from);
      default -> isInteger(from) ? bits : (long) real(bits, from);
    };
  }

  private static boolean sameNumber(long a, DataType typeOfA, long b, DataType typeOfB) {
    if (isInteger(typeOfA) && isInteger(typeOfB)) {
      return a == b;
    }
    if (isInteger(typeOfA) || isInteger(typeOfB)) {
      long whole = isInteger(typeOfA) ? a : b;
      double real = isInteger(typeOfA) ? real(b, typeOfB) : real(a, typeOfA);
      // 2^63 narrows to the greatest long, which widens to 2^63 again.
      return real == (double) whole && (long) real == whole && real != 0x1p63;
    }
    return Double.compare(real(a, typeOfA), real(b, typeOfB)) == 0;
  }

  private static boolean isInteger(DataType type) {
    return type == DataType.INT32 || type == DataType.INT64;
  }

  private static double real(long bits, DataType type) {
    return switch (type) {
      case FLOAT -> Float.intBitsToFloat((int) bits);
      case DOUBLE -> Double.longBitsToDouble(bits);
      default -> (double) bits;
    };
  }

  private static void requireUtf8(byte[][] texts, Series series) {
    try {
      for (byte[] text : texts) {
        StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(text));
      }
    } catch (CharacterCodingException e) {
      throw new InfillException(
          InfillException.Kind.TYPE_MISMATCH,
          "A BLOB that is not UTF-8 does not fit %s, which is %s".formatted(series, series.type()),
          e);
    }
  }

  private static InfillException misfit(
      DataType given, InsertedColumn column, int row, Series series) {
    return new InfillException(
        InfillException.Kind.TYPE_MISMATCH,
        "The %s value %s does not fit %s, which is %s"
            .formatted(given, show(given, column, row), series, series.type()));
  }

  private static String show(DataType type, InsertedColumn column, int row) {
    long[] bits = column.bits();
    byte[][] texts = column.texts();
    if (texts != null) {
      int shown = Math.min(texts[row].length, 60);
      String start = new String(texts[row], 0, shown, StandardCharsets.UTF_8);
      return "'" + start + (shown < texts[row].length ? "...'" : "'");
    }
    long value = bits == null ? 0 : bits[row];
    return switch (type) {
      case BOOLEAN -> Boolean.toString(value != 0);
      case FLOAT -> Float.toString(Float.intBitsToFloat((int) value));
      case DOUBLE -> Double.toString(Double.longBitsToDouble(value));
      default -> Long.toString(value);
    };
  }
}
