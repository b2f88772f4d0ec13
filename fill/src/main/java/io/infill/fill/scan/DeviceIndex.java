package io.infill.fill.scan;

import io.infill.fill.expr.Expr;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;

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
    private final RowSearch rows = new RowSearch(scan, devices, needed, most);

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
      return id < 0 ? 0 : rows.find(starts[id], starts[id + 1] - starts[id], from, to, latest);
    }

    /** Returns the rows collected so far, and starts again. */
    public Chunk takeRows() {
      return rows.take();
    }
  }
}
