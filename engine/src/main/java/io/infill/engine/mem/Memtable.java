package io.infill.engine.mem;

import io.infill.engine.collect.IdMap;
import io.infill.tsfile.value.Bundle;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The points of one log that are not yet in files, at one moment. Rows that come in time order lie
 * in a {@link RowStore}. Late points and long columns lie in sorted arrays for each series, which
 * override the rows.
 *
 * <p>What a memtable shows never changes. It shares its arrays with later versions, which only a
 * {@link MemtableEdit} makes, by appending where this one does not look.
 */
public final class Memtable {
  private final long logNumber;
  final RowStore rows;
  final RowStore.Mark rowMark;
  final IdMap<MemorySeries> series;
  final long seriesBytes;
  private final long bytes;
  private final long earliest;

  Memtable(
      long logNumber,
      RowStore rows,
      RowStore.Mark rowMark,
      IdMap<MemorySeries> series,
      long seriesBytes,
      long earliest) {
    this.logNumber = logNumber;
    this.rows = rows;
    this.rowMark = rowMark;
    this.series = series;
    this.seriesBytes = seriesBytes;
    this.bytes = seriesBytes + rows.bytes();
    this.earliest = earliest;
  }

  public static Memtable empty(long logNumber) {
    return new Memtable(
        logNumber, new RowStore(), RowStore.Mark.START, IdMap.empty(), 0, Long.MAX_VALUE);
  }

  /** Returns the number of its log. */
  public long logNumber() {
    return logNumber;
  }

  /** Returns the heap that its points take. */
  public long bytes() {
    return bytes;
  }

  /** Returns a time that none of its points is before. */
  public long earliest() {
    return earliest;
  }

  /** Returns the points of a series that lie outside the rows. */
  public @Nullable MemorySeries series(int id) {
    return series.get(id);
  }

  /** Returns the bundles that may have points, in order. */
  public int[] bundles() {
    IntStream others = series.entries().stream().mapToInt(entry -> Bundle.of(entry.id()));
    return IntStream.concat(rows.bundles(), others).sorted().distinct().toArray();
  }
}
