package io.infill.tsfile.tile;

import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Checks that a file's points agree with all that its statistics and indexes say of them. */
final class TileVerifier {
  private final TileFile file;
  private final TileIndex tiles;
  private final TimeIndex times;
  private final SeriesList listed;
  private final PageReader page = new PageReader();
  private final PointBuffer points = new PointBuffer();
  private long pointCount;
  private int seriesCount;
  private int totalCount;

  // The bundle being checked.
  private final @Nullable StatisticsBuilder[] totals = new StatisticsBuilder[Bundle.LANES];
  private int bundle = -1;
  private long lastTime;

  TileVerifier(TileFile file) throws IOException {
    this.file = file;
    this.tiles = file.readTileIndex();
    this.times = file.readTimeIndex();
    this.listed = file.readSeriesList();
  }

  void run() throws IOException {
    for (int index = 0; index < tiles.count(); index++) {
      byte[] tile = file.readTile(tiles, index);
      int lanes = 0;
      for (int at = 0; at < Tile.pageCount(tile); at++) {
        lanes |= checkPage(tile, at);
      }
      var found =
          new TileIndex.Bounds(
              Tile.bundle(tile, 0), Tile.firstTime(tile, 0), bundle, lastTime, lanes);
      require(found.equals(tiles.bounds(index)), "a tile disagrees with the tile index");
    }
    endBundle();
    require(
        pointCount == file.pointCount()
            && seriesCount == file.seriesCount()
            && seriesCount == listed.count()
            && totalCount == tiles.totalCount(),
        "its counts of points and series are wrong");
  }

  /** Returns the page's lanes. */
  private int checkPage(byte[] tile, int at) {
    int next = Tile.bundle(tile, at);
    long first = Tile.firstTime(tile, at);
    require(
        next >= 0 && next <= Bundle.LAST && (next == bundle ? first > lastTime : next > bundle),
        "its pages are out of order");
    if (next != bundle) {
      endBundle();
      bundle = next;
    }
    int lanes = 0;
    long earliest = Long.MAX_VALUE;
    lastTime = Long.MIN_VALUE;
    for (int lane = 0; lane < Bundle.LANES; lane++) {
      if (page.open(file.name(), tile, at, Bundle.id(bundle, lane))) {
        checkColumn(Bundle.id(bundle, lane));
        lanes |= 1 << lane;
        earliest = Math.min(earliest, page.firstTime());
        lastTime = Math.max(lastTime, page.lastTime());
      }
    }
    require(lanes != 0 && earliest == first, "a page disagrees with its tile's table");
    return lanes;
  }

  private void checkColumn(int id) {
    page.decode(points);
    int entry = times.find(id);
    if (entry < 0 || !listed.test(id)) {
      throw file.corrupt("series " + id + " is missing from an index");
    }
    for (int i = 0, run = 0; i < points.count; i++) {
      long time = points.times[i];
      while (run + 1 < times.runCount(entry) && times.runEnd(entry, run) < time) {
        run++;
      }
      if (time < times.runStart(entry, run) || time > times.runEnd(entry, run)) {
        throw file.corrupt("series " + id + " disagrees with the time index");
      }
      require(i == 0 || time > points.times[i - 1], "a page has times out of order");
    }
    StatisticsBuilder tally = new StatisticsBuilder(page.type());
    tally.add(points.times, points.values, 0, points.count);
    Statistics found = tally.toStatistics();
    Statistics stored = page.statistics();
    require(
        found.firstTime() == page.firstTime()
            && found.lastTime() == page.lastTime()
            && (stored == null || found.agreesWith(stored, page.type())),
        "a page has wrong statistics");
    StatisticsBuilder total = totals[Bundle.lane(id)];
    if (total == null) {
      totals[Bundle.lane(id)] = tally;
    } else {
      page.require(total.type());
      total.add(found);
    }
    pointCount += points.count;
  }

  private void endBundle() {
    for (int lane = 0; lane < Bundle.LANES; lane++) {
      StatisticsBuilder found = totals[lane];
      TileIndex.Total stored = found == null ? null : tiles.total(Bundle.id(bundle, lane));
      if (found != null && stored != null) {
        require(
            stored.type() == found.type()
                && found.toStatistics().agreesWith(stored.statistics(), found.type()),
            "series " + stored.id() + " has wrong statistics");
        totalCount++;
      }
      seriesCount += found == null ? 0 : 1;
      totals[lane] = null;
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw file.corrupt(otherwise);
    }
  }
}
