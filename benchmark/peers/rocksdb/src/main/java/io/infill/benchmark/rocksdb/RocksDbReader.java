package io.infill.benchmark.rocksdb;

import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import org.rocksdb.RocksIterator;

/** Fills by one seek of a reused iterator, and for a line one step more. */
final class RocksDbReader implements Reader {
  private final RocksIterator iterator;
  private final int seriesPerKey;
  private final Entry entry;

  /** Reads entries of {@code width} numbers, of which the first are consecutive series. */
  RocksDbReader(RocksIterator iterator, int seriesPerKey, int width) {
    this.iterator = iterator;
    this.seriesPerKey = seriesPerKey;
    entry = new Entry(width);
  }

  @Override
  public double previous(int series, long time) {
    iterator.seekForPrev(entry.key(series / seriesPerKey, time));
    return nearest(series, false);
  }

  @Override
  public double linear(int series, long time) {
    double before = previous(series, time);
    if (Double.isNaN(before) || entry.time() == time) {
      return before;
    }
    long beforeTime = entry.time();
    iterator.next();
    double after = nearest(series, true);
    return Lines.at(time, beforeTime, before, entry.time(), after);
  }

  /** Steps over the entries that lack the series' value. */
  private double nearest(int series, boolean forward) {
    while (entry.read(iterator, series / seriesPerKey)) {
      double value = entry.number(series % seriesPerKey);
      if (!Double.isNaN(value)) {
        return value;
      } else if (forward) {
        iterator.next();
      } else {
        iterator.prev();
      }
    }
    return Double.NaN;
  }
}
