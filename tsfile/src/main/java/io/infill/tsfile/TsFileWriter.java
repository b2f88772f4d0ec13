package io.infill.tsfile;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes one data file, series by series. It holds a page and a chunk at a time, and the indexes.
 * For one thread. After any exception the file must be thrown away.
 */
public final class TsFileWriter {
  /** The longest text value. */
  public static final int MAX_TEXT_BYTES = 16 << 20;

  /** A page of text closes once it has this many bytes. */
  private static final int TEXT_PAGE_BYTES = 64 << 10;

  private final int pagePoints;
  private final int maxCuts;
  private final BlockOutput out;
  private final SeriesIndexWriter seriesIndex;
  private final TimeIndexWriter timeIndex = new TimeIndexWriter();
  private final GapFinder gaps;
  private final PageEncoder encoder;
  private final ChunkBuilder chunk = new ChunkBuilder();
  private final ByteWriter compressed = new ByteWriter();

  /** Points that wait for their page to fill. */
  private final Points pending = new Points();

  private int pendingTextBytes;
  private int id = -1;
  private ValueType type = ValueType.TEXT;
  private int cutsLeft;
  private boolean empty = true;
  private boolean finished;

  /**
   * Starts a file.
   *
   * @param pagePoints the most points in a page, 2 to 65,536
   * @param maxRuns the most runs that the time index keeps for a series
   * @param cutAtGaps whether to end a chunk at a large gap, up to {@code maxRuns - 1} times in a
   *     series, and to give each point a run in a series of at most {@code maxRuns} points; 64 at
   *     most in both cases
   */
  public TsFileWriter(Output out, int pagePoints, int maxRuns, boolean cutAtGaps)
      throws IOException {
    if (pagePoints < 2 || pagePoints > Page.MAX_POINTS || maxRuns < 1) {
      throw new IllegalArgumentException(
          "pages need 2 to 65536 points and series 1 run or more: " + pagePoints + ", " + maxRuns);
    }
    this.pagePoints = pagePoints;
    this.maxCuts = cutAtGaps ? Math.min(maxRuns, GapFinder.FEW) - 1 : 0;
    this.out = new BlockOutput(out);
    seriesIndex = new SeriesIndexWriter(this.out);
    gaps = new GapFinder(maxRuns, cutAtGaps);
    encoder = new PageEncoder(pagePoints);
  }

  /** Ends the last series and starts one with a greater id. Without points it leaves no trace. */
  public void startSeries(int id, ValueType type) throws IOException {
    checkNotFinished();
    if (id <= this.id) {
      throw new IllegalArgumentException("series ids must ascend from 0: " + id);
    }
    endSeries();
    this.id = id;
    this.type = type;
    cutsLeft = maxCuts;
    pending.reserve(type, pagePoints);
  }

  /**
   * Tells how far apart this series' points usually are, in all files. Scattered late points have
   * no usual step of their own by which their gaps could be seen to be large.
   */
  public void expectStep(long step) {
    checkInSeries();
    gaps.expectStep(step);
  }

  /**
   * Adds the points in [from, to), whose times ascend strictly from those before. A text series
   * takes {@code texts}, whose elements must not change until it ends; others take {@code values}.
   */
  public void append(
      long[] times, long @Nullable [] values, byte @Nullable [][] texts, int from, int to)
      throws IOException {
    checkInSeries();
    Objects.checkFromToIndex(from, to, times.length);
    empty &= from == to;
    if (type == ValueType.TEXT) {
      appendTexts(times, Objects.requireNonNull(texts, "texts"), from, to);
    } else {
      appendNumbers(times, Objects.requireNonNull(values, "values"), from, to);
    }
  }

  private void appendNumbers(long[] times, long[] values, int from, int to) throws IOException {
    for (int at = from; at < to; ) {
      int taken = Math.min(to - at, pagePoints - pending.count);
      if (taken == pagePoints) {
        Points view = new Points();
        view.times = times;
        view.values = values;
        writePoints(view, at, at + taken);
      } else {
        System.arraycopy(times, at, pending.times, pending.count, taken);
        System.arraycopy(values, at, pending.values, pending.count, taken);
        pending.count += taken;
        if (pending.count == pagePoints) {
          writePending();
        }
      }
      at += taken;
    }
  }

  private void appendTexts(long[] times, byte[][] texts, int from, int to) throws IOException {
    for (int i = from; i < to; i++) {
      if (texts[i].length > MAX_TEXT_BYTES) {
        throw new IllegalArgumentException(
            "a text of " + texts[i].length + " bytes exceeds the limit of " + MAX_TEXT_BYTES);
      }
      pending.times[pending.count] = times[i];
      pending.texts[pending.count++] = texts[i];
      pendingTextBytes += texts[i].length;
      if (pending.count == pagePoints || pendingTextBytes >= TEXT_PAGE_BYTES) {
        writePending();
      }
    }
  }

  /** Adds a page of another file as it is. Only its times are read, for the time index. */
  public void appendPage(Chunk source, int page) throws IOException {
    checkInSeries();
    if (source.type() != type) {
      throw new IllegalArgumentException("a page of " + source.type() + " in a series of " + type);
    }
    writePending();
    empty = false;
    pending.reserve(type, Packed.capacity(source.count(page)));
    source.decodeTimes(page, pending.times);
    observe(pending.times, 0, source.count(page));
    source.copyPage(page, chunk.pages());
    endPage(source.statistics(page));
  }

  /** The bytes so far, with those in buffers but without the points of an unfilled page. */
  public long size() {
    return out.position() + chunk.pages().size();
  }

  /** Whether no point has been added. */
  public boolean isEmpty() {
    return empty;
  }

  /** Writes the indexes and the footer, and empties the buffer. The caller syncs and closes. */
  public void finish() throws IOException {
    checkNotFinished();
    finished = true;
    endSeries();
    seriesIndex.finish(timeIndex.finish());
  }

  private void writePending() throws IOException {
    if (pending.count > 0) {
      writePoints(pending, 0, pending.count);
      if (type == ValueType.TEXT) {
        Arrays.fill(pending.texts, 0, pending.count, null);
      }
      pending.count = 0;
      pendingTextBytes = 0;
    }
  }

  /** Writes at most a page's worth of points, as several pages if it cuts them at gaps. */
  private void writePoints(Points points, int from, int to) throws IOException {
    observe(points.times, from, to);
    int start = from;
    int largeWidth = cutsLeft > 0 ? gaps.largeWidth() : 0;
    for (int i = from + 1; i < to && cutsLeft > 0; i++) {
      if (Bits.width(points.times[i] - points.times[i - 1]) >= largeWidth) {
        writePage(points, start, i);
        cut();
        start = i;
      }
    }
    writePage(points, start, to);
  }

  /** Notes the times that come next, and cuts the chunk if a large gap leads to them. */
  private void observe(long[] times, int from, int to) throws IOException {
    boolean mayCut = cutsLeft > 0 && !gaps.isEmpty();
    long gap = times[from] - gaps.lastTime();
    if (!gaps.add(times, from, to)) {
      throw new IllegalArgumentException("the times of series " + id + " must ascend strictly");
    }
    if (mayCut && Bits.width(gap) >= gaps.largeWidth()) {
      cut();
    }
  }

  private void cut() throws IOException {
    cutsLeft--;
    endChunk();
  }

  private void writePage(Points points, int from, int to) throws IOException {
    Tally tally = new Tally(type);
    tally.add(points.times, points.values, from, to);
    encoder.write(type, points, from, to, chunk.pages());
    endPage(tally.toStatistics());
  }

  private void endPage(Statistics statistics) throws IOException {
    chunk.endPage(statistics);
    if (chunk.isFull()) {
      endChunk();
    }
  }

  private void endChunk() throws IOException {
    if (chunk.isEmpty()) {
      return;
    }
    Statistics statistics = chunk.statistics(type);
    ByteWriter plain = chunk.finish(type);
    boolean pays = Compression.compress(type, plain, compressed);
    int storedBytes = out.write(pays ? compressed : plain);
    seriesIndex.addChunk(type, statistics, storedBytes, pays ? plain.size() : 0);
  }

  private void endSeries() throws IOException {
    writePending();
    endChunk();
    if (!gaps.isEmpty()) {
      seriesIndex.endSeries(id, type);
      timeIndex.add(id, gaps.runs());
      gaps.clear();
    }
  }

  private void checkInSeries() {
    checkNotFinished();
    if (id < 0) {
      throw new IllegalStateException("no series is started");
    }
  }

  private void checkNotFinished() {
    if (finished) {
      throw new IllegalStateException("the file is finished");
    }
  }
}
