package io.infill.service.write;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn;
import io.infill.sql.client.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Columns of one device, or of one table, that share their times. */
public final class Tablet implements TypedPoints {
  private final String device;
  private final long[] times;
  private final List<Column> columns = new ArrayList<>();

  /** One column. Its type tells which of the two arrays holds its values; the other is empty. */
  @SuppressWarnings("ArrayRecordComponent") // A carrier of columns that is never compared.
  public record Column(String name, DataType type, long[] bits, byte[][] bytes, BitSet absent) {
    /** Returns the bytes of each row, with null for those that are absent. */
    public byte[] @Nullable [] presentBytes() {
      byte[][] present = bytes.clone();
      absent.stream().forEach(row -> present[row] = null);
      return present;
    }

    Column slice(int from, int to) {
      return type.isBytes()
          ? new Column(name, type, bits, Arrays.copyOfRange(bytes, from, to), absent.get(from, to))
          : new Column(name, type, Arrays.copyOfRange(bits, from, to), bytes, absent.get(from, to));
    }

    /** Returns the column as a query would give it. */
    public Cells toCells() {
      int rows = Math.max(bits.length, bytes.length);
      Cells cells = new Cells(type, rows);
      for (int row = absent.nextClearBit(0); row < rows; row = absent.nextClearBit(row + 1)) {
        if (type.isBytes()) {
          cells.setBytes(row, bytes[row], false);
        } else {
          cells.setBits(row, bits[row], false);
        }
      }
      return cells;
    }
  }

  /** Starts a tablet with no column. */
  public Tablet(String device, long[] times) {
    this.device = device;
    this.times = times;
  }

  /** Adds a column of a type that travels as bits. */
  public void add(String name, DataType type, long[] bits, BitSet absent) {
    columns.add(new Column(name, type, bits, new byte[0][], absent));
  }

  /** Adds a column of a type that travels as bytes. */
  public void add(String name, DataType type, byte[][] bytes, BitSet absent) {
    columns.add(new Column(name, type, new long[0], bytes, absent));
  }

  @Override
  public long[] times() {
    return times;
  }

  /** Returns the columns, under the names that the client gave. */
  public List<Column> columns() {
    return columns;
  }

  @Override
  public String device() {
    return device;
  }

  @Override
  public List<String> measurements() {
    return columns.stream().map(column -> Ingest.measurement(column.name())).toList();
  }

  @Override
  public void forEach(ObjLongConsumer<String> visitor) {
    for (Column column : columns) {
      String name = Ingest.measurement(column.name());
      for (int row = 0; row < times.length; row++) {
        if (!column.absent().get(row)) {
          visitor.accept(name, times[row]);
        }
      }
    }
  }

  @Override
  public long size() {
    return columns.stream()
        .mapToLong(column -> times.length - column.absent().get(0, times.length).cardinality())
        .sum();
  }

  @Override
  public Map<String, DataType> emptyColumns() {
    Map<String, DataType> empty = new LinkedHashMap<>();
    for (Column column : columns) {
      if (times.length > 0 && column.absent().nextClearBit(0) >= times.length) {
        empty.put(Ingest.measurement(column.name()), column.type());
      }
    }
    return empty;
  }

  /** As in IoTDB, a value of the wrong type costs its column, and a wrong time only its row. */
  @Override
  public List<Tablet> split(InfillException failure) {
    boolean ofTimes =
        failure.kind() == InfillException.Kind.EXPIRED
            || failure.kind() == InfillException.Kind.INVALID;
    if (ofTimes && times.length > 1) {
      return List.of(
          part(columns, 0, times.length / 2), part(columns, times.length / 2, times.length));
    }
    return ofTimes || columns.size() < 2
        ? List.of()
        : columns.stream().map(column -> part(List.of(column), 0, times.length)).toList();
  }

  private Tablet part(List<Column> kept, int from, int to) {
    Tablet part = new Tablet(device, Arrays.copyOfRange(times, from, to));
    kept.forEach(column -> part.columns.add(column.slice(from, to)));
    return part;
  }

  /**
   * Writes the rows, all or none, to the table that the device names; each column has a role.
   *
   * @param isQualified whether a dot in the name ends that of a database
   */
  public void writeTo(Tables tables, List<TableColumn.Role> roles, boolean isQualified) {
    List<TableColumn> headings = new ArrayList<>();
    List<Cells> cells = new ArrayList<>();
    for (Column column : columns) {
      headings.add(new TableColumn(column.name(), column.type(), roles.get(headings.size())));
      cells.add(column.toCells());
    }
    Batch rows = new Batch(times.length, times, cells);
    if (times.length > 0 && isQualified) {
      tables.write(device, headings, rows);
    } else if (times.length > 0) {
      tables.writeAll(List.of(new Tables.Part(device, headings, rows)));
    }
  }

  @Override
  public void addTo(WriteBatch batch, TimeGuard guard) {
    for (long time : times) {
      guard.check(time);
    }
    WriteBatch.Columns target = batch.columns(device, times);
    for (Column column : columns) {
      String name = Ingest.measurement(column.name());
      if (column.type().isBytes()) {
        target.addBytes(name, column.type(), column.presentBytes());
      } else {
        BitSet absent = column.absent().isEmpty() ? null : column.absent();
        target.addBits(name, column.type(), column.bits(), absent);
      }
    }
  }

  /** Refuses values that break a condition. */
  public static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw malformed(otherwise, null);
    }
  }

  public static InfillException malformed(String why, @Nullable Exception cause) {
    return new InfillException(
        InfillException.Kind.INVALID, "The values are malformed: " + why, cause);
  }
}
