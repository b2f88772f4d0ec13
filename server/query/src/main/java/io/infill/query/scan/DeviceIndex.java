package io.infill.query.scan;

import io.infill.fill.read.Source;
import io.infill.query.expr.Expr;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.KeyTable;
import io.infill.query.vector.Vector;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** The devices of a scan by some keys, in which rows are searched for by their time. */
public final class DeviceIndex {
  private final TableScan scan;
  private final DeviceList devices;
  private final BitSet needed;
  private final KeyTable keys;

  /** The devices of key k are those in [starts[k], starts[k + 1]). */
  private final int[] starts;

  private final int most;

  /** The scan's devices are in the order of the keys. */
  DeviceIndex(TableScan scan, List<Expr> exprs, BitSet needed) {
    this.scan = scan;
    this.needed = needed;
    devices = scan.devices().loading(scan.context, needed);
    keys = new KeyTable(Expr.types(exprs));
    starts = new int[devices.size() + 1];
    Vector[] values = devices.size() == 0 ? new Vector[0] : devices.eval(scan.context, exprs);
    int largest = 0;
    for (int device = 0; device < devices.size(); device++) {
      int id = keys.add(values, device);
      starts[id + 1] = device + 1;
      largest = Math.max(largest, device + 1 - starts[id]);
    }
    most = largest;
  }

  public int mostOfOneKey() {
    return most;
  }

  /** Returns a search for one thread. */
  public Search search() {
    return new Search();
  }

  /** Finds rows, and collects them. */
  public final class Search {
    private final Storage storage = new Storage(scan.context);
    private Vector[] found = {};
    private int size;
    private int capacity;
    private final long[] times = new long[most];
    private final boolean[] has = new boolean[most];

    private Search() {}

    /**
     * Collects the latest or earliest rows in [from, to] that have a row's keys, and counts them.
     */
    public int find(Vector[] sought, int row, long from, long to, boolean latest) {
      for (Vector key : sought) {
        if (key.isNull(row)) {
          return 0;
        }
      }
      int id = keys.find(sought, row);
      int first = id < 0 ? 0 : starts[id];
      int count = id < 0 ? 0 : starts[id + 1] - first;
      long lowest = Math.max(from, scan.timeRanges()[0]);
      long highest = Math.min(to, scan.timeRanges()[1]);
      for (int i = 0; i < count; i++) {
        Source rows =
            storage.source(Objects.requireNonNull(devices.series(first + i, scan.table.time())));
        Source.Point point = latest ? rows.last(lowest, highest) : rows.first(lowest, highest);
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
        capacity = Math.max(16, 4 * size);
        for (int column = needed.nextSetBit(0);
            column >= 0;
            column = needed.nextSetBit(column + 1)) {
          found[column] = size == 0 ? Vector.allocate(found[column].type(), 0) : found[column];
          found[column].grow(capacity);
        }
      }
      for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
        if (column == scan.table.time()) {
          found[column].set(size, time);
        } else if (scan.perDevice.get(column)) {
          found[column].set(size, devices.rows().column(column), device);
        } else {
          storage.read(devices.series(device, column), time, time, found[column], size);
        }
      }
      size++;
    }

    /** Returns the rows collected so far, and starts again. */
    public Chunk takeRows() {
      Chunk rows = new Chunk(size, found);
      size = capacity = 0;
      return rows;
    }
  }
}
