package io.infill.tsfile.format1;

import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import java.io.IOException;

/** Checks that a file's points agree with all that its statistics and indexes say of them. */
final class ChunkVerifier {

  private final ChunkFile reader;
  private final TimeIndex index;
  private final PointBuffer points = new PointBuffer();
  private long pointCount;

  // The place in the time index of the series being checked.
  private int id;
  private int entry;
  private int run;
  private boolean inRun;

  ChunkVerifier(ChunkFile reader, TimeIndex index) {
    this.reader = reader;
    this.index = index;
  }

  void checkSeries(SeriesMetadata series) throws IOException {
    id = series.id();
    entry = index.find(id);
    run = 0;
    inRun = false;
    require(entry >= 0, "is missing from the time index");
    for (int i = 0; i < series.chunkCount(); i++) {
      SeriesChunk chunk = reader.chunk(series, i);
      StatisticsBuilder tally = new StatisticsBuilder(series.type());
      for (int page = 0; page < chunk.pageCount(); page++) {
        require(page == 0 || chunk.firstTime(page) > tally.lastTime(), "has pages that overlap");
        tally.add(checkPage(chunk, page));
      }
      require(
          tally.toStatistics().agreesWith(series.statistics(i), series.type()),
          "has wrong chunk statistics");
    }
    require(run == index.runCount(entry), "disagrees with the time index");
    pointCount += series.statistics().count();
  }

  void checkTotals() {
    long indexed = 0;
    for (int i = 0; i < index.entryCount(); i++) {
      indexed += index.lastId(i) + 1L - index.firstId(i);
    }
    if (pointCount != reader.pointCount() || indexed != reader.seriesCount()) {
      throw reader.corrupt("its counts of points and series are wrong");
    }
  }

  private Statistics checkPage(SeriesChunk chunk, int page) {
    chunk.decode(page, points);
    for (int i = 0; i < points.count; i++) {
      require(i == 0 || points.times[i] > points.times[i - 1], "has times out of order");
      followRuns(points.times[i]);
    }
    StatisticsBuilder tally = new StatisticsBuilder(chunk.type());
    tally.add(points.times, points.values, 0, points.count);
    Statistics found = tally.toStatistics();
    require(
        found.agreesWith(chunk.statistics(page), chunk.type())
            && found.lastTime() == chunk.lastTime(page),
        "has wrong page statistics");
    return found;
  }

  /** Each time must lie in a run, and each run must start and end on a point. */
  private void followRuns(long time) {
    require(
        run < index.runCount(entry)
            && (inRun ? time <= index.runEnd(entry, run) : time == index.runStart(entry, run)),
        "disagrees with the time index");
    inRun = time != index.runEnd(entry, run);
    if (!inRun) {
      run++;
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw reader.corrupt("series " + id + " " + otherwise);
    }
  }
}
