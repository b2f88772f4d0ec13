package io.infill.rpc.client;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Columns of some devices, encoded as plain tablets. Each array may be longer than its rows. */
public final class ColumnWrite {
  private final TabletsRequest request = new TabletsRequest();
  private final List<ByteBuffer> values = new ArrayList<>();
  private final List<ByteBuffer> nulls = new ArrayList<>();
  private List<String> names = new ArrayList<>();
  private List<Integer> types = new ArrayList<>();
  private int rows;

  /** Starts a write of nothing. */
  public ColumnWrite() {}

  /** Starts the columns of a device. */
  public void startDevice(String device, long[] times, int rowCount) {
    endDevice();
    rows = rowCount;
    names = new ArrayList<>();
    types = new ArrayList<>();
    ByteBuffer timeBytes = ByteBuffer.allocate(rows * Long.BYTES);
    timeBytes.asLongBuffer().put(times, 0, rows);
    request.addToDevices(device);
    request.addToRows(rows);
    request.addToTimes(timeBytes);
    request.addToMeasurements(names);
    request.addToTypes(types);
  }

  /** Adds a column of bits; a row that is set in {@code absent} has no point. */
  public void addBits(String name, DataType type, long[] bits, @Nullable BitSet absent) {
    int width = Codes.width(type);
    ByteBuffer out = ByteBuffer.allocate(rows * width);
    for (int row = 0; row < rows; row++) {
      PlainValues.writeBits(out, width, bits[row]);
    }
    add(name, type, out, absent == null ? new BitSet() : absent);
  }

  /** Adds a column of bytes; a row that is null has no point. */
  public void addBytes(String name, DataType type, byte[] @Nullable [] cells) {
    BitSet absent = new BitSet();
    int size = rows * Integer.BYTES;
    for (int row = 0; row < rows; row++) {
      byte[] cell = cells[row];
      absent.set(row, cell == null);
      size = Math.addExact(size, cell == null ? 0 : cell.length);
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    for (int row = 0; row < rows; row++) {
      byte[] cell = absent.get(row) ? new byte[0] : cells[row];
      out.putInt(cell.length).put(cell);
    }
    add(name, type, out, absent);
  }

  private void add(String name, DataType type, ByteBuffer column, BitSet absent) {
    names.add(SeriesPath.quote(name));
    types.add((int) Codes.of(type));
    values.add(column.flip());
    nulls.add(ByteBuffer.wrap(new byte[] {1}));
    nulls.add(ByteBuffer.wrap(Arrays.copyOf(absent.toByteArray(), rows / Byte.SIZE + 1)));
  }

  private void endDevice() {
    if (request.getValuesSize() < request.getDevicesSize()) {
      values.addAll(nulls);
      long size = values.stream().mapToLong(ByteBuffer::remaining).sum();
      ByteBuffer all = ByteBuffer.allocate(Math.toIntExact(size));
      values.forEach(all::put);
      request.addToValues(all.flip());
      values.clear();
      nulls.clear();
    }
  }

  /** Encodes rows of a table. */
  static TabletRequest ofTable(String table, List<TableColumn> columns, Batch batch) {
    ColumnWrite write = new ColumnWrite();
    write.startDevice(table, batch.times(), batch.size());
    for (int c = 0; c < columns.size(); c++) {
      write.addCells(columns.get(c).name(), batch.column(c));
    }
    TabletsRequest one = write.finish();
    return new TabletRequest()
        .setDevice(table)
        .setMeasurements(columns.stream().map(TableColumn::name).toList())
        .setCategories(columns.stream().map(column -> Codes.category(column.role())).toList())
        .setToTable(true)
        .setValues(one.values.get(0))
        .setTimes(one.times.get(0))
        .setTypes(one.types.get(0))
        .setRows(batch.size());
  }

  private void addCells(String name, Cells cells) {
    if (cells.type().isBytes()) {
      byte[][] bytes = new byte[rows][];
      Arrays.setAll(bytes, row -> cells.isNull(row) ? null : cells.bytes(row));
      addBytes(name, cells.type(), bytes);
    } else {
      BitSet absent = new BitSet();
      IntStream.range(0, rows).filter(cells::isNull).forEach(absent::set);
      addBits(
          name, cells.type(), IntStream.range(0, rows).mapToLong(cells::bits).toArray(), absent);
    }
  }

  TabletsRequest finish() {
    endDevice();
    return request;
  }
}
