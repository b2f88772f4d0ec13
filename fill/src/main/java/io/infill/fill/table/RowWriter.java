package io.infill.fill.table;

import static io.infill.fill.run.Refusals.invalid;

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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns rows of a table into the points of its devices. For one write. */
public final class RowWriter {
  private static final int MIN_ROWS_AS_COLUMNS = 8;

  private final Edit edit;
  private final Table table;
  private final Author author;
  private final Map<Integer, Cells> cellsByColumn = new TreeMap<>();
  private final Set<String> withLongTags = new HashSet<>();

  public RowWriter(Edit edit, Table table, Author author) {
    this.edit = edit;
    this.table = table;
    this.author = author;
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
    Lifetime lifetime = new Lifetime(author, edit.snapshot(), table.name());
    for (int row = 0; row < rows.size(); row++) {
      lifetime.check(times[row]);
    }
    writeRuns(times, rows.size(), timed);
  }

  private ColumnRules rules(int column) {
    return new ColumnRules(table.column(column), edit.database(), author.zone());
  }

  /** Writes each run of rows that share their tags, in order, so that the last write wins. */
  private void writeRuns(long[] times, int rows, boolean timed) {
    Cells[] tags = table.tags().stream().map(cellsByColumn::get).toArray(Cells[]::new);
    Given[] fields = withRole(Role.FIELD);
    Given[] attributes = withRole(Role.ATTRIBUTE);
    TagLevels.Speller speller = new TagLevels.Speller(table, tags);
    Map<String, int[]> lastAttributes = new LinkedHashMap<>();
    RowOrder order = new RowOrder(times, rows);
    for (int from = 0, to; from < rows; from = to) {
      to = from + 1;
      while (to < rows && repeats(tags, to)) {
        to++;
      }
      String device = speller.plainPath(from);
      device = device == null ? unusualDevice(tags, from) : device;
      order.add(device, from, to);
      if (to - from >= MIN_ROWS_AS_COLUMNS) {
        writeColumns(device, fields, times, from, to);
      } else {
        for (int row = from; row < to; row++) {
          WriteBatch.Row out = edit.batch().row(device, times[row]).add(TableDevice.ROW, true);
          for (Given field : fields) {
            field.addTo(out, row);
          }
        }
      }
      if (attributes.length > 0) {
        noteLast(
            attributes, lastAttributes.computeIfAbsent(device, key -> none(attributes)), from, to);
      }
    }
    lastAttributes.forEach((device, last) -> writeAttributes(device, attributes, last));
    if (order.mayRepeat()) {
      reportRepeats(timed);
    }
  }

  private void reportRepeats(boolean timed) {
    String group = table.name().group();
    long rows = Reserved.overwritten(edit.batch(), group, TableDevice.ROW::equals);
    if (rows > 0 && !timed) {
      throw invalid("Rows with the same tags need a time each, or they would overwrite each other");
    } else if (rows > 0) {
      long values =
          Reserved.overwritten(edit.batch(), group, name -> !name.equals(TableDevice.ROW));
      edit.warn(
          "%s had the same %s as an earlier row of this write to table %s, and overwrote %s"
              .formatted(
                  counted(rows, "row"), table.key(), table.name(), counted(values, "value")));
    }
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private Given[] withRole(Role role) {
    List<Given> found = new ArrayList<>();
    cellsByColumn.forEach(
        (index, cells) -> {
          Table.Column column = table.column(index);
          if (column.role() == role) {
            found.add(new Given(TableDevice.measurement(column), column.type(), cells));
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

  private void writeColumns(String device, Given[] fields, long[] times, int from, int to) {
    boolean[] present = new boolean[to - from];
    Arrays.fill(present, true);
    WriteBatch.Columns out = edit.batch().columns(device, Arrays.copyOfRange(times, from, to));
    out.add(TableDevice.ROW, present);
    for (Given field : fields) {
      if (field.lastValue(from, to) >= 0) {
        field.addTo(out, from, to);
      }
    }
  }

  private static int[] none(Given[] attributes) {
    int[] rows = new int[attributes.length];
    Arrays.fill(rows, -1);
    return rows;
  }

  private static void noteLast(Given[] attributes, int[] last, int from, int to) {
    for (int i = 0; i < last.length; i++) {
      last[i] = Math.max(last[i], attributes[i].lastValue(from, to));
    }
  }

  private void writeAttributes(String device, Given[] attributes, int[] last) {
    WriteBatch.Row out = null;
    for (int i = 0; i < last.length; i++) {
      if (last[i] >= 0) {
        if (out == null) {
          out = edit.batch().row(edit.attributesOf(table, device), TableDevice.ATTRIBUTE_TIME);
        }
        attributes[i].addTo(out, last[i]);
      }
    }
  }

  /** The values of one field or attribute. */
  private record Given(String measurement, DataType type, Cells cells) {
    /** Returns the last of some rows that is not null, or -1. */
    int lastValue(int from, int to) {
      int row = to - 1;
      while (row >= from && cells.isNull(row)) {
        row--;
      }
      return row < from ? -1 : row;
    }

    void addTo(WriteBatch.Row out, int row) {
      if (cells.isNull(row)) {
        return;
      }
      if (type.isBytes()) {
        out.addBytes(measurement, type, cells.bytes(row));
      } else {
        out.addBits(measurement, type, cells.bits(row));
      }
    }

    void addTo(WriteBatch.Columns out, int from, int to) {
      if (type.isBytes()) {
        byte[] @Nullable [] texts = new byte[to - from][];
        for (int row = from; row < to; row++) {
          texts[row - from] = cells.isNull(row) ? null : cells.bytes(row);
        }
        out.addBytes(measurement, type, texts);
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
      out.addBits(measurement, type, bits, absent.isEmpty() ? null : absent);
    }
  }
}
