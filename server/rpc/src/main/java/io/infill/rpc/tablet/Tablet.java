package io.infill.rpc.tablet;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import io.infill.fill.Cells;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Columns that share their times. */
public final class Tablet {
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
  public Tablet(long[] times) {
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

  /** Returns the time of each row. */
  public long[] times() {
    return times;
  }

  /** Returns the columns, under the names that the client gave. */
  public List<Column> columns() {
    return columns;
  }

  /** Adds the columns to a batch, as measurements of a device. */
  public void addTo(WriteBatch batch, String device) {
    WriteBatch.Columns target = batch.columns(device, times);
    for (Column column : columns) {
      String name = Records.measurement(column.name());
      if (column.type().isBytes()) {
        target.addBytes(name, column.type(), column.presentBytes());
      } else {
        BitSet absent = column.absent().isEmpty() ? null : column.absent();
        target.addBits(name, column.type(), column.bits(), absent);
      }
    }
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw malformed(otherwise, null);
    }
  }

  static InfillException malformed(String why, @Nullable Exception cause) {
    return new InfillException(
        InfillException.Kind.INVALID, "The values are malformed: " + why, cause);
  }
}
