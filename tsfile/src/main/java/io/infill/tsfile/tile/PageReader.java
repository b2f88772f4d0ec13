package io.infill.tsfile.tile;

import io.infill.tsfile.encoding.Packed;
import io.infill.tsfile.encoding.StatisticsCodec;
import io.infill.tsfile.encoding.TimeColumn;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.file.Framing;
import io.infill.tsfile.io.Bitmap;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.ValueType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads one series of one page in place. A page has a header, the length of each part, and the
 * parts: one or more time columns, then a column for each lane. Reusable, for one thread.
 *
 * <p>A read that goes out of bounds becomes a {@link FormatException}, which keeps checks out of
 * the lookup.
 */
public final class PageReader {
  public static final int MAX_POINTS = 65_536;
  public static final int HEADER_BYTES = 3;
  public static final int TIMES_HEADER_BYTES = 3;

  /** In a column's second byte: a bitmap of its rows follows. */
  public static final int SOME_ROWS = 0x10;

  private static final int HAS_STATISTICS = 1 << 22;
  private static final int MIXED = 1 << 23;
  private static final int NONE = -1;

  private final Neighbours located = new Neighbours();
  private String fileName = "";
  private byte[] bytes = Framing.NO_ROOM;
  private ValueType type = ValueType.TEXT;
  private long pageTime;
  private long values;
  private int columnEnd;
  private int bitmapAt;
  private int statisticsAt;

  // The series' time column.
  private int timesAt;
  private int timesEnd;
  private int timeEncoding;
  private int rows;
  private long first;

  public static int header(
      int lanes, int timeColumns, int lengthBytes, boolean statistics, boolean mixed) {
    return lanes
        | ((timeColumns - 1) << 16)
        | ((lengthBytes - 1) << 20)
        | (statistics ? HAS_STATISTICS : 0)
        | (mixed ? MIXED : 0);
  }

  /** Turns to a series in a page of a tile; false if the page has no point of it. */
  public boolean open(String file, byte[] tile, int page, int id) {
    if (Tile.bundle(tile, page) != Bundle.of(id)) {
      return false;
    }
    // Storing a reference costs the collector more than comparing it.
    if (tile != bytes || !file.equals(fileName)) {
      bytes = tile;
      fileName = file;
    }
    try {
      int at = Tile.start(tile, page);
      int header = Bits.getInt(tile, at);
      if ((header & Bundle.bit(id)) == 0) {
        return false;
      }
      pageTime = Tile.firstTime(tile, page);
      openColumn(at, header, Bundle.lane(id));
      return true;
    } catch (IndexOutOfBoundsException e) {
      throw FormatException.malformed(file, e);
    }
  }

  private void openColumn(int page, int header, int lane) {
    int part = timeColumns(header) + Bundle.below(header, lane);
    int at = partStart(page, header, part);
    columnEnd = at + length(page, header, part);
    int kind = bytes[at++] & 0xFF;
    int timing = (header & MIXED) == 0 ? 0 : bytes[at++];
    openTimes(page, header, Objects.checkIndex(timing & 0xF, timeColumns(header)));
    int count = rows;
    bitmapAt = (timing & SOME_ROWS) == 0 ? NONE : at;
    if (bitmapAt != NONE) {
      count = Objects.checkIndex(Bitmap.countBelow(bytes, at, rows) - 1, rows) + 1;
      at += Bits.toBytes(rows);
    }
    statisticsAt = (header & HAS_STATISTICS) == 0 ? NONE : at;
    if (statisticsAt != NONE) {
      at += 1 + (bytes[at] & 0xFF);
    }
    ValueType found = ValueColumn.typeOfKind(kind);
    if (type != found) {
      type = found;
    }
    values = ValueColumn.ofKind(Objects.checkIndex(at, bytes.length), count, kind);
  }

  private void openTimes(int page, int header, int index) {
    int at = partStart(page, header, index);
    int head = Bits.getInt(bytes, at);
    int offsetBytes = (head >>> 20) & 0xF;
    rows = (head & 0xFFFF) + 1;
    timeEncoding = (head >>> 16) & 0xF;
    first = pageTime + Bits.get(bytes, (at + TIMES_HEADER_BYTES) * 8, offsetBytes * 8);
    timesAt = at + TIMES_HEADER_BYTES + offsetBytes;
    timesEnd = at + length(page, header, index);
  }

  private static int timeColumns(int header) {
    return ((header >>> 16) & 0xF) + 1;
  }

  private static int lengthBytes(int header) {
    return ((header >>> 20) & 3) + 1;
  }

  private int length(int page, int header, int part) {
    int size = lengthBytes(header);
    return Bits.getInt(bytes, page + HEADER_BYTES + part * size) & (-1 >>> (32 - 8 * size));
  }

  private int partStart(int page, int header, int part) {
    int parts = timeColumns(header) + Integer.bitCount(header & 0xFFFF);
    int at = page + HEADER_BYTES + parts * lengthBytes(header);
    for (int earlier = 0; earlier < part; earlier++) {
      at += length(page, header, earlier);
    }
    return at;
  }

  public ValueType type() {
    return type;
  }

  /** Refuses a series that has not the type that its reader expects. */
  public void require(ValueType expected) {
    if (type != expected) {
      throw FormatException.corrupt(fileName, "a series has not the schema's type");
    }
  }

  public int count() {
    return ValueColumn.count(values);
  }

  /** The size of the series' values. */
  public int valueBytes() {
    return columnEnd - ValueColumn.start(values);
  }

  /** The size of its times, which other lanes may share. */
  public int timeBytes() {
    return timesEnd - timesAt;
  }

  /** The time of the series' first point in this page. */
  public long firstTime() {
    return bitmapAt == NONE ? first : timeOf(Bitmap.ceiling(bytes, bitmapAt, 0, rows));
  }

  /** The time of its last. */
  public long lastTime() {
    return timeOf(bitmapAt == NONE ? rows - 1 : Bitmap.floor(bytes, bitmapAt, rows - 1));
  }

  private long timeOf(int row) {
    try {
      return first + TimeColumn.offset(bytes, timesAt, timeEncoding, rows, row);
    } catch (IndexOutOfBoundsException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  /** The series' statistics, parsed on each call; a short page has none. */
  public @Nullable Statistics statistics() {
    if (statisticsAt == NONE) {
      return null;
    }
    ByteReader in = new ByteReader(fileName, bytes, statisticsAt + 1, ValueColumn.start(values));
    return StatisticsCodec.read(in, type, in.getTimeAfter(pageTime));
  }

  /**
   * Sets the previous point if the page has one at or before a time. If the next is wanted and no
   * point lies at the time itself, it sets that too if the page has one. It decodes only those.
   */
  public void lookup(long time, boolean wantNext, Neighbours out) {
    try {
      int row =
          time < first
              ? -1
              : TimeColumn.locate(bytes, timesAt, timeEncoding, rows, first, time, located);
      int before = bitmapAt == NONE ? row : Bitmap.floor(bytes, bitmapAt, row);
      int index = bitmapAt == NONE ? row : Bitmap.countBelow(bytes, bitmapAt, row + 1) - 1;
      if (before >= 0) {
        out.previousTime = before == row ? located.previousTime : timeOf(before);
        ValueColumn.readPrevious(bytes, values, type, index, out);
      }
      if (wantNext && index + 1 < count() && (before < 0 || out.previousTime != time)) {
        int after = bitmapAt == NONE ? row + 1 : Bitmap.ceiling(bytes, bitmapAt, row + 1, rows);
        out.nextTime = after == 0 ? first : after == row + 1 ? located.nextTime : timeOf(after);
        ValueColumn.readNext(bytes, values, type, index + 1, out);
      }
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  /** Replaces a buffer's points with the series'. Equal texts may share one array. */
  public void decode(PointBuffer into) {
    into.reserve(type, Packed.capacity(rows));
    try {
      ValueColumn.decode(bytes, values, type, into);
      TimeColumn.decode(bytes, timesAt, timeEncoding, rows, first, into.times);
      for (int row = 0, kept = 0; bitmapAt != NONE && row < rows; row++) {
        into.times[kept] = into.times[row];
        kept += Bitmap.has(bytes, bitmapAt, row) ? 1 : 0;
      }
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  /** The encodings and their sizes, for people to read. Other lanes may share the times. */
  public String describe() {
    try {
      return ValueColumn.describePage(
          TimeColumn.describe(bytes, timesAt, timeEncoding),
          timeBytes(),
          ValueColumn.describe(bytes, values),
          valueBytes());
    } catch (IndexOutOfBoundsException e) {
      throw FormatException.malformed(fileName, e);
    }
  }
}
