package io.infill.fill.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.Cells;
import io.infill.fill.math.Numbers;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Values as rows hold them: null, a Boolean, a Long for every integer, time and date, a Double for
 * FLOAT and DOUBLE, or the bytes of a text or a BLOB.
 */
public final class Values {
  private Values() {}

  public static @Nullable Object read(Cells cells, int row) {
    if (cells.isNull(row)) {
      return null;
    }
    return cells.type().isBytes() ? cells.bytes(row) : ofBits(cells.type(), cells.bits(row));
  }

  /** Returns one row of some columns. */
  public static List<@Nullable Object> read(Vector[] columns, int row) {
    List<@Nullable Object> values = new ArrayList<>(columns.length);
    for (Vector each : columns) {
      values.add(
          each.isNull(row)
              ? null
              : each.isText() ? each.text(row) : ofBits(each.type(), each.bits(row)));
    }
    return values;
  }

  public static void write(Cells cells, int row, @Nullable Object value, boolean filled) {
    if (value == null) {
      cells.setNull(row);
    } else if (value instanceof byte[] bytes) {
      cells.setBytes(row, bytes, filled);
    } else {
      cells.setBits(row, bits(cells.type(), value), filled);
    }
  }

  public static Object ofBits(DataType type, long bits) {
    return switch (type) {
      case BOOLEAN -> Boolean.valueOf(bits != 0);
      case FLOAT, DOUBLE -> Double.valueOf(Numbers.toDouble(type, bits));
      default -> Long.valueOf(bits);
    };
  }

  public static long bits(DataType type, Object value) {
    return value instanceof Boolean flag ? (flag ? 1 : 0) : Numbers.bits(type, (Number) value);
  }

  public static byte[] ofText(String text) {
    return text.getBytes(UTF_8);
  }

  /** Spells a value so that {@link ValueText} reads it back. */
  public static String text(DataType type, Object value) {
    return value instanceof byte[] bytes
        ? ValueText.format(type, bytes)
        : ValueText.format(type, bits(type, value));
  }
}
