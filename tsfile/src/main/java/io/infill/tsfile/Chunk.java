package io.infill.tsfile;

import java.util.Objects;

/**
 * Up to 32 pages of one series, read in place from one array. It starts with a directory that gives
 * each page's first time, start and end. Immutable, and safe for many threads.
 *
 * <p>The directory and the page headers are checked on loading. Inside a page, a read that goes out
 * of bounds becomes a {@link FormatException}, which keeps checks out of the lookup.
 */
public final class Chunk {
  static final int MAX_PAGES = 32;
  static final int ENTRY_BYTES = 16;

  /** Room for a full chunk and then a page that ends in the longest text. */
  static final int MAX_BYTES = 20 << 20;

  private static final int CACHE_LINE = 64;

  private final byte[] bytes;
  private final int pageCount;
  private final ValueType type;
  private final int length;
  private final Statistics statistics;
  private final String fileName;

  // For guessing where in the array a time lies.
  private final long firstTime;
  private final long lastTime;
  private final double pagesPerTick;
  private final float bytesPerPage;

  /** Takes an array that is padded beyond the length. */
  Chunk(String fileName, ValueType type, Statistics statistics, byte[] bytes, int length) {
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
    lastTime = statistics.lastTime();
    pagesPerTick = (pageCount - 1) / Math.max(1, (double) first(pageCount - 1) - firstTime);
    bytesPerPage = (start(pageCount - 1) - start(0)) / Math.max(1, pageCount - 1f);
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
      if (!Page.suits(header, type) || Page.valuesAt(header) >= end(page) - start(page)) {
        return false;
      }
      points += Page.count(header);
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
      return first + Page.lastOffset(bytes, start(page));
    } catch (IndexOutOfBoundsException e) {
      throw malformed(e);
    }
  }

  /** How many points a page has. */
  public int count(int page) {
    return Page.count(header(Objects.checkIndex(page, pageCount)));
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
      out.fetched = fetchInChunk(time);
      int page = floorPage(time);
      out.hasPrevious = page >= 0;
      out.hasNext = false;
      if (page >= 0 && lookupInPage(page, time, wantNext, out)) {
        return;
      }
      if (wantNext && page + 1 < pageCount) {
        out.nextTime = first(page + 1);
        readNext(start(page + 1), header(page + 1), 0, out);
      }
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw malformed(e);
    }
  }

  /** Returns false if the next point is wanted and lies beyond the page. */
  private boolean lookupInPage(int page, long time, boolean wantNext, Neighbours out) {
    int at = start(page);
    long header = Bits.getLong(bytes, at);
    int count = Page.count(header);
    out.fetched += fetchInPage(page, at, header, time);
    int index =
        Page.timeEncoding(header) == Page.RUNS
            ? TimeRuns.locate(bytes, at + Page.HEADER_BYTES, count, first(page), time, out)
            : TimeOffsets.locate(bytes, at + Page.HEADER_BYTES, count, first(page), time, out);
    if (type == ValueType.TEXT) {
      out.previousValue = 0;
      out.previousText = TextColumn.get(bytes, at, header, index);
    } else {
      out.previousValue = NumberColumn.get(bytes, at, header, type == ValueType.FLOAT, index);
    }
    if (!wantNext || out.previousTime == time) {
      return true;
    }
    if (index + 1 < count) {
      readNext(at, header, index + 1, out);
    }
    return out.hasNext;
  }

  /**
   * Reads the cache lines that a lookup will probably need, so that their misses overlap and don't
   * queue up. Each such read is a hint, and none affects the answer.
   */
  private int fetchInChunk(long time) {
    double pages = (time - firstTime) * pagesPerTick;
    int header = pageCount * ENTRY_BYTES + (int) (((int) pages) * bytesPerPage);
    int value = pageCount * ENTRY_BYTES + (int) (pages * bytesPerPage);
    return fetch(header, length) + fetch(header + CACHE_LINE, length) + fetch(value, length);
  }

  /** Guesses again, and better, once the page is known. */
  private int fetchInPage(int page, int at, long header, long time) {
    int end = end(page);
    long until = page + 1 < pageCount ? first(page + 1) : lastTime;
    float part = (float) (time - first(page)) / (float) (until - first(page));
    int fetched = fetch(at + CACHE_LINE, end);
    if (Page.timeEncoding(header) == Page.RUNS) {
      int guess = at + CACHE_LINE + (int) (part * (end - at - CACHE_LINE));
      return fetched + fetch(guess - CACHE_LINE / 2, end) + fetch(guess + CACHE_LINE / 2, end);
    }
    int values = at + Page.valuesAt(header);
    return fetched
        + fetch(at + 2 * CACHE_LINE + (int) (part * (values - at - 2 * CACHE_LINE)), end)
        + fetch(values, end)
        + fetch(values + CACHE_LINE, end)
        + fetch(values + 2 * CACHE_LINE, end)
        + fetch(values + (int) (part * (end - values)), end);
  }

  private int fetch(int at, int end) {
    return bytes[Math.min(at & Integer.MAX_VALUE, end)];
  }

  private void readNext(int at, long header, int index, Neighbours out) {
    out.hasNext = true;
    if (type == ValueType.TEXT) {
      out.nextValue = 0;
      out.nextText = TextColumn.get(bytes, at, header, index);
    } else {
      out.nextValue = NumberColumn.get(bytes, at, header, type == ValueType.FLOAT, index);
    }
  }

  /**
   * Replaces the buffer's points with a page's. Elements beyond the count may be overwritten, and
   * equal texts may share one array.
   */
  public void decode(int page, Points into) {
    int count = count(page);
    into.reserve(type, Packed.capacity(count));
    try {
      if (type == ValueType.TEXT) {
        TextColumn.decode(bytes, start(page), header(page), into.times, into.texts);
      } else {
        NumberColumn.decode(bytes, start(page), header(page), type == ValueType.FLOAT, into.values);
      }
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw malformed(e);
    }
    decodeTimes(page, into.times);
    into.count = count;
  }

  /** Needs an array of {@link Packed#capacity} elements. */
  void decodeTimes(int page, long[] into) {
    try {
      Page.decodeTimes(bytes, start(page), first(page), into);
    } catch (IndexOutOfBoundsException e) {
      throw malformed(e);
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
      return Page.describe(bytes, start(page), end(page));
    } catch (IndexOutOfBoundsException e) {
      throw malformed(e);
    }
  }

  ValueType type() {
    return type;
  }

  void copyPage(int page, ByteWriter out) {
    out.putBytes(bytes, start(page), end(page) - start(page));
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

  private FormatException malformed(RuntimeException cause) {
    FormatException error = FormatException.corrupt(fileName, "a page is malformed");
    error.initCause(cause);
    return error;
  }
}
