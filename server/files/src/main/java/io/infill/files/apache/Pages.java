package io.infill.files.apache;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.tsfile.encoding.decoder.Decoder;
import org.apache.tsfile.enums.TSDataType;
import org.apache.tsfile.file.MetaMarker;
import org.apache.tsfile.file.header.ChunkHeader;
import org.apache.tsfile.file.header.PageHeader;
import org.apache.tsfile.file.metadata.enums.TSEncoding;
import org.apache.tsfile.file.metadata.statistics.Statistics;
import org.apache.tsfile.read.common.Chunk;
import org.apache.tsfile.read.reader.chunk.ChunkReader;
import org.apache.tsfile.utils.ReadWriteForEncodingUtils;

/**
 * The pages of one chunk, decoded one by one. A TsFile has no checksums, so each page is held
 * against its statistics, which catches much of the damage that would otherwise pass for data.
 */
final class Pages {
  private static final int MAX_PAGE_BYTES = 1 << 30;
  private static final int CHUNK_KIND = 0x3f;

  // The writer's time encoder is a setting, which only aligned chunks record.
  private static final List<TSEncoding> TIME_ENCODINGS =
      List.of(
          TSEncoding.TS_2DIFF,
          TSEncoding.PLAIN,
          TSEncoding.GORILLA,
          TSEncoding.CHIMP,
          TSEncoding.ZIGZAG,
          TSEncoding.REGULAR,
          TSEncoding.RLE,
          TSEncoding.SPRINTZ,
          TSEncoding.RLBE);

  private final Statistics<?> whole;
  private final ChunkHeader header;
  private final ByteBuffer data;
  private Statistics<?> statistics;

  Pages(Chunk chunk) {

    this.header = chunk.getHeader();
    this.data = chunk.getData();
    this.whole = chunk.getChunkStatistic();
    this.statistics = whole;
  }

  boolean hasNext() {
    return data.hasRemaining();
  }

  /** Reads a page of a series that is not aligned: its times, then its values. */
  Batch nextPoints(DataType type) throws IOException {
    ByteBuffer page = next();
    int timeBytes = ReadWriteForEncodingUtils.readUnsignedVarInt(page);
    long[] times = unlabelledTimes(page.slice(page.position(), timeBytes));
    ByteBuffer values = page.position(page.position() + timeBytes).slice();
    Decoder decoder = header.calculateDecoderForNonTimeChunk();
    Cells cells = new Cells(type, times.length);
    for (int row = 0; row < times.length; row++) {
      read(decoder, values, cells, row);
    }
    return new Batch(times.length, times, List.of(cells));
  }

  /** Reads a page of an aligned device's times. */
  long[] nextTimes() throws IOException {
    return times(next(), header.getEncodingType());
  }

  /** Reads a page of aligned values: the number of rows, a bit for each, then those that exist. */
  Cells nextValues(DataType type, int rows) throws IOException {
    Cells cells = new Cells(type, rows);
    ByteBuffer page = next();
    if (!page.hasRemaining()) {
      return cells;
    }
    check(page.getInt() == rows, "a page of values does not match its times");
    byte[] present = new byte[(rows + 7) / 8];
    ByteBuffer values = page.get(present).slice();
    Decoder decoder = header.calculateDecoderForNonTimeChunk();
    long count = 0;
    for (int row = 0; row < rows; row++) {
      if ((present[row / 8] & (0x80 >> (row % 8))) != 0) {
        read(decoder, values, cells, row);
        count++;
      }
    }
    check(count == statistics.getCount(), "a page of values does not match its statistics");
    return cells;
  }

  private ByteBuffer next() throws IOException {
    PageHeader page =
        (header.getChunkType() & CHUNK_KIND) == MetaMarker.ONLY_ONE_PAGE_CHUNK_HEADER
            ? PageHeader.deserializeFrom(data, whole)
            : PageHeader.deserializeFrom(data, header.getDataType());
    if (page.getUncompressedSize() == 0) {
      return ByteBuffer.allocate(0);
    }
    check(
        page.getUncompressedSize() <= MAX_PAGE_BYTES
            && page.getCompressedSize() <= data.remaining(),
        "a page has an impossible size");
    statistics = page.getStatistics();
    return ChunkReader.deserializePageData(page, data, header);
  }

  /** Takes the encoding under which the times rise and agree with the page's statistics. */
  private long[] unlabelledTimes(ByteBuffer encoded) throws IOException {
    IOException damage = new IOException("a page's times do not match its statistics");
    for (TSEncoding encoding : TIME_ENCODINGS) {
      try {
        if (mayBe(encoding, encoded)) {
          return times(encoded.duplicate(), encoding);
        }
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        damage.addSuppressed(e);
      }
    }
    throw damage;
  }

  /** Some decoders allocate whatever their first bytes say, so those are looked at first. */
  private boolean mayBe(TSEncoding encoding, ByteBuffer encoded) {
    long count = statistics.getCount();
    return switch (encoding) {
      case TS_2DIFF -> encoded.getInt(0) < count && encoded.getInt(4) <= Long.SIZE;
      case PLAIN -> encoded.remaining() == count * Long.BYTES;
      case REGULAR -> (encoded.get(0) & ~1) == 0 && encoded.getInt(1) <= MAX_PAGE_BYTES / 64;
      case RLE -> {
        ByteBuffer rest = encoded.duplicate();
        yield ReadWriteForEncodingUtils.readUnsignedVarInt(rest) == rest.remaining();
      }
      default -> true;
    };
  }

  private long[] times(ByteBuffer encoded, TSEncoding encoding) throws IOException {
    Decoder decoder = Decoder.getDecoderByType(encoding, TSDataType.INT64);
    long[] times = new long[64];
    int count = 0;
    while (decoder.hasNext(encoded)) {
      times = count == times.length ? Arrays.copyOf(times, 2 * count) : times;
      times[count] = decoder.readLong(encoded);
      check(count == 0 || times[count] >= times[count - 1], "a page's times are out of order");
      check(count++ < statistics.getCount(), "a page has more times than its statistics say");
    }
    check(
        count > 0
            && count == statistics.getCount()
            && times[0] == statistics.getStartTime()
            && times[count - 1] == statistics.getEndTime(),
        "a page's times do not match its statistics");
    return Arrays.copyOf(times, count);
  }

  private static void read(Decoder decoder, ByteBuffer values, Cells cells, int row) {
    switch (cells.type().storage()) {
      case BOOLEAN -> cells.setBits(row, decoder.readBoolean(values) ? 1 : 0, false);
      case INT32 -> cells.setBits(row, decoder.readInt(values), false);
      case INT64 -> cells.setBits(row, decoder.readLong(values), false);
      case FLOAT -> cells.setBits(row, Float.floatToRawIntBits(decoder.readFloat(values)), false);
      case DOUBLE ->
          cells.setBits(row, Double.doubleToRawLongBits(decoder.readDouble(values)), false);
      default -> cells.setBytes(row, decoder.readBinary(values).getValues(), false);
    }
  }

  static void check(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }
}
