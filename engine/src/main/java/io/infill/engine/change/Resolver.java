package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.path.Companion;
import io.infill.engine.path.PathText;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.schema.DeviceSchema;
import io.infill.engine.schema.DeviceShape;
import io.infill.engine.schema.NewSeries;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.schema.SensorSchema;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.schema.StorageGroups;
import io.infill.tsfile.io.ByteWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a batch against the schema, and turns it into changes to a draft and a log record. */
public final class Resolver {
  /** A shorter path passes no limit on its size. */
  private static final int SURELY_SHORT = 2 * PathText.MAX_LEVELS;

  private final ChangeSink out;
  private final Inserter inserter;
  private final LongSupplier clock;
  private final int maxSeries;
  private boolean privileged;
  private boolean limited;
  private boolean moves;
  private long deletedBytes;

  public Resolver(
      Draft draft, ByteWriter record, RowBuffer buffer, LongSupplier clock, int maxSeries) {
    this(new ChangeRecorder(draft, record), buffer, clock, maxSeries);
  }

  Resolver(ChangeSink out, RowBuffer buffer, LongSupplier clock, int maxSeries) {
    this.maxSeries = maxSeries;
    this.out = out;
    this.inserter =
        new Inserter(out, this, buffer, () -> moves ? Long.MIN_VALUE : clock.getAsLong());
    this.clock = clock;
  }

  public void resolve(PendingBatch batch) {
    privileged = batch.isPrivileged();
    moves = batch.movesPoints();
    limited = !batch.isCleanup() && !moves;
    batch.resolve(this);
  }

  String allowed(String path) {
    if (!privileged && ReservedNames.holds(path)) {
      throw new InfillException(
          Kind.ILLEGAL_PATH, ReservedNames.ROOT + " is reserved for tables; choose another name");
    }
    return path;
  }

  /** A program may hold a table's series, but only reads it. */
  Series allowed(Series series) {
    if (!privileged && ReservedNames.holds(series.device())) {
      throw new InfillException(
          Kind.INVALID, "The series " + series + " can be changed only through its table");
    }
    return series;
  }

  void lookAhead(List<PendingBatch.Step> steps) {
    inserter.lookAhead(steps);
  }

  void insert(RowWrite row) {
    inserter.insert(row);
  }

  void insert(ColumnsWrite columns) {
    inserter.insert(columns);
  }

  /**
   * Returns the ids that some series of one device, from another copy of the schema, have here.
   * Those that are missing are created, as for a point.
   */
  public int[] provide(List<SeriesHandle> ofDevice) {
    return inserter.provide(ofDevice);
  }

  SeriesHandle createSeries(SeriesPath path, DataType type) {
    if (path.levels().size() < 2) {
      throw belowNoDatabase(path);
    }
    String device = path.parent().toString();
    prepareFor(device, path.name(), true);
    NewSeries series = new NewSeries(out.catalog(), device);
    int id = series.add(path.name(), type);
    add(series);
    return out.catalog().require(id);
  }

  void add(NewSeries series) {
    SchemaChange.AddSeries change = series.toChange();
    int count = out.catalog().size();
    if (limited && change.addition().sensors().size() > maxSeries - count) {
      throw new InfillException(
          Kind.LIMIT,
          ("New series of %s would pass the limit of %s (the setting max_series); there are %s."
                  + " Drop series or delete a table's devices, or raise the setting")
              .formatted(ReservedNames.shown(change.device()), maxSeries, count));
    }
    out.record(change);
  }

  /** Checks the path of a new series. For the first of a device's, it sees to a storage group. */
  void prepareFor(String device, String name, boolean first) {
    boolean plain = !name.isEmpty() && PathText.quote(name).length() == name.length();
    if (!plain || device.length() + name.length() >= SURELY_SHORT) {
      allowed(SeriesPath.parse(device).child(name).toString());
    }
    if (first && out.catalog().groups().holding(allowed(device)) == null) {
      String group = newGroupFor(SeriesPath.parse(device).child(name));
      putGroup(new StorageGroup(group, OptionalLong.empty()));
    }
  }

  private void putGroup(StorageGroup group) {
    out.record(new SchemaChange.PutGroup(group));
    inserter.forgetTtl();
  }

  /** Chooses the shallowest path above a series that holds no other group. */
  private String newGroupFor(SeriesPath series) {
    List<String> levels = series.levels();
    SeriesPath group = SeriesPath.parse(levels.get(0));
    for (int i = 1; i < levels.size() - 1; i++) {
      group = group.child(levels.get(i));
      if (out.catalog().groups().clashing(group) == null) {
        return group.toString();
      }
    }
    throw belowNoDatabase(series);
  }

  private static InfillException belowNoDatabase(SeriesPath series) {
    return new InfillException(
        Kind.ILLEGAL_PATH,
        series + " cannot be a series: it must lie below a database, as root.plant.temp does");
  }

  void alterSeries(Series series, Map<String, String> set, List<String> remove) {
    SeriesHandle handle = out.catalog().require(series);
    Map<String, String> properties = new HashMap<>(out.catalog().properties(handle));
    remove.forEach(properties::remove);
    properties.putAll(set);
    if (!properties.equals(out.catalog().properties(handle))) {
      out.record(new SchemaChange.SetProperties(handle.id(), properties));
    }
  }

  void dropSeries(List<? extends Series> series) {
    int[] ids = withCompanions(idsOf(series), true);
    // The deletion is what tells compaction that files hold dead points.
    delete(ids, Long.MIN_VALUE, Long.MAX_VALUE);
    for (int id : ids) {
      out.record(new SchemaChange.DropSeries(id));
    }
  }

  void delete(List<? extends Series> series, long from, long to) {
    delete(withCompanions(idsOf(series), false), from, to);
  }

  private void delete(int[] ids, long from, long to) {
    if (ids.length > 0) {
      out.record(new Change.Delete(ids, from, to));
    }
  }

  /** Deletes from one series, and not from its companions. */
  void cut(Series series, long[] ranges) {
    int[] id = idsOf(List.of(series));
    for (int i = 0; i < ranges.length; i += 2) {
      delete(id, ranges[i], ranges[i + 1]);
    }
  }

  /**
   * Every deletion comes through here, so that nothing that was marked outlives its series' points.
   */
  private int[] withCompanions(int[] ids, boolean withRecord) {
    IntStream.Builder all = IntStream.builder();
    Arrays.stream(ids).forEach(all);
    for (Companion kind : Companion.values()) {
      for (int i = 0; i < ids.length && (withRecord || kind != Companion.RECORD); i++) {
        SeriesHandle companion = out.catalog().companion(ids[i], kind);
        if (companion != null) {
          all.add(companion.id());
        }
      }
    }
    return all.build().toArray();
  }

  /** Deletes from the series that some devices have now, but for those of some names. */
  void deleteRows(List<String> devices, Set<String> spared, long[] ranges) {
    IntStream.Builder found = IntStream.builder();
    Map<DeviceShape, List<SensorSchema>> sensors = new HashMap<>();
    for (String path : devices) {
      DeviceSchema device = out.catalog().device(path);
      if (device != null) {
        device.name().noteDeleted(ranges[0], ranges[ranges.length - 1]);
        for (SensorSchema sensor : sensors.computeIfAbsent(device.shape(), DeviceShape::sensors)) {
          if (!spared.contains(sensor.name())) {
            found.add(device.idAt(sensor.offset()));
          }
        }
      }
    }
    int[] ids = withCompanions(found.build().toArray(), false);
    deletedBytes += 4L * ranges.length * ids.length;
    PendingBatch.requireFit(deletedBytes);
    for (int i = 0; ids.length > 0 && i < ranges.length; i += 2) {
      out.record(new Change.Delete(ids, ranges[i], ranges[i + 1]));
    }
  }

  private int[] idsOf(List<? extends Series> series) {
    return series.stream().mapToInt(one -> out.catalog().require(one).id()).toArray();
  }

  void deleteExpired() {
    long now = clock.getAsLong();
    for (StorageGroup group : out.catalog().groups().all()) {
      long liveFrom = StorageGroups.liveFrom(group, now);
      if (liveFrom != Long.MIN_VALUE) {
        delete(
            withCompanions(idsOf(out.catalog().below(group.path())), true),
            Long.MIN_VALUE,
            liveFrom - 1);
      }
    }
  }

  void createGroup(SeriesPath path) {
    allowed(path.toString());
    if (path.levels().size() < 2) {
      throw new InfillException(Kind.ILLEGAL_PATH, "A database must lie below root");
    }
    StorageGroup other = out.catalog().groups().clashing(path);
    if (other != null) {
      String nested =
          other.path().equals(path.toString()) ? "" : ", and " + path + " would overlap it";
      throw new InfillException(
          Kind.STORAGE_GROUP_EXISTS,
          "Database (storage group) " + other.path() + " already exists" + nested);
    }
    putGroup(new StorageGroup(path.toString(), OptionalLong.empty()));
  }

  void dropGroup(SeriesPath path) {
    String group = out.catalog().groups().require(allowed(path.toString())).path();
    dropSeries(out.catalog().below(group));
    out.record(new SchemaChange.DropGroup(group));
  }

  void setTtl(SeriesPath path, OptionalLong ttl) {
    String group = out.catalog().groups().require(allowed(path.toString())).path();
    putGroup(new StorageGroup(group, ttl));
  }

  void putMetadata(String key, @Nullable String value) {
    if (!Objects.equals(out.catalog().metadata(key), value)) {
      out.record(new SchemaChange.PutMetadata(key, value));
    }
  }

  void expectMetadata(String key, @Nullable String value) {
    if (!Objects.equals(out.catalog().metadata(key), value)) {
      throw new InfillException(
          Kind.INVALID, "The definition of " + key + " was changed meanwhile; try again");
    }
  }
}
