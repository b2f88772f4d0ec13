package io.infill.benchmark.rocksdb;

import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import org.rocksdb.RocksIterator;

/** Fills by one seek of a reused iterator, and for a line one step more. */
final class RocksDbReader implements Reader {
  private final RocksIterator iterator;
  private final Entry entry = new Entry();

  RocksDbReader(RocksIterator iterator) {
    this.iterator = iterator;
  }

  @Override
  public double previous(int series, long time) {
    iterator.seekForPrev(entry.key(series, time));
    return entry.read(iterator, series) ? entry.number() : Double.NaN;
  }

  @Override
  public double linear(int series, long time) {
    double before = previous(series, time);
    if (Double.isNaN(before) || entry.time() == time) {
      return before;
    }
    long beforeTime = entry.time();
    iterator.next();
    return entry.read(iterator, series)
        ? Lines.at(time, beforeTime, before, entry.time(), entry.number())
        : Double.NaN;
  }
}
