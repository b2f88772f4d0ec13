package io.infill.files.load;

import io.infill.engine.DataType;
import io.infill.files.store.SqlStore;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the first rows of a trial pass as text. */
final class FirstRows {
  private final int most;
  private final SqlStore store;
  private final Map<Column, Integer> columns = new LinkedHashMap<>();
  private final List<List<String>> rows = new ArrayList<>();

  FirstRows(int most, SqlStore store) {
    this.most = most;
    this.store = store;
  }

  boolean isFull() {
    return rows.size() >= most;
  }

  /** Takes the row that the lanes have just committed. */
  void add(long time, List<DeviceLane> lanes) {
    List<String> row = new ArrayList<>(List.of(time(time)));
    for (DeviceLane lane : lanes) {
      lane.lastRow(
          (column, cells) -> {
            int at = columns.computeIfAbsent(column, unused -> columns.size() + 1);
            pad(row, at + 1).set(at, text(cells));
          });
    }
    rows.add(row);
  }

  Preview preview(List<String> layout, long goodRows, long badRows) {
    rows.forEach(row -> pad(row, columns.size() + 1));
    return new Preview(layout, List.copyOf(columns.keySet()), rows, goodRows, badRows);
  }

  private static List<String> pad(List<String> row, int size) {
    row.addAll(Collections.nCopies(Math.max(0, size - row.size()), ""));
    return row;
  }

  private String text(Cells cell) {
    DataType type = cell.type();
    if (cell.isNull(0)) {
      return "";
    } else if (type.isBytes()) {
      return ValueText.format(type, cell.bytes(0));
    }
    return type == DataType.TIMESTAMP ? time(cell.bits(0)) : ValueText.format(type, cell.bits(0));
  }

  private String time(long ticks) {
    return TimeText.format(ticks, store.precision(), store.zone());
  }
}
