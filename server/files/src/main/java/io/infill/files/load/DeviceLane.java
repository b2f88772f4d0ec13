package io.infill.files.load;

import io.infill.engine.SeriesPath;
import io.infill.files.cells.BadCell;
import io.infill.files.sheet.Body;
import io.infill.files.source.AlikeRows;
import io.infill.files.store.DeviceTally;
import io.infill.files.survey.ValueReader;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.table.Tablet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** The rows for one device that wait for the next write. */
final class DeviceLane {
  private static final int FIRST_CAPACITY = 8;

  /** A measurement and the column that feeds it. */
  record Field(String measurement, ValueReader reader) {}

  private final DeviceTally tally;
  private final Buffer[] buffers;
  private final boolean keepsEmptyRows;
  private final int[] unread;
  private long[] times = new long[0];
  private int firstCapacity = FIRST_CAPACITY;
  private int rows;
  private int stagedValues;
  private int stagedAside;
  private final List<String> stagedOff = new ArrayList<>(0);

  /**
   * Makes the lane of some columns, of which those without any value have no field.
   *
   * @param keepsEmptyRows whether a row without values is still a row, as in a table
   */
  DeviceLane(
      String device, Collection<Integer> columns, List<Field> fields, boolean keepsEmptyRows) {
    Set<Integer> read =
        fields.stream().map(field -> field.reader().column()).collect(Collectors.toSet());
    unread =
        columns.stream()
            .filter(column -> !read.contains(column))
            .mapToInt(Integer::intValue)
            .toArray();
    this.keepsEmptyRows = keepsEmptyRows;
    tally = new DeviceTally(device);
    buffers = fields.stream().map(Buffer::new).toArray(Buffer[]::new);
    fields.forEach(field -> tally.addSeries(field.measurement(), field.reader().type()));
  }

  DeviceTally tally() {
    return tally;
  }

  /** Reads a row's cells without taking the row yet, and returns about how many bytes they hold. */
  long stage(Body row) throws BadCell {
    if (rows == times.length) {
      resize(Math.max(firstCapacity, 2 * rows));
    }
    long bytes = Long.BYTES;
    stagedValues = 0;
    stagedAside = 0;
    stagedOff.clear();
    for (int column : unread) {
      stagedAside += row.cell(column).isBlank() ? 0 : 1;
    }
    for (Buffer buffer : buffers) {
      bytes += buffer.read(row);
    }
    return bytes;
  }

  /** Returns the measurements that the staged row says are off. */
  List<String> off() {
    return stagedOff;
  }

  /** Takes the staged row. */
  void commit(long time) {
    times[rows++] = time;
    tally.addRow(time, stagedValues);
    tally.setAside(stagedAside);
  }

  /**
   * Says what rows in bulk may hold, and returns the bytes of one of them; 0 if text or --off
   * allows none.
   */
  long allow(AlikeRows alike) {
    for (Buffer buffer : buffers) {
      if (buffer.isBytes || buffer.reader.mayBeOff()) {
        return 0;
      }
      buffer.reader.allow(alike);
    }
    return (buffers.length + 1L) * Long.BYTES;
  }

  /** Takes rows that are alike, at their times. */
  void commit(AlikeRows alike, long[] ticks) {
    int end = rows + alike.size();
    if (end > times.length) {
      resize(Math.max(end, Math.max(firstCapacity, 2 * rows)));
    }
    System.arraycopy(ticks, 0, times, rows, alike.size());
    int[] counts = new int[alike.size()];
    Arrays.fill(counts, buffers.length);
    for (Buffer buffer : buffers) {
      buffer.absent.clear(rows);
      buffer.reader.readBits(alike, buffer.bits, rows, buffer.absent);
      for (int row = buffer.absent.nextSetBit(rows);
          row >= 0;
          row = buffer.absent.nextSetBit(row + 1)) {
        counts[row - rows]--;
        tally.setAside(alike.form(buffer.reader.column(), row - rows) == AlikeRows.EMPTY ? 0 : 1);
      }
    }
    tally.addRows(ticks, counts);
    rows = end;
  }

  /** Gives each cell of the latest row, with its series' path or its column in a table. */
  void lastRow(BiConsumer<Column, Cells> action) {
    for (Buffer buffer : buffers) {
      Cells cell = new Cells(buffer.reader.type(), 1);
      if (buffer.isBytes) {
        cell.set(0, buffer.texts[rows - 1]);
      } else if (!buffer.absent.get(rows - 1)) {
        cell.setBits(0, buffer.bits[rows - 1], false);
      }
      String name =
          keepsEmptyRows
              ? buffer.measurement
              : tally.device() + '.' + SeriesPath.quote(buffer.measurement);
      action.accept(new Column(name, cell.type()), cell);
    }
  }

  /** Gives the waiting rows away. A device that falls silent then holds no memory. */
  Optional<Tablet> take() {
    Tablet.Builder columns = new Tablet.Builder(tally.device(), times, rows);
    for (int i = 0; i < buffers.length && rows > 0; i++) {
      buffers[i].addTo(columns);
    }
    Tablet tablet = columns.build();
    firstCapacity = Math.max(FIRST_CAPACITY, rows);
    rows = 0;
    resize(0);
    boolean isEmpty = keepsEmptyRows ? tablet.size() == 0 : tablet.columns().isEmpty();
    return isEmpty ? Optional.empty() : Optional.of(tablet);
  }

  private void resize(int capacity) {
    times = Arrays.copyOf(times, capacity);
    for (Buffer buffer : buffers) {
      buffer.bits = Arrays.copyOf(buffer.bits, buffer.isBytes ? 0 : capacity);
      buffer.texts = Arrays.copyOf(buffer.texts, buffer.isBytes ? capacity : 0);
      buffer.absent = capacity == 0 ? new BitSet() : buffer.absent;
    }
  }

  private final class Buffer {
    private final String measurement;
    private final ValueReader reader;
    private final boolean isBytes;
    private long[] bits = new long[0];
    private byte[][] texts = new byte[0][];
    private BitSet absent = new BitSet();

    Buffer(Field field) {
      measurement = field.measurement();
      reader = field.reader();
      isBytes = reader.type().isBytes();
    }

    int read(Body row) throws BadCell {
      boolean isPresent;
      int size = Long.BYTES;
      if (isBytes) {
        byte[] text = reader.readBytes(row);
        texts[rows] = text;
        isPresent = text != null;
        size += text == null ? 0 : 2 * Long.BYTES + text.length;
      } else {
        isPresent = reader.readBits(row, bits, rows);
      }
      if (isPresent == absent.get(rows)) {
        absent.flip(rows);
      }
      stagedValues += isPresent ? 1 : 0;
      if (!isPresent && reader.isOff(row)) {
        stagedOff.add(measurement);
      } else {
        stagedAside += isPresent || row.cell(reader.column()).isBlank() ? 0 : 1;
      }
      return size;
    }

    void addTo(Tablet.Builder columns) {
      // A row that was staged and then refused may have left a mark.
      absent.clear(rows);
      if (absent.nextClearBit(0) == rows && !keepsEmptyRows) {
        return;
      }
      Cells cells = isBytes ? new Cells(reader.type(), rows) : Tablet.cells(reader.type(), bits);
      for (int row = 0; isBytes && row < rows; row++) {
        cells.set(row, texts[row]);
      }
      absent.stream().forEach(cells::setNull);
      columns.addField(measurement, cells);
    }
  }
}
