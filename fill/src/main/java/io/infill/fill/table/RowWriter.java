package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows of a table into the points of its devices, in their order, so that the last write
 * wins. Rows that lie in columns come through {@link #write}, and others as {@link PendingRows}.
 * For one write.
 */
public final class RowWriter {
  private static final int MIN_ROWS_AS_COLUMNS = 8;

  private final Edit edit;
  private final Table table;
  private final Author author;
  private final Lifetime lifetime;
  private final RowOrder order = new RowOrder();
  private final Set<String> withLongTags = new HashSet<>();

  /** For each device and column, one cell with the latest value. */
  private final Map<String, Map<Integer, Cells>> attributes = new LinkedHashMap<>();

  /** The cells that a batch gives a column. */
  private record Given(int column, String measurement, Cells cells) {
    /** Returns the last of some rows that is not null, or -1. */
    int lastValue(int from, int to) {
      int row = to - 1;
      while (row >= from && cells.isNull(row)) {
        row--;
      }
      return row < from ? -1 : row;
    }
  }

  public RowWriter(Edit edit, Table table, Author author) {
    this.edit = edit;
    this.table = table;
    this.author = author;
    lifetime = new Lifetime(author, edit.snapshot(), table.name());
  }

  /**
   * Adds rows to the edit. Their times are those of the batch, or else one of its columns.
   *
   * @param columns the table's index of each column of the batch
   */
  public void write(int[] columns, Batch rows) {
    finish(addRows(columns, rows));
  }

  /**
   * Does the same for any number of batches, of which a {@linkplain Edit#stage staged} edit holds
   * few.
   */
  public void writeAll(int[] columns, Supplier<@Nullable Batch> batches) {
    order.doubt();
    boolean timed = true;
    for (Batch rows = batches.get(); rows != null; rows = batches.get()) {
      timed = addRows(columns, rows);
      writeAttributes();
      edit.makeRoom();
    }
    finish(timed);
  }

  /** Returns whether the rows have times of their own. */
  private boolean addRows(int[] columns, Batch rows) {
    if (columns.length != rows.columns().size()) {
      throw invalid(
          "The rows have %d columns, but %d are named"
              .formatted(rows.columns().size(), columns.length));
    }
    Map<Integer, Cells> cells = new TreeMap<>();
    for (int i = 0; i < columns.length; i++) {
      cells.put(columns[i], rules(columns[i]).given(rows.column(i), rows.size()));
    }
    boolean timed = rows.hasTime() || cells.containsKey(table.time());
    for (int i = 0; i < table.width(); i++) {
      boolean matters = table.column(i).role() == Role.TAG || table.column(i).mindsOmission();
      if (matters && !cells.containsKey(i) && !(i == table.time() && rows.hasTime())) {
        cells.put(i, omitted(i, rows.size()));
      }
    }
    Cells time = cells.remove(table.time());
    long[] times =
        time == null
            ? rows.times()
            : IntStream.range(0, rows.size()).mapToLong(time::bits).toArray();
    writeRuns(cells, times, rows.size());
    return timed;
  }

  /** Writes each run of rows that share their tags. */
  private void writeRuns(Map<Integer, Cells> cells, long[] times, int rows) {
    Cells[] tags = table.tags().stream().map(cells::get).toArray(Cells[]::new);
    Given[] fields = withRole(cells, Role.FIELD);
    Given[] shared = withRole(cells, Role.ATTRIBUTE);
    TagLevels.Speller speller = new TagLevels.Speller(table, tags);
    for (int from = 0, to; from < rows; from = to) {
      to = from + 1;
      while (to < rows && repeats(tags, to)) {
        to++;
      }
      String device = device(speller, from);
      if (to - from >= MIN_ROWS_AS_COLUMNS) {
        WriteBatch.Columns out = columns(device, Arrays.copyOfRange(times, from, to));
        for (Given field : fields) {
          if (field.lastValue(from, to) >= 0) {
            add(out, field.measurement, field.cells, from, to);
          }
        }
      } else {
        for (int row = from; row < to; row++) {
          WriteBatch.Row out = row(device, times[row]);
          for (Given field : fields) {
            add(out, field.measurement, field.cells, row);
          }
        }
      }
      for (Given each : shared) {
        int last = each.lastValue(from, to);
        if (last >= 0) {
          attribute(device, each.column, each.cells, last);
        }
      }
    }
  }

  ColumnRules rules(int column) {
    return new ColumnRules(table.column(column), edit.database(), author.zone());
  }

  /** Returns the cells of a column that the rows leave out. */
  Cells omitted(int column, int rows) {
    return rules(column).omitted(rows, edit.snapshot().now());
  }

  /** Is told of how many devices the rows may be at most. */
  void expect(int devices) {
    order.reserve(devices);
  }

  /** Returns the path of the device that has the tags of a row. */
  String device(TagLevels.Speller speller, int row) {
    String device = speller.plainPath(row);
    return device == null ? unusualDevice(speller.tags, row) : device;
  }

  /** Takes over a whole row, whose first value is that of the row series. */
  void row(
      String device,
      long time,
      String[] measurements,
      DataType[] types,
      long[] bits,
      byte @Nullable [][] texts) {
    lifetime.check(time);
    order.add(device, time);
    Reserved.addRow(edit.batch(), device, time, measurements, types, bits, texts);
  }

  /** Starts a row, to which the caller adds its fields. */
  private WriteBatch.Row row(String device, long time) {
    lifetime.check(time);
    order.add(device, time);
    return edit.batch().row(device, time).add(TableDevice.ROW, true);
  }

  /** Starts some rows of one device, at least one, to which the caller adds their fields. */
  WriteBatch.Columns columns(String device, long[] times) {
    for (long time : times) {
      lifetime.check(time);
    }
    order.add(device, times);
    boolean[] present = new boolean[times.length];
    Arrays.fill(present, true);
    return edit.batch().columns(device, times).add(TableDevice.ROW, present);
  }

  /** Sets an attribute to a cell that is not null. */
  void attribute(String device, int column, Cells cells, int row) {
    attributes
        .computeIfAbsent(device, key -> new TreeMap<>())
        .computeIfAbsent(column, key -> new Cells(cells.type(), 1))
        .copy(0, cells, row);
  }

  /** Writes the attributes, and reports rows that overwrite each other. */
  void finish(boolean timed) {
    writeAttributes();
    if (order.mayRepeat()) {
      reportRepeats(timed);
    }
  }

  private void writeAttributes() {
    attributes.forEach(
        (device, latest) -> {
          WriteBatch.Row out =
              edit.batch().row(edit.attributesOf(table, device), TableDevice.ATTRIBUTE_TIME);
          latest.forEach(
              (column, cell) -> add(out, TableDevice.measurement(table.column(column)), cell, 0));
        });
    attributes.clear();
  }

  private void reportRepeats(boolean timed) {
    long rows = edit.overwritten(table, TableDevice.ROW::equals);
    if (rows > 0 && !timed) {
      throw invalid("Rows with the same tags need a time each, or they would overwrite each other");
    } else if (rows > 0) {
      long values = edit.overwritten(table, name -> !name.equals(TableDevice.ROW));
      edit.warn(
          "%s had the same %s as an earlier row of this write to table %s, and overwrote %s"
              .formatted(
                  counted(rows, "row"), table.key(), table.name(), counted(values, "value")));
    }
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private Given[] withRole(Map<Integer, Cells> cells, Role role) {
    List<Given> found = new ArrayList<>();
    cells.forEach(
        (index, given) -> {
          if (table.column(index).role() == role) {
            found.add(new Given(index, TableDevice.measurement(table.column(index)), given));
          }
        });
    return found.toArray(Given[]::new);
  }

  private static boolean repeats(Cells[] tags, int row) {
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

  /** Returns the path of any device, and keeps its long tags. */
  private String unusualDevice(Cells[] tags, int row) {
    List<@Nullable Object> values = new ArrayList<>(tags.length);
    for (Cells tag : tags) {
      values.add(Values.read(tag, row));
    }
    Map<String, String> longTags = new HashMap<>();
    String device = TagLevels.path(table, values, longTags);
    if (!longTags.isEmpty() && withLongTags.add(device)) {
      String path = device + '.' + TableDevice.ROW;
      Series series = Reserved.find(edit.snapshot(), path);
      if (series == null) {
        edit.batch().createSeries(path, DataType.BOOLEAN, longTags);
      } else {
        // This fails if the series is dropped meanwhile, and would come back without its tags.
        edit.batch().alterSeries(series, Map.of(), List.of());
      }
    }
    return device;
  }

  /** Adds a cell to a row, unless it is null. */
  private static void add(WriteBatch.Row out, String measurement, Cells cells, int row) {
    if (cells.isNull(row)) {
      return;
    }
    if (cells.type().isBytes()) {
      out.addBytes(measurement, cells.type(), cells.bytes(row));
    } else {
      out.addBits(measurement, cells.type(), cells.bits(row));
    }
  }

  /** Adds the cells of some rows as a column. */
  static void add(WriteBatch.Columns out, String measurement, Cells cells, int from, int to) {
    if (cells.type().isBytes()) {
      byte[] @Nullable [] texts = new byte[to - from][];
      for (int row = from; row < to; row++) {
        texts[row - from] = cells.isNull(row) ? null : cells.bytes(row);
      }
      out.addBytes(measurement, cells.type(), texts);
      return;
    }
    long[] bits = new long[to - from];
    BitSet absent = new BitSet(0);
    for (int row = from; row < to; row++) {
      bits[row - from] = cells.bits(row);
      if (cells.isNull(row)) {
        absent.set(row - from);
      }
    }
    out.addBits(measurement, cells.type(), bits, absent.isEmpty() ? null : absent);
  }
}
