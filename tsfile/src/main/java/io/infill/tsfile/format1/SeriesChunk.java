package io.infill.tsfile.format1;

import io.infill.tsfile.encoding.Packed;
import io.infill.tsfile.encoding.StatisticsCodec;
import io.infill.tsfile.encoding.TimeColumn;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.ValueType;
import java.util.Objects;

/**
 * Up to 32 pages of one series in a {@link ChunkFile}, read in place from one array. It starts with
 * a directory that gives each page's first time, start and end. Immutable, and safe for many
 * threads.
 *
 * <p>The directory and the page headers are checked on loading. Inside a page, a read that goes out
 * of bounds becomes a {@link FormatException}, which keeps checks out of the lookup.
 */
public final class SeriesChunk {
  static final int MAX_PAGES = 32;
  static final int ENTRY_BYTES = 16;

  /** Room for a full chunk and then a page that ends in the longest text. */
  static final int MAX_BYTES = 20 << 20;

  private final byte[] bytes;
  private final int pageCount;
  private final ValueType type;
  private final int length;
  private final Statistics statistics;
  private final String fileName;

  // For guessing where in the array a time lies.
  private final long firstTime;

  private final double pagesPerTick;

  /** Takes an array that is padded beyond the length. */
  SeriesChunk(String fileName, ValueType type, Statistics statistics, byte[] bytes, int length) {
    this.fileName = fileName;
    this.type = type;
    this.statistics = statistics;
    this.bytes = bytes;
    this.length = length;
    this.pageCount = start(0) / ENTRY_BYTES;
    if (pageCount < 1 || pageCount > MAX_PAGES || start(0) > length || !pagesAreInOrder()) {
      throw FormatException.corrupt(fileName, "a chunk's directory does not match its pages");
    }
    firstTime = statistics.firstTime();

    pagesPerTick = (pageCount - 1) / Math.max(1, (double) first(pageCount - 1) - firstTime);
  }

  private boolean pagesAreInOrder() {
    long points = 0;
    for (int page = 0; page < pageCount; page++) {
      if (start(page) < 0 || start(page) >= end(page) || end(page) > limit(page)) {
        return false;
      }
      if (limit(page) > length || (page > 0 && first(page) <= first(page - 1))) {
        return false;
      }
      long header = header(page);
      if (!ChunkPage.suits(header, type) || ChunkPage.valuesAt(header) >= end(page) - start(page)) {
        return false;
      }
      points += ChunkPage.count(header);
    }
    return points == statistics.count() && first(0) == statistics.firstTime();
  }

  /** How many pages there are; at least one. */
  public int pageCount() {
    return pageCount;
  }

  /** The time of a page's first point. */
  public long firstTime(int page) {
    return first(Objects.checkIndex(page, pageCount));
  }

  /** The time of a page's last point. */
  public long lastTime(int page) {
    long first = firstTime(page);
    try {
      return first + ChunkPage.lastOffset(bytes, start(page));
    } catch (IndexOutOfBoundsException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  /** How many points a page has. */
  public int count(int page) {
    return ChunkPage.count(header(Objects.checkIndex(page, pageCount)));
  }

  /** A page's statistics, which are parsed on each call. */
  public Statistics statistics(int page) {
    long first = firstTime(page);
    return pageCount == 1
        ? statistics
        : StatisticsCodec.read(
            new ByteReader(fileName, bytes, end(page), limit(page)), type, first);
  }

  /** The last page whose first time is at or before the time, or -1. */
  public int floorPage(long time) {
    if (time < firstTime) {
      return -1;
    }
    // The guess is mostly right, so it touches one cache line where a binary search would wait for
    // three. The walk is short anyway, as pages are few.
    int page = Math.max(0, Math.min((int) ((time - firstTime) * pagesPerTick), pageCount - 1));
    while (first(page) > time) {
      page--;
    }
    while (page + 1 < pageCount && first(page + 1) <= time) {
      page++;
    }
    return page;
  }

  /**
   * Finds the latest point at or before a time. If {@code wantNext} is set and no point lies
   * exactly at the time, it also finds the earliest point after it. It decodes only those points.
   */
  public void lookup(long time, boolean wantNext, Neighbours out) {
    try {

      int page = floorPage(time);
      out.hasPrevious = page >= 0;
      out.hasNext = false;
      if (page >= 0 && lookupInPage(page, time, wantNext, out)) {
        return;
      }
      if (wantNext && page + 1 < pageCount) {
        out.nextTime = first(page + 1);
        ValueColumn.readNext(bytes, values(page + 1), type, 0, out);
      }
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  /** Returns false if the next point is wanted and lies beyond the page. */
  private boolean lookupInPage(int page, long time, boolean wantNext, Neighbours out) {
    int at = start(page);
    long header = Bits.getLong(bytes, at);
    int count = ChunkPage.count(header);
    int encoding = ChunkPage.timeEncoding(header);
    int index =
        TimeColumn.locate(
            bytes, at + ChunkPage.HEADER_BYTES, encoding, count, first(page), time, out);
    ValueColumn.readPrevious(bytes, values(page), type, index, out);
    if (!wantNext || out.previousTime == time) {
      return true;
    }
    if (index + 1 < count) {
      ValueColumn.readNext(bytes, values(page), type, index + 1, out);
    }
    return out.hasNext;
  }

  /**
   * Replaces the buffer's points with a page's. Elements beyond the count may be overwritten, and
   * equal texts may share one array.
   */
  public void decode(int page, PointBuffer into) {
    into.reserve(type, Packed.capacity(count(page)));
    try {
      ValueColumn.decode(bytes, values(page), type, into);
      ChunkPage.decodeTimes(bytes, start(page), first(page), into.times);
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    return 184 + bytes.length;
  }

  /** A page's encodings and their sizes, for people to read. */
  public String describe(int page) {
    Objects.checkIndex(page, pageCount);
    try {
      return ChunkPage.describe(bytes, start(page), end(page));
    } catch (IndexOutOfBoundsException e) {
      throw FormatException.malformed(fileName, e);
    }
  }

  ValueType type() {
    return type;
  }

  private long values(int page) {
    return ChunkPage.values(start(page), header(page));
  }

  private long first(int page) {
    return Bits.getLong(bytes, page * ENTRY_BYTES);
  }

  private int start(int page) {
    return Bits.getInt(bytes, page * ENTRY_BYTES + 8);
  }

  private int end(int page) {
    return Bits.getInt(bytes, page * ENTRY_BYTES + 12);
  }

  /** Where the statistics that follow a page end. */
  private int limit(int page) {
    return page + 1 < pageCount ? start(page + 1) : length;
  }

  private long header(int page) {
    return Bits.getLong(bytes, start(page));
  }
}
