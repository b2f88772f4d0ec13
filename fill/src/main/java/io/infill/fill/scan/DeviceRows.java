package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Sieve;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TableScan} at work. One series of a device leads, and its points are the rows: that of
 * the time, or better that of a field which the condition compares, whose pages it can then skip.
 * The other fields are read at the leader's times, and not at all where no row passes.
 */
final class DeviceRows implements Chunks {
  /** Each open series holds a decoded page; with more than these, each is opened for each chunk. */
  private static final int MOST_OPEN = 512;

  private static final int PAGE_BYTES = 16 << 10;

  private final TableScan scan;
  private final Restriction restriction;
  private final DeviceList devices;
  private final PointReader storage;
  private final int time;
  private final BitSet read;
  private final int[] tested;
  private final int[] others;
  private final int[] texts;
  private final List<Sieve> sieves = new ArrayList<>();
  private final int sieved;
  private final int mostRows;
  private final boolean frugal;
  private final Memory memory;
  private final @Nullable SeriesCursor[] cursors;

  private int device = -1;
  private @Nullable SeriesCursor leader;
  private int leading;
  private long[] ranges;
  private Expr condition;
  private long left;

  DeviceRows(TableScan scan, BitSet needed) {
    this.scan = scan;
    restriction = scan.restriction();
    ranges = restriction.ranges;
    condition = restriction.onRows;
    time = scan.table.time();
    read = (BitSet) needed.clone();
    read.or(restriction.readOnRows);
    devices = scan.devices().loading(scan.context, read);
    storage = new PointReader(scan.context);
    BitSet fields = (BitSet) read.clone();
    fields.andNot(scan.perDevice);
    fields.clear(time);
    BitSet ofCondition = restriction.readOnRows;
    tested = fields.stream().filter(ofCondition::get).toArray();
    others = fields.stream().filter(column -> !ofCondition.get(column)).toArray();
    texts = fields.stream().filter(column -> scan.types().get(column).isBytes()).toArray();
    sieved = findSieves(fields);
    mostRows = Math.min(Chunk.ROWS, 4 * Chunk.rowsOf(fields.cardinality()));
    frugal = fields.cardinality() > MOST_OPEN;
    cursors = new SeriesCursor[scan.width()];
    memory = scan.context.memory("the pages that it reads");
  }

  /** Takes the sieves of the first field that has any, and returns its column. */
  private int findSieves(BitSet fields) {
    int column = -1;
    for (Expr part : Logic.conjuncts(condition)) {
      Sieve sieve = Sieve.of(part);
      if (sieve != null
          && part.args().get(0) instanceof Slot slot
          && fields.get(slot.index())
          && slot.type().storage().isNumeric()
          && (column < 0 || column == slot.index())) {
        column = slot.index();
        sieves.add(sieve);
      }
    }
    return column;
  }

  @Override
  public @Nullable Chunk next() {
    while (true) {
      SeriesCursor rows = leader;
      if (rows != null
          && left > 0
          && rows.hasPointsIn(ranges, leading == time ? List.of() : sieves)) {
        Chunk chunk = take(rows);
        if (chunk.size() > 0) {
          left -= chunk.size();
          return chunk;
        }
      } else if (!nextDevice()) {
        leader = null;
        Arrays.fill(cursors, null);
        memory.release();
        return null;
      }
    }
  }

  private boolean nextDevice() {
    if (device + 1 >= devices.size()) {
      return false;
    }
    device++;
    if (restriction.variesByDevice) {
      TimeFilter own = restriction.on(devices.constants(device, read));
      ranges = own.times().timeRanges();
      condition = own.rest();
    }
    for (int column = read.nextSetBit(0); column >= 0; column = read.nextSetBit(column + 1)) {
      close(column);
    }
    close(time);
    leading = time;
    for (int i = 0; i < sieves.size(); i++) {
      leading = sieves.get(i).rejectsNull() ? sieved : leading;
    }
    leader = ranges.length == 0 ? null : cursor(leading);
    left = scan.shape.limit();
    return true;
  }

  private void close(int column) {
    SeriesCursor cursor = cursors[column];
    if (cursor != null) {
      cursor.close();
      cursors[column] = null;
    }
  }

  private @Nullable SeriesCursor cursor(int column) {
    SeriesCursor cursor = cursors[column];
    Series series = cursor == null ? devices.series(device, column) : null;
    if (series != null) {
      cursor =
          new SeriesCursor(
              PointSource.of(storage, series),
              scan.shape.descending(),
              ranges[0],
              ranges[ranges.length - 1]);
      cursors[column] = frugal && column != leading ? null : cursor;
    }
    return cursor;
  }

  private Chunk take(SeriesCursor rows) {
    int most = condition.equals(Literal.TRUE) ? (int) Math.min(left, mostRows) : mostRows;
    long[] times = rows.peekTimes(most);
    if (times.length == mostRows) {
      memory.hold((long) Math.min(MOST_OPEN, tested.length + others.length) * PAGE_BYTES);
    }
    int size = times.length;
    for (int column : texts) {
      SeriesCursor cursor = cursor(column);
      size =
          cursor == null ? size : cursor.rowsWithin(times, size, Chunk.TEXT_BYTES / texts.length);
    }
    Vector[] columns = devices.constants(device, read);
    columns[time] = Vector.of(DataType.TIMESTAMP, times);
    read(tested, columns, times, size);
    if (leading == time) {
      rows.skip(size);
    }
    Chunk all = new Chunk(size, columns);
    // The selection is lazy, so it sees the columns that are read after it is made.
    Chunk passed = condition.filter(all);
    if (passed.size() > 0) {
      read(others, columns, times, size);
    }
    return passed;
  }

  private void read(int[] fields, Vector[] columns, long[] times, int size) {
    for (int column : fields) {
      SeriesCursor cursor = cursor(column);
      if (cursor != null) {
        columns[column] = cursor.valuesAt(times, size);
      }
    }
  }
}
