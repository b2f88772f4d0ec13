package io.infill.files.load;

import io.infill.files.export.Spelling;
import io.infill.files.export.TimeFormat;
import io.infill.files.store.SqlStore;
import io.infill.fill.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the first rows of a trial pass as text. */
final class FirstRows {
  private final int most;
  private final Spelling spelling;
  private final Map<Column, Integer> columns = new LinkedHashMap<>();
  private final List<List<String>> rows = new ArrayList<>();

  FirstRows(int most, SqlStore store) {
    this.most = most;
    spelling = new Spelling(store.precision(), store.zone(), TimeFormat.ISO, Spelling.Style.ANSWER);
  }

  boolean isFull() {
    return rows.size() >= most;
  }

  /** Takes the row that the lanes have just committed. */
  void add(long time, List<DeviceLane> lanes) {
    List<String> row = new ArrayList<>(List.of(spelling.time(time)));
    for (DeviceLane lane : lanes) {
      lane.lastRow(
          (column, cells) -> {
            int at = columns.computeIfAbsent(column, unused -> columns.size() + 1);
            pad(row, at + 1).set(at, cells.isNull(0) ? "" : spelling.value(cells, 0));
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
}
