package io.infill.fill.scan;

import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.expr.Bins;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.Fold;
import io.infill.fill.window.StatisticsFold;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A {@link Summary} at work. The series of the time tells which bins have rows. */
final class Summarizing implements Chunks {
  private static final int FIRST_BINS = 16;

  /**
   * After so many gaps in a device's fields, reading its times is cheaper than a search in each.
   */
  private static final int MOST_SEARCHES = 4;

  private final Summary plan;
  private final @Nullable Bins bins;
  private final DeviceList devices;
  private final PointReader storage;
  private final TimeRanges ranges;
  private final Vector[] deviceKeys;
  private final List<Measured> series;
  private final int mostRows;
  private Vector[] columns = {};
  private int capacity;
  private int searches;
  private int device = -1;
  private boolean inDevice;
  private long position;

  Summarizing(Summary plan) {
    this.plan = plan;
    TableScan scan = plan.scan();
    bins = plan.bins();
    devices = scan.devices();
    storage = new PointReader(scan.context);
    ranges = TimeRanges.of(scan.timeRanges());
    int keyCount = plan.keys().size();
    deviceKeys =
        devices.size() == 0
            ? new Vector[0]
            : devices.eval(scan.context, plan.keys().subList(0, keyCount - (bins == null ? 0 : 1)));
    Map<Integer, Measured> byColumn = new LinkedHashMap<>();
    byColumn.put(scan.table.time(), new Measured(scan.table.time()));
    for (int i = 0; i < plan.states().size(); i++) {
      Summary.Cell cell = plan.states().get(i);
      if (cell != null) {
        Measured measured = byColumn.computeIfAbsent(cell.column(), Measured::new);
        measured.aggregates.add(cell.aggregate());
        measured.outputs.add(keyCount + i);
      }
    }
    series = List.copyOf(byColumn.values());
    mostRows = Chunk.rowsOf(plan.types().size());
    capacity = (int) Math.min(mostRows, (devices.size() + 1L) * (bins == null ? 1 : FIRST_BINS));
  }

  @Override
  public @Nullable Chunk next() {
    columns =
        plan.types().stream().map(type -> Vector.allocate(type, capacity)).toArray(Vector[]::new);
    int size = 0;
    for (long bytes = 0;
        size < mostRows && bytes < Chunk.TEXT_BYTES && (inDevice || nextDevice()); ) {
      if (size == capacity) {
        capacity = Math.min(mostRows, 4 * capacity);
        Arrays.stream(columns).forEach(column -> column.grow(capacity));
      }
      if (nextRow(size)) {
        for (int i = 0; i < columns.length; i++) {
          if (i < deviceKeys.length) {
            columns[i].set(size, deviceKeys[i], device);
          } else if (columns[i].isText()) {
            bytes += columns[i].textBytes(size, size + 1);
          }
        }
        size++;
      }
    }
    return size == 0 ? null : new Chunk(size, columns);
  }

  private boolean nextDevice() {
    inDevice = device + 1 < devices.size() && ranges.size() > 0;
    device += inDevice ? 1 : 0;
    position = inDevice ? ranges.get(0).from() : 0;
    searches = 0;
    for (Measured each : series) {
      each.close();
      each.opened = false;
    }
    return inDevice;
  }

  /** Writes the device's next bin, or all of it. Returns whether that has rows. */
  private boolean nextRow(int row) {
    long from = position;
    long to = Long.MAX_VALUE;
    if (bins != null) {
      OptionalLong next = nextTime();
      if (next.isEmpty()) {
        inDevice = false;
        return false;
      }
      to = bins.lastTick(next.getAsLong());
      columns[deviceKeys.length].set(row, bins.label(next.getAsLong()));
      position = to + 1;
    }
    inDevice = to < ranges.get(ranges.size() - 1).to();
    boolean exists = bins != null;
    // A field's point proves a row, so the time's series may need no reading.
    for (int i = series.size() - 1; i >= 0; i--) {
      Measured each = series.get(i);
      if (!exists || each.opened || !each.outputs.isEmpty()) {
        exists |= each.write(from, to, row);
      }
    }
    return exists;
  }

  /** Returns a time in the device's next bin that has rows. The last field mostly knows. */
  private OptionalLong nextTime() {
    Measured rows = series.get(0);
    if (rows.opened || !rows.outputs.isEmpty() || series.size() == 1 || searches == MOST_SEARCHES) {
      return rows.nextTime();
    }
    OptionalLong ofField = series.get(series.size() - 1).nextTime();
    long start =
        ofField.isEmpty() ? 0 : Objects.requireNonNull(bins).start(bins.label(ofField.getAsLong()));
    if (ofField.isPresent() && start <= position) {
      return ofField;
    }
    searches++;
    PointSource.Point earlier =
        PointSource.of(storage, Objects.requireNonNull(devices.series(device, rows.column)), ranges)
            .first(position, ofField.isEmpty() ? Long.MAX_VALUE : start - 1);
    return earlier == null ? ofField : OptionalLong.of(earlier.time());
  }

  /** The aggregates of one column's series, and the columns that they go to. */
  private final class Measured {
    final int column;
    final List<Aggregate> aggregates = new ArrayList<>();
    final List<Integer> outputs = new ArrayList<>();
    @Nullable Fold fold;
    boolean opened;
    private @Nullable Known results;

    Measured(int column) {
      this.column = column;
    }

    @Nullable Fold fold(long from) {
      Series own = opened ? null : devices.series(device, column);
      opened = true;
      if (own != null) {
        List<Aggregate> wanted = aggregates.isEmpty() ? List.of(Aggregate.MAX_TIME) : aggregates;
        fold = new StatisticsFold(PointSource.of(storage, own, ranges), wanted, bins == null);
        fold.open(from, Long.MAX_VALUE, Long.MAX_VALUE);
      }
      return fold;
    }

    OptionalLong nextTime() {
      Fold open = fold(position);
      return open == null ? OptionalLong.empty() : open.nextContent(position);
    }

    void close() {
      if (fold != null) {
        fold.release();
      }
      fold = null;
    }

    boolean write(long from, long to, int row) {
      Fold open = fold(from);
      boolean exists = open != null && open.compute(from, to, false);
      if (open != null && exists && !outputs.isEmpty()) {
        Known known = results();
        open.write(known, 0);
        for (int i = 0; i < outputs.size(); i++) {
          Vector out = columns[outputs.get(i)];
          if (out.isText()) {
            out.setText(row, known.texts[i][0], Vector.STORED);
          } else {
            out.set(row, known.values[i][0]);
          }
        }
      }
      if (bins == null) {
        close();
      }
      return exists;
    }

    private Known results() {
      if (results == null) {
        results = new Known(outputs.stream().map(plan.types()::get).toList(), false, false);
        results.add(0, 0);
      }
      return results;
    }
  }
}
