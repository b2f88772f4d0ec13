package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.mem.SortedPoints;
import io.infill.engine.value.Coercion;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A value for each row of an insert, as either bits or bytes.
 *
 * @param absent the rows that write no point; null if there are none
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier of a primitive column; never compared.
public record InsertedColumn(
    long @Nullable [] bits, byte @Nullable [][] texts, @Nullable BitSet absent) {
  boolean has(int row) {
    return absent == null || !absent.get(row);
  }

  int pointCount(int rows) {
    return absent == null ? rows : rows - absent.cardinality();
  }

  /**
   * Returns the points in time order, the last given for each time.
   *
   * @param order the rows sorted stably by time, or null if their times strictly ascend
   */
  SortedPoints points(long[] times, int @Nullable [] order) {
    if (order == null && absent == null) {
      return new SortedPoints(times, bits, texts, times.length);
    }
    long[] sortedTimes = new long[times.length];
    long[] sortedBits = bits == null ? null : new long[times.length];
    byte[][] sortedTexts = texts == null ? null : new byte[times.length][];
    int count = 0;
    for (int i = 0; i < times.length; i++) {
      int row = order == null ? i : order[i];
      if (!has(row)) {
        continue;
      }
      int at = count > 0 && sortedTimes[count - 1] == times[row] ? count - 1 : count++;
      sortedTimes[at] = times[row];
      if (bits != null && sortedBits != null) {
        sortedBits[at] = bits[row];
      } else if (texts != null && sortedTexts != null) {
        sortedTexts[at] = texts[row];
      }
    }
    return new SortedPoints(sortedTimes, sortedBits, sortedTexts, count);
  }

  /** Returns these values in the type of a series; refuses any that would lose something. */
  InsertedColumn convertedFor(DataType given, Series series) {
    DataType to = series.type();
    for (int row = 0; texts != null && row < texts.length; row++) {
      if (has(row) && !Coercion.BATCH.fits(given, texts[row], to)) {
        int shown = Math.min(texts[row].length, 60);
        String start = new String(texts[row], 0, shown, StandardCharsets.UTF_8);
        throw misfit(
            given == DataType.BLOB && to.isBytes()
                ? "A BLOB that is not UTF-8"
                : "The %s value '%s%s'"
                    .formatted(given, start, shown < texts[row].length ? "..." : ""),
            series);
      }
    }
    if (bits == null) {
      return this;
    }
    long[] converted = new long[bits.length];
    for (int row = 0; row < bits.length; row++) {
      if (has(row) && !Coercion.BATCH.fits(given, bits[row], to)) {
        throw misfit("The " + given + " value " + shown(given, bits[row]), series);
      }
      converted[row] = has(row) ? Coercion.convert(given, bits[row], to) : 0;
    }
    return new InsertedColumn(converted, null, absent);
  }

  private static InfillException misfit(String value, Series series) {
    return new InfillException(
        InfillException.Kind.TYPE_MISMATCH,
        "%s does not fit %s, which is %s".formatted(value, series, series.type()));
  }

  private static String shown(DataType type, long value) {
    return switch (type) {
      case BOOLEAN -> Boolean.toString(value != 0);
      case FLOAT -> Float.toString(Float.intBitsToFloat((int) value));
      case DOUBLE -> Double.toString(Double.longBitsToDouble(value));
      default -> Long.toString(value);
    };
  }
}
