package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.List;

/** A whole result in memory, with the time as its first column if it has one. */
public record Answer(List<Column> columns, List<List<Object>> rows) {
  /** Reads a result to its end, and closes it. */
  public static Answer of(Rows result) {
    try (result) {
      List<Column> columns = new ArrayList<>(result.columns());
      if (result.hasTime()) {
        columns.add(0, new Column("Time", DataType.TIMESTAMP));
      }
      List<List<Object>> rows = new ArrayList<>();
      for (Batch batch = result.next(); batch != null; batch = result.next()) {
        assertThat(batch.size()).isPositive();
        for (int i = 0; i < batch.size(); i++) {
          rows.add(row(batch, i, result.hasTime()));
        }
      }
      return new Answer(columns, rows);
    }
  }

  public List<String> titles() {
    return columns.stream().map(Column::name).toList();
  }

  private static List<Object> row(Batch batch, int index, boolean hasTime) {
    List<Object> row = new ArrayList<>();
    if (hasTime) {
      row.add(batch.time(index));
    }
    for (Cells cells : batch.columns()) {
      row.add(cells.isNull(index) ? null : value(cells, index));
    }
    return row;
  }

  private static Object value(Cells cells, int index) {
    return switch (cells.type()) {
      case BLOB -> ValueText.format(cells.type(), cells.bytes(index));
      case DATE -> ValueText.format(cells.type(), cells.bits(index));
      default -> cells.get(index);
    };
  }
}
