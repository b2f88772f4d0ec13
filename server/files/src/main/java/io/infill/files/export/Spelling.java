package io.infill.files.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.text.ValueText;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How titles, times and values are spelled in a text file. */
public record Spelling(TimePrecision precision, ZoneId zone, TimeFormat times, Style style) {
  /** What the file is for. */
  public enum Style {
    /** It imports back unchanged: titles declare their type, and all text is quoted. */
    TYPED,
    /** The same with bare titles. */
    TITLED,
    /** The answer to a statement: quotes only where CSV needs them. */
    ANSWER,
    /** An answer on a terminal, with its control characters spelled out. */
    TERMINAL;

    boolean isAnswer() {
      return this == ANSWER || this == TERMINAL;
    }
  }

  boolean isEpoch() {
    return times == TimeFormat.EPOCH;
  }

  String timeTitle() {
    return isEpoch() && !style.isAnswer() ? "Time(" + precision.symbol() + ")" : "Time";
  }

  /** Spells a time. */
  public String time(long time) {
    return times.spell(time, precision, zone);
  }

  // Import knows the Device column of ALIGN BY DEVICE by its bare title, as IoTDB writes it.
  List<String> titles(List<Column> columns) {
    List<String> titles = new ArrayList<>();
    for (Column column : columns) {
      boolean isDevice = titles.isEmpty() && column.equals(new Column("Device", DataType.TEXT));
      titles.add(
          style == Style.TYPED && !isDevice
              ? column.name() + "(" + column.type() + ")"
              : column.name());
    }
    return titles;
  }

  /** Spells a cell that is not null. */
  public String value(Cells cells, int row) {
    DataType type = cells.type();
    if (!type.isBytes()) {
      return type == DataType.TIMESTAMP
          ? time(cells.bits(row))
          : ValueText.format(type, cells.bits(row));
    }
    String text = ValueText.format(type, cells.bytes(row));
    if (!style.isAnswer()
        && text.indexOf('\uFFFD') >= 0
        && !Arrays.equals(text.getBytes(UTF_8), cells.bytes(row))) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "The text %s is not valid UTF-8, so only a .tsfile can hold it unchanged"
              .formatted(ValueText.shown(text)));
    }
    return text;
  }
}
