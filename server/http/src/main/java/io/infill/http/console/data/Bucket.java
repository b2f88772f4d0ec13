package io.infill.http.console.data;

import io.infill.engine.DataType;
import io.infill.fill.Cells;
import io.infill.fill.text.ValueText;
import org.jspecify.annotations.Nullable;

/**
 * The points of one pixel, or a single point. A value is a Double, or the text of a state; states
 * have no order, so their least and greatest are the first and the last.
 */
public record Bucket(
    long firstTime,
    long lastTime,
    long count,
    Object first,
    Object last,
    Object least,
    Object greatest) {
  private static final int STATE_LENGTH = 80;

  /** Returns a cell as a chart shows it. */
  public static @Nullable Object value(Cells cells, int row) {
    DataType type = cells.type();
    if (cells.isNull(row)) {
      return null;
    } else if (type.isNumeric()) {
      return cells.getDouble(row);
    }
    String text =
        type.isBytes()
            ? ValueText.format(type, cells.bytes(row))
            : ValueText.format(type, cells.bits(row));
    return text.length() <= STATE_LENGTH ? text : text.substring(0, STATE_LENGTH) + '…';
  }
}
