package io.infill.http.iotdb;

import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;

/**
 * A whole result as JSON. It is read to its end before any of it is sent, since its layout is by
 * column and a failure, even on the last row, must take its place.
 */
final class RestResult implements AutoCloseable {
  private static final int TOO_MANY_ROWS = 708;

  private final List<Column> columns;
  private final boolean hasTime;
  private final AnswerSpool spool = new AnswerSpool();
  private long count;

  /** Reads and closes rows, given what makes the text of each lane from a batch. */
  private RestResult(Rows rows, long limit, Function<Batch, List<String>> lanes) {
    try (rows) {
      columns = rows.columns();
      hasTime = rows.hasTime();
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
        if (count > limit) {
          throw new Failed(
              TOO_MANY_ROWS,
              "The result passes the row limit of %d; raise it, or add a LIMIT".formatted(limit));
        } else if (batch.size() > 0) {
          spool.add(lanes.apply(batch));
        }
      }
    } catch (RuntimeException | Error e) {
      spool.close();
      throw e;
    }
  }

  /** Reads a result on paths. */
  static RestResult byColumn(Rows rows, long limit) {
    return byColumn(rows, limit, 1, false);
  }

  /**
   * Reads a result for Grafana's plugin, which wants milliseconds, and fails on a string such as
   * "NaN" among numbers.
   */
  static RestResult forPanel(Rows rows, long ticksPerMilli) {
    return byColumn(rows, Long.MAX_VALUE, ticksPerMilli, true);
  }

  private static RestResult byColumn(Rows rows, long limit, long ticksPerUnit, boolean onlyFinite) {
    return new RestResult(
        rows,
        limit,
        batch -> {
          List<String> lanes = new ArrayList<>();
          for (Cells cells : batch.columns()) {
            lanes.add(items(batch, (out, row) -> cell(out, cells, row, onlyFinite)));
          }
          if (batch.hasTime()) {
            lanes.add(
                items(
                    batch, (out, row) -> out.value(Math.floorDiv(batch.time(row), ticksPerUnit))));
          }
          return lanes;
        });
  }

  private static void cell(JsonWriter out, Cells cells, int row, boolean onlyFinite) {
    boolean isNumber = cells.type().isNumeric() && !cells.isNull(row);
    if (onlyFinite && isNumber && !Double.isFinite(cells.getDouble(row))) {
      out.value(null);
    } else {
      out.cell(cells, row);
    }
  }

  /** Reads a result on tables. One on paths gets its time as the first column. */
  static RestResult byRow(Rows rows, long limit) {
    return ofItems(
        rows,
        limit,
        batch ->
            (out, row) -> {
              out.beginArray();
              if (batch.hasTime()) {
                out.value(batch.time(row));
              }
              batch.columns().forEach(cells -> out.cell(cells, row));
              out.endArray();
            });
  }

  /** Reads a result that is shown as one array, with an item for each row. */
  static RestResult ofItems(
      Rows rows, long limit, Function<Batch, ObjIntConsumer<JsonWriter>> item) {
    return new RestResult(rows, limit, batch -> List.of(items(batch, item.apply(batch))));
  }

  private static String items(Batch batch, ObjIntConsumer<JsonWriter> item) {
    return JsonWriter.text(
        out -> {
          for (int row = 0; row < batch.size(); row++) {
            item.accept(out, row);
          }
        });
  }

  /** Writes what {@link #byColumn} read; the titles of a listing have a key of their own. */
  void writeColumns(JsonWriter out, Keys keys, boolean isListing) {
    List<String> titles = columns.stream().map(Column::name).toList();
    out.beginObject();
    out.key(isListing ? "expressions" : keys.of("column_names")).value(null);
    out.key(isListing ? keys.of("column_names") : "expressions").values(titles);
    if (keys == Keys.V2) {
      out.key("data_types").values(columns.stream().map(column -> column.type().name()).toList());
    }
    if (hasTime) {
      writeLane(out.key("timestamps"), columns.size());
    } else {
      out.key("timestamps").value(null);
    }
    out.key("values").beginArray();
    for (int lane = 0; count > 0 && lane < columns.size(); lane++) {
      writeLane(out, lane);
    }
    out.endArray().endObject();
  }

  /** Writes what {@link #byRow} read. */
  void writeRows(JsonWriter out) {
    List<String> titles = new ArrayList<>(hasTime ? List.of("Time") : List.of());
    List<String> types = new ArrayList<>(hasTime ? List.of("TIMESTAMP") : List.of());
    for (Column column : columns) {
      titles.add(column.name());
      types.add(column.type().name());
    }
    out.beginObject().key("column_names").values(titles).key("data_types").values(types);
    writeLane(out.key("values"), 0);
    out.endObject();
  }

  void writeLane(JsonWriter out, int lane) {
    out.beginArray();
    spool.read(lane, items -> out.spelled(items, true));
    out.endArray();
  }

  @Override
  public void close() {
    spool.close();
  }
}
