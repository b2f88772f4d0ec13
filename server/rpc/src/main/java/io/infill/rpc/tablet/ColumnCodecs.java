package io.infill.rpc.tablet;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.fill.table.Tablet;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import io.infill.service.write.Malformed;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Decodes one column of a tablet. Columns follow each other with no lengths, so each decoder stops
 * on the exact byte.
 */
final class ColumnCodecs {
  static final int PLAIN = 0;
  private static final int RLE = 2;
  private static final int TS_2DIFF = 4;
  private static final int GORILLA = 8;

  private ColumnCodecs() {}

  static long[] bits(ByteBuffer in, int encoding, DataType type, int rows) {
    DataType storage = type.storage();
    int size = Codes.width(type) * Byte.SIZE;
    if (encoding == PLAIN) {
      return plain(in, type, rows);
    } else if (encoding == TS_2DIFF && (storage == DataType.INT32 || storage == DataType.INT64)) {
      return deltas(in, size, rows);
    } else if (encoding == GORILLA && storage != DataType.BOOLEAN) {
      return gorilla(in, size, rows);
    } else if (encoding == RLE && storage == DataType.BOOLEAN) {
      return runs(PlainValues.take(in, varint(in)), rows);
    }
    throw unsupported(encoding, type);
  }

  static Cells cells(ByteBuffer in, int encoding, DataType type, int rows) {
    if (!type.isBytes()) {
      return Tablet.cells(type, bits(in, encoding, type, rows));
    } else if (encoding != PLAIN) {
      throw unsupported(encoding, type);
    }
    Malformed.unless(rows <= in.remaining() / Integer.BYTES, "a text column ends early");
    Cells values = new Cells(type, rows);
    for (int row = 0; row < rows; row++) {
      values.setBytes(row, PlainValues.readBytes(in), false);
    }
    return values;
  }

  private static long[] plain(ByteBuffer in, DataType type, int rows) {
    ByteBuffer column = PlainValues.take(in, (long) rows * Codes.width(type));
    long[] values = new long[rows];
    if (Codes.width(type) == Long.BYTES) {
      column.asLongBuffer().get(values);
    } else {
      for (int row = 0; row < rows; row++) {
        values[row] = PlainValues.readBits(column, type);
      }
    }
    return values;
  }

  private static long[] deltas(ByteBuffer in, int size, int rows) {
    long[] values = new long[rows];
    for (int row = 0; row < rows; ) {
      int count = in.getInt();
      int width = in.getInt();
      Malformed.unless(count >= 0 && count < rows - row, "a TS_2DIFF block passes the last row");
      Malformed.unless(width >= 0 && width <= size, "a TS_2DIFF block has an impossible width");
      BitInput bits = new BitInput(in);
      long smallest = bits.read(size);
      long value = bits.read(size);
      values[row++] = signExtend(value, size);
      for (int end = row + count; row < end; row++) {
        value += smallest + bits.read(width);
        values[row] = signExtend(value, size);
      }
    }
    return values;
  }

  private static long[] gorilla(ByteBuffer in, int size, int rows) {
    long[] values = new long[rows];
    BitInput bits = new BitInput(in);
    int fieldWidth = Integer.numberOfTrailingZeros(size);
    int length = 0;
    int trailing = 0;
    long value = bits.read(size);
    // One more value marks the end. Real data may hold that value too, so we count rows.
    for (int row = 0; row < rows; row++) {
      values[row] = signExtend(value, size);
      if (bits.read(1) == 1) {
        if (bits.read(1) == 1) {
          int leading = (int) bits.read(fieldWidth);
          length = (int) bits.read(fieldWidth) + 1;
          trailing = size - leading - length;
          Malformed.unless(trailing >= 0, "a GORILLA window is wider than its value");
        }
        value ^= bits.read(length) << trailing;
      }
    }
    if (bits.isAligned()) {
      in.get();
    }
    return values;
  }

  private static long[] runs(ByteBuffer in, int rows) {
    Malformed.unless(in.get() == 1, "an RLE column of booleans is not one bit wide");
    long[] values = new long[rows];
    for (int row = 0; row < rows; ) {
      long header = varint(in);
      boolean packed = (header & 1) == 1;
      long count = packed ? (header / 2 - 1) * Byte.SIZE + in.get() : header / 2;
      Malformed.unless(count >= 0 && count <= rows - row, "an RLE run passes the last row");
      int end = row + (int) count;
      if (packed) {
        BitInput bits = new BitInput(PlainValues.take(in, header / 2));
        for (int i = row; i < end; i++) {
          values[i] = bits.read(1);
        }
      } else {
        Arrays.fill(values, row, end, PlainValues.readBits(in, DataType.BOOLEAN));
      }
      row = end;
    }
    Malformed.unless(!in.hasRemaining(), "an RLE column has more values than rows");
    return values;
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      Malformed.unless(shift < Integer.SIZE, "a number is too long");
      byte next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private static long signExtend(long value, int size) {
    return size == Long.SIZE ? value : (int) value;
  }

  private static InfillException unsupported(int encoding, DataType type) {
    return new InfillException(
        InfillException.Kind.UNSUPPORTED,
        "A tablet with %s for %s is not supported; use the client's default encoding, or PLAIN"
            .formatted(Codes.encoding(encoding), type));
  }
}
