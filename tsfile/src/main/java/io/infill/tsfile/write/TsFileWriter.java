package io.infill.tsfile.write;

import io.infill.tsfile.encoding.Packed;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.Compression;
import io.infill.tsfile.io.FileOutput;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.SeriesList;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Writes one data file, page by page. It holds a tile at a time, and the indexes. For one thread.
 * After any exception the file must be thrown away.
 */
public final class TsFileWriter implements PageCutter.Sink {
  /** The longest text value. */
  public static final int MAX_TEXT_BYTES = 16 << 20;

  /** Statistics would outweigh a shorter page, so none is cut shorter to fit a tile. */
  private static final int LONG_PAGE = 256;

  /** A series that has so many pages, all with statistics, also gets those of the whole. */
  private static final int PAGES_FOR_TOTAL = 16;

  /** The bytes that a point is taken to need until a page has shown it. */
  private static final double FIRST_GUESS = 0.7;

  private final int maxPoints;
  private final BlockOutput out;
  private final PageEncoder encoder;
  private final Occupancy occupancy;
  private final TileBuilder tile = new TileBuilder();
  private final TileIndexWriter tileIndex = new TileIndexWriter();
  private final SeriesList.Writer seriesList = new SeriesList.Writer();
  private final Compression compression = new Compression();
  private final ByteWriter page = new ByteWriter();
  private final Statistics[] statistics = new Statistics[Bundle.LANES];
  private double bytesPerPoint = FIRST_GUESS;
  private boolean tileHasText;
  private long pointCount;
  private int seriesCount;
  private boolean finished;

  // The bundle that is being written.
  private int bundle = -1;
  private int lanesSeen;
  private long lastTime;
  private int pages;
  private int longPages;
  private final @Nullable StatisticsBuilder[] totals = new StatisticsBuilder[Bundle.LANES];

  /**
   * Starts a file.
   *
   * @param maxPoints the most points of a series in a page, 2 to 65,536
   * @param late whether it is for scattered points, which need a finer time index
   * @param idLimit a number above every series id of the database; see {@link TimeIndex#bandBits}
   */
  public TsFileWriter(FileOutput out, int maxPoints, boolean late, int idLimit) {
    if (maxPoints < 2 || maxPoints > PageReader.MAX_POINTS) {
      throw new IllegalArgumentException("pages need 2 to 65536 points: " + maxPoints);
    }
    this.maxPoints = maxPoints;
    this.out = new BlockOutput(out);
    encoder = new PageEncoder(maxPoints);
    occupancy = new Occupancy(late, TimeIndex.bandBits(idLimit));
  }

  @Override
  public int pagePoints(int lanes) {
    return pagePoints(lanes, bytesPerPoint);
  }

  /** Returns what {@link #pagePoints} does for the first page of a file. */
  public static int firstPagePoints(int lanes) {
    return pagePoints(lanes, FIRST_GUESS);
  }

  private static int pagePoints(int lanes, double bytesPerPoint) {
    int fitting = (int) ((TileBuilder.FULL_BYTES - 128) / (bytesPerPoint * lanes));
    return Math.max(LONG_PAGE, fitting & -Packed.BLOCK);
  }

  @Override
  public void writePage(int pageBundle, WriteLane[] lanes, int mask) throws IOException {
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    int longest = 0;
    int points = 0;
    boolean text = false;
    for (int left = mask; left != 0; left &= left - 1) {
      WriteLane lane = lanes[Bundle.first(left)];
      first = Math.min(first, lane.times[lane.from]);
      last = Math.max(last, lane.times[lane.to - 1]);
      longest = Math.max(longest, lane.count());
      points += lane.count();
      text |= lane.type == ValueType.TEXT;
    }
    enter(pageBundle, first);
    occupancy.addPage(bundle, lanes, mask);
    boolean isLong = longest >= Math.min(LONG_PAGE, maxPoints) || longPages > 0;
    encoder.write(lanes, mask, first, isLong ? tally(lanes, mask) : null, page);
    if (longest >= LONG_PAGE) {
      bytesPerPoint = (double) page.size() / longest / Integer.bitCount(mask);
    }
    if (!tile.hasRoomFor(page)) {
      endTile();
    }
    tile.add(bundle, mask, first, last, page);
    tileHasText |= text;
    pointCount += points;
    lanesSeen |= mask;
    lastTime = last;
    pages++;
    if (tile.isFull()) {
      endTile();
    }
  }

  private void enter(int pageBundle, long first) {
    if (finished) {
      throw new IllegalStateException("the file is finished");
    }
    if (pageBundle < bundle || (pageBundle == bundle && first <= lastTime)) {
      throw new IllegalArgumentException("pages must ascend by bundle and time: " + pageBundle);
    }
    if (pageBundle != bundle) {
      endBundle();
      bundle = pageBundle;
    }
  }

  private Statistics[] tally(WriteLane[] lanes, int mask) {
    for (int left = mask; left != 0; left &= left - 1) {
      int place = Bundle.first(left);
      WriteLane lane = lanes[place];
      StatisticsBuilder tally = new StatisticsBuilder(lane.type);
      tally.add(lane.times, lane.values, lane.from, lane.to);
      statistics[place] = tally.toStatistics();
      StatisticsBuilder total = totals[place];
      if (total == null) {
        totals[place] = tally;
      } else {
        total.add(statistics[place]);
      }
    }
    longPages++;
    return statistics;
  }

  private void endBundle() {
    for (int lane = 0; longPages > 0 && lane < Bundle.LANES; lane++) {
      StatisticsBuilder total = totals[lane];
      if (total != null && longPages == pages && pages >= PAGES_FOR_TOTAL) {
        tileIndex.addTotal(Bundle.id(bundle, lane), total.type(), total.toStatistics());
      }
      totals[lane] = null;
    }
    if (lanesSeen != 0) {
      seriesList.add(bundle, lanesSeen);
    }
    seriesCount += Integer.bitCount(lanesSeen);
    lanesSeen = 0;
    pages = 0;
    longPages = 0;
  }

  private void endTile() throws IOException {
    TileIndex.Bounds bounds = tile.bounds();
    ByteWriter plain = tile.finish();
    ByteWriter compressed = compression.compress(plain, tileHasText);
    int storedBytes = out.write(compressed == null ? plain : compressed);
    tileIndex.addTile(bounds, storedBytes, compressed == null ? 0 : plain.size());
    tile.clear();
    compression.clear();
    tileHasText = false;
  }

  /** The bytes so far, with those in buffers but without the indexes. */
  public long size() {
    return out.position() + tile.size();
  }

  /** Writes the indexes and the footer, and empties the buffer. The caller syncs and closes. */
  public void finish() throws IOException {
    enter(Integer.MAX_VALUE, 0);
    finished = true;
    if (!tile.isEmpty()) {
      endTile();
    }
    int seriesListLength = out.write(seriesList.finish());
    int tileIndexLength = out.write(tileIndex.finish());
    ByteWriter root = new ByteWriter();
    root.putVarint(out.write(occupancy.finish()));
    root.putInt(out.fingerprint());
    root.putVarint(pointCount);
    root.putVarint(seriesCount);
    root.putVarint(tileIndexLength);
    root.putVarint(seriesListLength);
    out.finish(root);
  }
}
