package io.infill.fill.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.math.Numbers;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Request;
import io.infill.tsfile.value.Statistics;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists long gaps. A chunk or page whose longest gap is short enough is not decoded. */
final class GapList implements Batches {
  static final List<Column> COLUMNS =
      List.of(
          new Column("Timeseries", DataType.TEXT),
          new Column("Start", DataType.TIMESTAMP),
          new Column("End", DataType.TIMESTAMP));

  private static final int BATCH_ROWS = 1024;

  private final Iterator<PointSource> sources;
  private final long longerThan;
  private final boolean descending;
  private final List<Cells> cells =
      COLUMNS.stream().map(each -> new Cells(each.type(), 0)).toList();
  private long skip;
  private long left;
  private int count;
  private @Nullable PointScan scan;
  private byte[] path = {};
  private boolean hasReached;
  private long reached;

  GapList(Request query, List<PointSource> sources, long longerThan) {
    this.sources = sources.iterator();
    this.longerThan = longerThan;
    descending = query.descending();
    skip = query.offset();
    left = query.limit();
  }

  @Override
  public @Nullable Batch next() {
    count = 0;
    while (hasRoom()) {
      if (scan != null && scan.hasPiece()) {
        read(scan);
      } else if (sources.hasNext()) {
        PointSource source = sources.next();
        scan = new PointScan(source, descending);
        scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
        path = source.series().toString().getBytes(UTF_8);
        hasReached = false;
      } else {
        break;
      }
    }
    return count == 0 ? null : new Batch(count, null, cells);
  }

  private boolean hasRoom() {
    return left > 0 && count < BATCH_ROWS;
  }

  private void read(PointScan open) {
    Statistics summary = open.summary;
    if (summary == null) {
      while (open.start < open.end && hasRoom()) {
        reach(open.points.times[open.start++]);
      }
    } else if (Numbers.atMost(summary.longestGap(), longerThan)) {
      reach(descending ? summary.lastTime() : summary.firstTime());
      reached = descending ? summary.firstTime() : summary.lastTime();
      open.summary = null;
    } else {
      open.split();
    }
  }

  private void reach(long time) {
    if (hasReached && !Numbers.atMost(descending ? reached - time : time - reached, longerThan)) {
      add(Math.min(reached, time), Math.max(reached, time));
    }
    hasReached = true;
    reached = time;
  }

  private void add(long start, long end) {
    if (skip > 0) {
      skip--;
      return;
    }
    for (Cells column : cells) {
      column.reserve(Integer.highestOneBit(count * 2 + 1));
    }
    cells.get(0).setBytes(count, path, false);
    cells.get(1).setBits(count, start, false);
    cells.get(2).setBits(count++, end, false);
    left--;
  }
}
