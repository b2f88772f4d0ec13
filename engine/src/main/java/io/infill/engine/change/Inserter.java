package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.SeriesPath;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.schema.DeviceName;
import io.infill.engine.schema.DeviceSchema;
import io.infill.engine.schema.NewSeries;
import io.infill.engine.schema.SensorSchema;
import io.infill.engine.schema.SeriesHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Finds the series that values are for, checks the values against them, and records them. */
final class Inserter {
  /**
   * Shorter columns are stored as rows, which cost less for each series and more for each point.
   */
  private static final int LEAST_COLUMN = 32;

  private static final int MISSING = -1;

  private final ChangeSink out;
  private final Resolver resolver;
  private final RowBuffer buffer;
  private final LongSupplier clock;

  /** The device of the write in hand, and the earliest time that it takes. */
  private @Nullable DeviceName device;

  private long liveFrom = Long.MIN_VALUE;

  // The row whose series the buffer holds, and its device, if all were found in the device's shape.
  private @Nullable RowWrite lastRow;
  private @Nullable DeviceSchema foundIn;

  Inserter(ChangeSink out, Resolver resolver, RowBuffer buffer, LongSupplier clock) {
    this.out = out;
    this.resolver = resolver;
    this.buffer = buffer;
    this.clock = clock;
  }

  /**
   * Fetches into the processor's cache what some rows will need. Each row of a fleet waits for
   * memory five times in turn; in short loops over many rows those waits overlap. It decides
   * nothing.
   */
  void lookAhead(List<PendingBatch.Step> steps) {
    String[] devices = new String[steps.size()];
    int count = 0;
    for (PendingBatch.Step step : steps) {
      if (step instanceof RowWrite row && row.device() != null) {
        devices[count++] = row.device();
      }
    }
    int[] bundles = new int[count];
    out.catalog().guessBundles(devices, count, bundles);
    buffer.fetched = out.fetch(bundles, count);
  }

  void insert(RowWrite row) {
    if (!findAsBefore(row)) {
      foundIn = findSeries(row);
      lastRow = row;
    }
    buffer.start(row.time());
    for (int i = 0; i < row.size(); i++) {
      requireLive(i, row.time());
      DataType given = row.type(i);
      if (given != buffer.types[i]) {
        InsertedColumn one =
            given.isBytes()
                ? new InsertedColumn(null, new byte[][] {row.text(i)}, null)
                : new InsertedColumn(new long[] {row.bits(i)}, null, null);
        put(i, converted(i, one, given), 0);
      } else if (given.isBytes()) {
        buffer.put(buffer.ids[i], row.text(i), out);
      } else {
        buffer.put(buffer.ids[i], row.bits(i), out);
      }
    }
    buffer.finish(out);
  }

  /** Most rows name the sensors of the row before, for a device of the same shape. */
  @SuppressWarnings("ReferenceEquality") // Equal shapes are nearly always one object.
  private boolean findAsBefore(RowWrite row) {
    DeviceSchema before = foundIn;
    if (before == null || lastRow == null || !row.isNamedAs(lastRow) || row.device() == null) {
      return false;
    }
    DeviceSchema next = out.catalog().device(row.device());
    if (next == null || next.shape() != before.shape()) {
      return false;
    }
    for (int i = 0; i < row.size(); i++) {
      buffer.ids[i] = next.idAt(buffer.offsets[i]);
    }
    foundIn = next;
    enter(next.name());
    return true;
  }

  void insert(ColumnsWrite write) {
    foundIn = null;
    findSeries(write);
    long[] times = write.times();
    List<InsertedColumn> columns = new ArrayList<>(write.size());
    for (int i = 0; i < write.size(); i++) {
      for (int row = 0; liveFrom != Long.MIN_VALUE && row < times.length; row++) {
        if (write.column(i).has(row)) {
          requireLive(i, times[row]);
        }
      }
      columns.add(converted(i, write.column(i), write.type(i)));
    }
    if (times.length < LEAST_COLUMN && hasDistinctSeries(write)) {
      insertAsRows(times, columns);
    } else if (!columns.isEmpty()) {
      out.record(new Change.Insert(times, Arrays.copyOf(buffer.ids, columns.size()), columns));
    }
  }

  int[] provide(List<SeriesHandle> ofDevice) {
    foundIn = null;
    findSeries(new Named(ofDevice));
    for (int i = 0; i < ofDevice.size(); i++) {
      if (buffer.types[i] != ofDevice.get(i).type()) {
        throw new InfillException(
            Kind.TYPE_MISMATCH,
            "The %s values for %s do not fit: it was created as %s meanwhile"
                .formatted(ofDevice.get(i).type(), ofDevice.get(i), buffer.types[i]));
      }
    }
    return Arrays.copyOf(buffer.ids, ofDevice.size());
  }

  /** Series without values. */
  private record Named(List<SeriesHandle> series) implements DeviceWrite {
    @Override
    public String device() {
      return series.get(0).device();
    }

    @Override
    public int size() {
      return series.size();
    }

    @Override
    public String measurement(int index) {
      return series.get(index).measurement();
    }

    @Override
    public DataType type(int index) {
      return series.get(index).type();
    }

    @Override
    public void forEachTime(int index, LongConsumer action) {}
  }

  /** A later column for the same series wins over all rows of an earlier one. */
  private boolean hasDistinctSeries(ColumnsWrite write) {
    if (write.times().length == 1) {
      return true;
    }
    int[] ids = Arrays.copyOf(buffer.ids, write.size());
    Arrays.sort(ids);
    for (int i = 1; i < ids.length; i++) {
      if (ids[i] == ids[i - 1]) {
        return false;
      }
    }
    return true;
  }

  private void insertAsRows(long[] times, List<InsertedColumn> columns) {
    for (int row = 0; row < times.length; row++) {
      buffer.start(times[row]);
      for (int i = 0; i < columns.size(); i++) {
        if (columns.get(i).has(row)) {
          put(i, columns.get(i), row);
        }
      }
      buffer.finish(out);
    }
  }

  private void put(int index, InsertedColumn column, int row) {
    long[] bits = column.bits();
    if (bits != null) {
      buffer.put(buffer.ids[index], bits[row], out);
    } else {
      buffer.put(buffer.ids[index], Objects.requireNonNull(column.texts())[row], out);
    }
  }

  private InsertedColumn converted(int index, InsertedColumn column, DataType given) {
    return given == buffer.types[index]
        ? column
        : column.convertedFor(given, out.catalog().require(buffer.ids[index]));
  }

  private void requireLive(int index, long time) {
    if (time < liveFrom) {
      SeriesHandle series = out.catalog().require(buffer.ids[index]);
      DeviceName name = series.deviceName();
      throw new InfillException(
          Kind.EXPIRED,
          "Time %s for %s is older than the TTL of %s allows (%s)"
              .formatted(
                  time,
                  name.isReserved() ? "a row" : series,
                  ReservedNames.shown(name.storageGroup()),
                  liveFrom));
    }
  }

  /**
   * Notes in the buffer each value's series, having created those that are missing. Returns the
   * device if its shape had them all.
   */
  private @Nullable DeviceSchema findSeries(DeviceWrite write) {
    if (write.size() == 0) {
      return null;
    }
    DeviceSchema found = write.device() == null ? null : out.catalog().device(write.device());
    buffer.reserve(write.size());
    boolean complete = true;
    for (int i = 0; i < write.size(); i++) {
      String measurement = write.measurement(i);
      SensorSchema sensor =
          found == null || measurement == null ? null : found.shape().find(measurement);
      if (found == null || sensor == null) {
        buffer.ids[i] = MISSING;
        complete = false;
      } else {
        buffer.offsets[i] = sensor.offset();
        note(i, found.idAt(sensor.offset()), sensor.type());
      }
    }
    if (!complete) {
      createMissing(write);
    }
    enter(found != null ? found.name() : out.catalog().require(buffer.ids[0]).deviceName());
    return complete ? found : null;
  }

  private void note(int index, int id, DataType type) {
    buffer.ids[index] = id;
    // Storing a reference in an old array costs the collector more than comparing it.
    if (buffer.types[index] != type) {
      buffer.types[index] = type;
    }
  }

  private void enter(DeviceName next) {
    if (next.isReserved()) {
      resolver.allowed(next.path());
    }
    if (!out.catalog().groups().anyExpire()) {
      liveFrom = Long.MIN_VALUE;
    } else if (device == null || !device.storageGroup().equals(next.storageGroup())) {
      liveFrom = out.catalog().liveFrom(next, clock.getAsLong());
      device = next;
    }
  }

  /** Is told that a time to live may have changed. */
  void forgetTtl() {
    device = null;
  }

  private void createMissing(DeviceWrite write) {
    for (int i = 0; i < write.size(); i++) {
      if (write.device() == null || write.measurement(i) == null) {
        throw new InfillException(
            Kind.INVALID,
            "A name is null: device %s, measurement %s"
                .formatted(write.device(), write.measurement(i)));
      }
    }
    String path = SchemaFormat.spelled(write.device());
    boolean aliases = out.catalog().hasMetadata(ReservedNames.ALIASES);
    NewSeries series = new NewSeries(out.catalog(), path);
    Map<String, Integer> firstWithName = new HashMap<>();
    for (int i = 0; i < write.size(); i++) {
      String name = write.measurement(i);
      if (buffer.ids[i] == MISSING && !(aliases && findByAlias(i, path, name))) {
        Integer first = firstWithName.putIfAbsent(name, i);
        if (first == null) {
          resolver.prepareFor(path, name, firstWithName.size() == 1);
          note(i, series.add(name, write.type(i)), write.type(i));
        } else {
          note(i, buffer.ids[first], buffer.types[first]);
        }
      }
    }
    if (!firstWithName.isEmpty()) {
      resolver.add(series);
    }
  }

  private boolean findByAlias(int index, String path, String name) {
    SeriesHandle aliased = out.catalog().findByAlias(SeriesPath.parse(path).child(name));
    if (aliased != null) {
      note(index, aliased.id(), aliased.type());
    }
    return aliased != null;
  }
}
