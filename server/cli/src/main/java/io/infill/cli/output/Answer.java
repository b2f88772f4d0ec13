package io.infill.cli.output;

import io.infill.cli.chart.ResultChart;
import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.files.export.CsvWriter;
import io.infill.files.export.Spelling;
import io.infill.files.export.TimeFormat;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.text.ValueText;
import io.infill.fill.time.Cadence;
import java.io.IOException;
import java.io.Writer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A cursor over a result, row by row. The time, if the rows have one, is the first column. */
public final class Answer {
  /** Knows the steps that were declared for the series of a result. */
  @FunctionalInterface
  public interface StepSource {
    /** Takes a column's title, after its device if the rows name one. */
    Optional<Cadence> declared(String path);
  }

  private final Rows rows;
  private StepSource steps = path -> Optional.empty();
  private final TimePrecision precision;
  private final ZoneId zone;
  private final TimeFormat timeFormat;
  private final List<Column> columns = new ArrayList<>();
  private final List<Cells> cells = new ArrayList<>();
  private final Cells times = new Cells(DataType.TIMESTAMP, 0);
  private @Nullable Batch current;
  private int size;
  private int row = -1;

  /** Reads the first batch, so that a query that fails at once has printed nothing. */
  public Answer(Rows rows, TimePrecision precision, ZoneId zone, TimeFormat timeFormat) {
    this.rows = rows;
    this.precision = precision;
    this.zone = zone;
    this.timeFormat = timeFormat;
    if (rows.hasTime()) {
      columns.add(new Column("Time", DataType.TIMESTAMP));
    }
    columns.addAll(rows.columns());
    load(rows.next());
  }

  /** Lets a chart ask for declared steps, once it has read all rows. */
  public Answer withSteps(StepSource source) {
    steps = source;
    return this;
  }

  StepSource steps() {
    return steps;
  }

  private void load(@Nullable Batch batch) {
    current = batch;
    size = batch == null ? 0 : batch.size();
    if (batch == null) {
      return;
    }
    cells.clear();
    if (rows.hasTime()) {
      times.reserve(size);
      for (int i = 0; i < size; i++) {
        times.setBits(i, batch.time(i), false);
      }
      cells.add(times);
    }
    cells.addAll(batch.columns());
  }

  /** Writes the whole answer, in place of {@link #next}. */
  void writeCsv(Writer out, Spelling.Style style) throws IOException {
    Spelling spelling = new Spelling(precision, zone, timeFormat, style);
    CsvWriter csv = new CsvWriter(out, ',', spelling, rows.hasTime(), rows.columns());
    try {
      for (Batch batch = current; batch != null; batch = rows.next()) {
        csv.write(batch);
      }
    } finally {
      csv.finish();
    }
  }

  /** Moves to the next row, and returns whether there is one. */
  boolean next() {
    if (size > 0 && ++row == size) {
      load(rows.next());
      row = 0;
    }
    return size > 0;
  }

  List<Column> columns() {
    return columns;
  }

  /** Returns whether the query's paths matched no series. */
  boolean matchesNothing() {
    return rows.columns().isEmpty() && size == 0;
  }

  /** Returns whether a column's text is a number. */
  boolean isNumber(int column) {
    DataType type = columns.get(column).type();
    return type.isNumeric() || (type == DataType.TIMESTAMP && timeFormat == TimeFormat.EPOCH);
  }

  boolean isNull(int column) {
    return cells.get(column).isNull(row);
  }

  boolean isFilled(int column) {
    return cells.get(column).isFilled(row);
  }

  long time(int column) {
    return cells.get(column).getLong(row);
  }

  /** Returns a number, or 0 or 1 for a boolean; NaN for an empty cell. */
  double number(int column) {
    Cells values = cells.get(column);
    if (values.isNull(row)) {
      return Double.NaN;
    }
    return values.type() == DataType.BOOLEAN ? (double) values.bits(row) : values.getDouble(row);
  }

  /** Spells a cell; an empty one as "null". */
  String text(int column) {
    Cells values = cells.get(column);
    DataType type = values.type();
    if (values.isNull(row)) {
      return "null";
    } else if (type == DataType.TIMESTAMP) {
      return timeFormat.spell(values.bits(row), precision, zone);
    }
    return type.isBytes()
        ? ValueText.format(type, values.bytes(row))
        : ValueText.format(type, values.bits(row));
  }

  ResultChart newChart() {
    return new ResultChart(precision, zone, time -> timeFormat.spell(time, precision, zone));
  }
}
