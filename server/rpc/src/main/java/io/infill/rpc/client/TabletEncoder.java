package io.infill.rpc.client;

import io.infill.engine.SeriesPath;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.Tablet;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Encodes tablets plainly, and uncompressed. */
final class TabletEncoder {
  private static final byte[] NO_TEXT = {};

  private TabletEncoder() {}

  static TabletsRequest ofDevices(List<Tablet> tablets) {
    TabletsRequest request = new TabletsRequest();
    for (Tablet tablet : tablets) {
      request.addToDevices(tablet.name());
      request.addToRows(tablet.size());
      request.addToTimes(times(tablet));
      request.addToMeasurements(
          tablet.columns().stream().map(column -> SeriesPath.quote(column.name())).toList());
      request.addToTypes(types(tablet));
      request.addToValues(values(tablet));
    }
    return request;
  }

  static TabletRequest ofTable(Tablet tablet) {
    List<TableColumn> columns = tablet.columns();
    return new TabletRequest()
        .setDevice(tablet.name())
        .setMeasurements(columns.stream().map(TableColumn::name).toList())
        .setCategories(columns.stream().map(column -> Codes.category(column.role())).toList())
        .setToTable(true)
        .setValues(values(tablet))
        .setTimes(times(tablet))
        .setTypes(types(tablet))
        .setRows(tablet.size());
  }

  private static ByteBuffer times(Tablet tablet) {
    ByteBuffer out = ByteBuffer.allocate(tablet.size() * Long.BYTES);
    out.asLongBuffer().put(tablet.rows().times(), 0, tablet.size());
    return out;
  }

  private static List<Integer> types(Tablet tablet) {
    return tablet.rows().columns().stream().map(cells -> (int) Codes.of(cells.type())).toList();
  }

  /** Returns the values of every column, and then the nulls of every column. */
  private static ByteBuffer values(Tablet tablet) {
    int rows = tablet.size();
    int nullBytes = rows / Byte.SIZE + 1;
    List<Cells> columns = tablet.rows().columns();
    long size = columns.stream().mapToLong(cells -> size(cells, rows) + 1 + nullBytes).sum();
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(size));
    for (Cells cells : columns) {
      int width = Codes.width(cells.type());
      boolean isText = cells.type().isBytes();
      for (int row = 0; row < rows; row++) {
        if (isText) {
          out.putInt(text(cells, row).length).put(text(cells, row));
        } else {
          PlainValues.writeBits(out, width, cells.isNull(row) ? 0 : cells.bits(row));
        }
      }
    }
    for (int column = 0; column < columns.size(); column++) {
      out.put((byte) 1).put(Arrays.copyOf(tablet.nulls(column).toByteArray(), nullBytes));
    }
    return out.flip();
  }

  private static long size(Cells cells, int rows) {
    long size = (long) rows * Codes.width(cells.type());
    for (int row = 0; row < rows && cells.type().isBytes(); row++) {
      size += text(cells, row).length;
    }
    return size;
  }

  private static byte[] text(Cells cells, int row) {
    return cells.isNull(row) ? NO_TEXT : cells.bytes(row);
  }
}
