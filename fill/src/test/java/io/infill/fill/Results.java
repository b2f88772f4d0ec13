package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns results into lists that can be compared. */
final class Results {
  private Results() {}

  /** Reads and closes a result. Each row starts with its time, if it has one. */
  static List<List<Object>> list(Rows rows) {
    try (rows) {
      List<List<Object>> all = new ArrayList<>();
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        assertThat(batch.size()).isPositive();
        assertThat(batch.hasTime()).isEqualTo(rows.hasTime());
        assertThat(batch.columns().stream().map(Cells::type).toList())
            .isEqualTo(rows.columns().stream().map(Column::type).toList());
        for (int row = 0; row < batch.size(); row++) {
          List<Object> values = new ArrayList<>();
          if (rows.hasTime()) {
            values.add(batch.time(row));
          }
          for (Cells cells : batch.columns()) {
            values.add(cells.get(row));
          }
          all.add(values);
        }
      }
      return all;
    }
  }

  static List<Object> row(Object... values) {
    return Arrays.asList(values);
  }
}
