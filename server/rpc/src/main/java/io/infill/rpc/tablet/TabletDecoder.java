package io.infill.rpc.tablet;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.Tablet;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import io.infill.service.write.Malformed;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/** Decodes the tablets of one request, plain or encoded, and bounds what they grow to. */
public final class TabletDecoder {
  private static final int UNCOMPRESSED = 0;
  private static final int LZ4 = 7;

  /** No byte of LZ4 stands for more than this many. */
  private static final int LZ4_GROWTH = 255;

  private static final LZ4SafeDecompressor UNPACKER = LZ4Factory.safeInstance().safeDecompressor();

  private final long limit;
  private final Growth growth;
  private long decodedBytes;

  /** Hears of the memory that a request needs, before it is taken. */
  public interface Growth {
    /** Tells the bytes needed so far. */
    void needs(long bytes);
  }

  /** Makes a decoder that refuses to unpack to more than {@code limit} bytes in all. */
  public TabletDecoder(long limit, Growth growth) {
    this.limit = limit;
    this.growth = growth;
  }

  /** Decodes a tablet; any fault in its bytes is an {@link InfillException}. */
  public Tablet decode(TabletRequest request) {
    int columns = request.measurements.size();
    Malformed.unless(request.rows >= 0, "the row count is negative");
    Malformed.unless(request.types.size() == columns, "there is not one type for each measurement");
    Malformed.unless(
        !request.encoded || request.getEncodingsSize() == columns + 1,
        "there is not one encoding for each column");
    if (request.rows == 0) {
      return new Tablet.Builder(request.device, new long[0], 0).build();
    }
    reserve((columns + 1L) * request.rows * Long.BYTES);
    try {
      ByteBuffer times = unpack(request, request.times);
      Tablet.Builder tablet =
          new Tablet.Builder(
              request.device,
              ColumnCodecs.bits(times, encoding(request, 0), DataType.INT64, request.rows),
              request.rows);
      Malformed.unless(!times.hasRemaining(), "there are more times than rows");
      return readColumns(request, unpack(request, request.values), tablet);
    } catch (BufferUnderflowException e) {
      throw Malformed.because("a column ends early", e);
    } catch (LZ4Exception e) {
      throw Malformed.because("they do not decompress", e);
    }
  }

  private static Tablet readColumns(TabletRequest request, ByteBuffer in, Tablet.Builder columns) {
    for (int c = 0; c < request.measurements.size(); c++) {
      DataType type = Codes.type(request.types.get(c));
      columns.add(
          request.measurements.get(c),
          request.toTable ? Codes.role(request.categories.get(c)) : Role.FIELD,
          ColumnCodecs.cells(in, encoding(request, c + 1), type, request.rows));
    }
    Tablet tablet = columns.build();
    if (in.hasRemaining()) {
      readNulls(in, tablet.rows().columns(), request.rows);
    }
    return tablet;
  }

  private static void readNulls(ByteBuffer in, List<Cells> columns, int rows) {
    for (Cells column : columns) {
      byte flag = in.get();
      Malformed.unless(flag == 0 || flag == 1, "there are more values than rows");
      if (flag == 1) {
        BitSet nulls = BitSet.valueOf(PlainValues.take(in, rows / Byte.SIZE + 1));
        nulls.get(0, rows).stream().forEach(column::setNull);
      }
    }
    // Clients size their buffer generously and may send all of it.
    while (in.hasRemaining()) {
      Malformed.unless(in.get() == 0, "there are more values than rows");
    }
  }

  private static int encoding(TabletRequest request, int column) {
    return request.encoded ? request.encodings.get(column) : ColumnCodecs.PLAIN;
  }

  private ByteBuffer unpack(TabletRequest request, ByteBuffer packed) {
    ByteBuffer in = packed.slice();
    int compressor = request.encoded ? request.compressor : UNCOMPRESSED;
    if (compressor == UNCOMPRESSED) {
      return in;
    }
    if (compressor != LZ4) {
      throw new InfillException(
          InfillException.Kind.UNSUPPORTED,
          "A tablet compressed with %s is not supported; use LZ4 or UNCOMPRESSED"
              .formatted(Codes.compressor(compressor)));
    }
    ByteBuffer block = PlainValues.take(in, in.remaining() - Integer.BYTES);
    int size = in.getInt();
    Malformed.unless(size >= 0, "their size is negative");
    reserve(size);
    return ByteBuffer.wrap(unpackLz4(block, size));
  }

  private static byte[] unpackLz4(ByteBuffer block, int size) {
    Malformed.unless(size / LZ4_GROWTH <= block.remaining(), "their size is wrong");
    byte[] bytes = new byte[size];
    int count =
        UNPACKER.decompress(block.array(), block.arrayOffset(), block.remaining(), bytes, 0, size);
    Malformed.unless(count == size, "their size is wrong");
    return bytes;
  }

  private void reserve(long bytes) {
    decodedBytes += bytes;
    if (decodedBytes > limit) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The tablets of one request may unpack to at most %d bytes (twice max_frame_size)"
              .formatted(limit));
    }
    growth.needs(decodedBytes);
  }
}
