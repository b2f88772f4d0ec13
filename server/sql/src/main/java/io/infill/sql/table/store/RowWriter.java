package io.infill.sql.table.store;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.sql.SqlSession;
import io.infill.sql.table.TableColumn.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns rows of a table into the columns of its devices. For one write. */
public final class RowWriter {
  private final Edit edit;
  private final Table table;
  private final SqlSession session;
  private final Map<Integer, Cells> cellsByColumn = new TreeMap<>();

  public RowWriter(Edit edit, Table table, SqlSession session) {
    this.edit = edit;
    this.table = table;
    this.session = session;
  }

  /**
   * Adds rows to the edit. Their times are those of the batch, or else one of its columns.
   *
   * @param columns the table's index of each column of the batch
   */
  public void write(int[] columns, Batch rows) {
    if (columns.length != rows.columns().size()) {
      throw invalid(
          "The rows have %d columns, but %d are named"
              .formatted(rows.columns().size(), columns.length));
    }
    for (int i = 0; i < columns.length; i++) {
      cellsByColumn.put(columns[i], rules(columns[i]).given(rows.column(i), rows.size()));
    }
    boolean timed = rows.hasTime() || cellsByColumn.containsKey(table.time());
    for (int i = 0; i < table.width(); i++) {
      Table.Column column = table.column(i);
      boolean matters =
          column.role() == Role.TAG || column.required() || !column.otherwise().isEmpty();
      if (matters && !cellsByColumn.containsKey(i) && !(i == table.time() && rows.hasTime())) {
        cellsByColumn.put(i, rules(i).omitted(rows.size()));
      }
    }
    Cells time = cellsByColumn.remove(table.time());
    long[] times =
        time == null
            ? rows.times()
            : IntStream.range(0, rows.size()).mapToLong(time::bits).toArray();
    Map<String, IntStream.Builder> devices = byDevice(rows.size());
    if (!timed && devices.size() < rows.size()) {
      throw invalid("Rows with the same tags need a time each, or they would overwrite each other");
    }
    Arrays.stream(times, 0, rows.size()).forEach(session.caller()::checkTime);
    devices.forEach((device, own) -> write(device, own.build().toArray(), times));
  }

  private ColumnRules rules(int column) {
    return new ColumnRules(table.column(column), edit.database(), session.zone());
  }

  private Map<String, IntStream.Builder> byDevice(int rows) {
    List<Cells> tags = table.tags().stream().map(cellsByColumn::remove).toList();
    Map<String, IntStream.Builder> devices = new LinkedHashMap<>();
    IntStream.Builder own = null;
    for (int row = 0; row < rows; row++) {
      if (own == null || !repeats(tags, row)) {
        List<@Nullable Object> values = new ArrayList<>(tags.size());
        for (Cells tag : tags) {
          values.add(Values.read(tag, row));
        }
        Map<String, String> longTags = new HashMap<>();
        own =
            devices.computeIfAbsent(
                TagLevels.path(table, values, longTags), device -> start(device, longTags));
      }
      own.add(row);
    }
    return devices;
  }

  private static boolean repeats(List<Cells> tags, int row) {
    for (Cells tag : tags) {
      boolean same =
          (tag.isNull(row) || tag.isNull(row - 1))
              ? tag.isNull(row) == tag.isNull(row - 1)
              : tag.type().isBytes()
                  ? Arrays.equals(tag.bytes(row), tag.bytes(row - 1))
                  : tag.bits(row) == tag.bits(row - 1);
      if (!same) {
        return false;
      }
    }
    return true;
  }

  private IntStream.Builder start(String device, Map<String, String> longTags) {
    if (!longTags.isEmpty()) {
      String path = device + '.' + Device.ROW;
      Series series = Reserved.find(edit.snapshot(), path);
      if (series == null) {
        edit.batch().createSeries(path, DataType.BOOLEAN, longTags);
      } else {
        // This fails if the series is dropped meanwhile, and would come back without its tags.
        edit.batch().alterSeries(series, Map.of(), List.of());
      }
    }
    return IntStream.builder();
  }

  private void write(String device, int[] rows, long[] times) {
    boolean[] present = new boolean[rows.length];
    Arrays.fill(present, true);
    WriteBatch.Columns fields =
        edit.batch().columns(device, Arrays.stream(rows).mapToLong(row -> times[row]).toArray());
    fields.add(Device.ROW, present);
    cellsByColumn.forEach(
        (index, cells) -> {
          Table.Column column = table.column(index);
          int last = rows.length - 1;
          while (last >= 0 && cells.isNull(rows[last])) {
            last--;
          }
          if (last >= 0 && column.role() == Role.FIELD) {
            add(fields, column, cells, rows);
          } else if (last >= 0) {
            long[] time = {Device.ATTRIBUTE_TIME};
            add(
                edit.batch().columns(edit.attributesOf(table, device), time),
                column,
                cells,
                new int[] {rows[last]});
          }
        });
  }

  private static void add(WriteBatch.Columns out, Table.Column column, Cells cells, int[] rows) {
    if (column.type().isBytes()) {
      byte[] @Nullable [] texts = new byte[rows.length][];
      for (int i = 0; i < rows.length; i++) {
        texts[i] = cells.isNull(rows[i]) ? null : cells.bytes(rows[i]);
      }
      out.addBytes(Device.measurement(column), column.type(), texts);
      return;
    }
    long[] bits = new long[rows.length];
    BitSet absent = new BitSet();
    for (int i = 0; i < rows.length; i++) {
      bits[i] = cells.bits(rows[i]);
      absent.set(i, cells.isNull(rows[i]));
    }
    out.addBits(Device.measurement(column), column.type(), bits, absent.isEmpty() ? null : absent);
  }
}
