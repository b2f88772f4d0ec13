package io.infill.fill.scan;

import io.infill.engine.Series;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.Objects;

/**
 * Finds rows of a scan by the nearest-point search, which decodes no page, and collects them. For
 * one thread.
 */
final class RowSearch {
  private final TableScan scan;
  private final DeviceList devices;
  private final BitSet needed;
  private final PointReader storage;
  private final long[] times;
  private final boolean[] has;
  private Vector[] found = {};
  private int size;
  private int capacity;
  private long textBytes;
  private int nextDevice;

  /** Makes a search among at most so many devices at a time. */
  RowSearch(TableScan scan, DeviceList devices, BitSet needed, int most) {
    this.scan = scan;
    this.devices = devices;
    this.needed = needed;
    storage = new PointReader(scan.context);
    times = new long[most];
    has = new boolean[most];
  }

  /** Returns the row of each device that the scan reads first. */
  Chunks firstOfEach() {
    int most = Chunk.rowsOf(needed.cardinality());
    return () -> {
      while (nextDevice < devices.size() && size < most && textBytes < Chunk.TEXT_BYTES) {
        find(nextDevice++, 1, Long.MIN_VALUE, Long.MAX_VALUE, scan.shape.descending());
      }
      return size == 0 ? null : take();
    };
  }

  /**
   * Collects the latest or earliest rows in [from, to] among some consecutive devices, and counts
   * them.
   */
  int find(int first, int count, long from, long to, boolean latest) {
    long lowest = Math.max(from, scan.timeRanges()[0]);
    long highest = Math.min(to, scan.timeRanges()[1]);
    for (int i = 0; i < count; i++) {
      PointSource rows =
          PointSource.of(
              storage, Objects.requireNonNull(devices.series(first + i, scan.table.time())));
      PointSource.Point point = latest ? rows.last(lowest, highest) : rows.first(lowest, highest);
      has[i] = point != null;
      if (point != null) {
        times[i] = point.time();
        lowest = latest ? point.time() : lowest;
        highest = latest ? highest : point.time();
      }
    }
    int before = size;
    for (int i = 0; i < count; i++) {
      if (has[i] && times[i] == (latest ? lowest : highest)) {
        collect(first + i, times[i]);
      }
    }
    return size - before;
  }

  private void collect(int device, long time) {
    if (size == capacity) {
      found = size == 0 ? Chunk.nulls(scan.types()) : found;
      capacity = Math.max(2, 4 * size);
      for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
        found[column] = size == 0 ? Vector.allocate(found[column].type(), capacity) : found[column];
        found[column].grow(capacity);
      }
    }
    for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
      if (column == scan.table.time()) {
        found[column].set(size, time);
      } else if (scan.perDevice.get(column)) {
        found[column].set(size, devices.rows().column(column), device);
      } else {
        Series own = devices.series(device, column);
        if (own != null) {
          PointSource.of(storage, own).copyLast(time, time, found[column], size);
        }
        textBytes += found[column].textBytes(size, size + 1);
      }
    }
    size++;
  }

  /** Returns the rows collected so far, and starts again. */
  Chunk take() {
    Chunk rows = new Chunk(size, found);
    size = capacity = 0;
    textBytes = 0;
    return rows;
  }
}
