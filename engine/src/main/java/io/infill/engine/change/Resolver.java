package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.schema.StorageGroups;
import io.infill.tsfile.ByteWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Checks a batch against the schema, and turns it into changes to a draft and a log record. */
public final class Resolver {
  private final Draft draft;
  private final ByteWriter record;
  private final RecentSeries recent;
  private final LongSupplier clock;
  private boolean privileged;

  public Resolver(Draft draft, ByteWriter record, RecentSeries recent, LongSupplier clock) {
    this.draft = draft;
    this.record = record;
    this.recent = recent;
    this.clock = clock;
  }

  public void resolve(Batch batch) {
    privileged = batch.isPrivileged();
    batch.resolve(this);
  }

  private String allowed(String path) {
    if (!privileged && Reserved.holds(path)) {
      throw new InfillException(
          Kind.ILLEGAL_PATH, Reserved.ROOT + " is reserved for tables; choose another name");
    }
    return path;
  }

  private void emit(Change change) {
    draft.apply(change);
    ChangeFormat.write(change, record);
  }

  void insert(DeviceWrite write) {
    List<DeviceWrite.Given> given = write.columns();
    int[] ids = new int[given.size()];
    List<Column> columns = new ArrayList<>(ids.length);
    for (DeviceWrite.Given column : given) {
      SeriesHandle series = findOrCreate(write.device(), column);
      allowed(series.path());
      requireLive(series, write.times(), column.column());
      ids[columns.size()] = series.id();
      columns.add(Conversion.convert(column.column(), column.type(), series));
    }
    if (ids.length > 0) {
      emit(new Change.Insert(write.times(), ids, columns));
    }
  }

  private SeriesHandle findOrCreate(String device, DeviceWrite.Given column) {
    if (device == null || column.measurement() == null) {
      throw new InfillException(
          Kind.INVALID,
          "A name is null: device %s, measurement %s".formatted(device, column.measurement()));
    }
    SeriesHandle series = recent.get(device, column.measurement());
    if (series == null || !draft.catalog().contains(series)) {
      SeriesPath path = SeriesPath.parse(device).child(column.measurement());
      series = draft.catalog().find(path);
      if (series == null) {
        SeriesHandle aliased = draft.catalog().findByAlias(path);
        if (aliased != null) {
          return aliased; // Not remembered, as an alias can move.
        }
        series = createSeries(path, column.type());
      }
      recent.put(device, column.measurement(), series);
    }
    return series;
  }

  private void requireLive(SeriesHandle series, long[] times, Column column) {
    if (!draft.catalog().groups().anyExpire()) {
      return;
    }
    long liveFrom = draft.catalog().liveFrom(series, clock.getAsLong());
    for (int row = 0; row < times.length; row++) {
      if (times[row] < liveFrom && column.has(row)) {
        throw new InfillException(
            Kind.EXPIRED,
            "Time %s for %s is older than the TTL of %s allows (%s)"
                .formatted(times[row], series, draft.catalog().groupOf(series).path(), liveFrom));
      }
    }
  }

  SeriesHandle createSeries(SeriesPath path, DataType type) {
    allowed(path.toString());
    if (draft.catalog().groups().above(path) == null) {
      emit(new Change.PutGroup(new StorageGroup(newGroupFor(path), OptionalLong.empty())));
    }
    int id = draft.catalog().nextId();
    emit(new Change.AddSeries(id, path, type));
    return draft.catalog().require(id);
  }

  /** Chooses the shallowest path above a series that holds no other group. */
  private String newGroupFor(SeriesPath series) {
    List<String> levels = series.levels();
    SeriesPath group = SeriesPath.parse(levels.get(0));
    for (int i = 1; i < levels.size() - 1; i++) {
      group = group.child(levels.get(i));
      if (draft.catalog().groups().clashing(group) == null) {
        return group.toString();
      }
    }
    throw new InfillException(
        Kind.ILLEGAL_PATH,
        series + " cannot be a series: it must lie below a database, as root.plant.temp does");
  }

  void alterSeries(Series series, Map<String, String> set, List<String> remove) {
    SeriesHandle handle = draft.catalog().require(series);
    Map<String, String> properties = new HashMap<>(draft.catalog().properties(handle));
    remove.forEach(properties::remove);
    properties.putAll(set);
    if (!properties.equals(draft.catalog().properties(handle))) {
      emit(new Change.SetProperties(handle.id(), properties));
    }
  }

  void dropSeries(List<? extends Series> series) {
    // The deletion is what tells compaction that files hold dead points.
    delete(series, Long.MIN_VALUE, Long.MAX_VALUE);
    for (int id : idsOf(series)) {
      emit(new Change.DropSeries(id));
    }
  }

  void delete(List<? extends Series> series, long from, long to) {
    if (!series.isEmpty()) {
      emit(new Change.Delete(idsOf(series), from, to));
    }
  }

  private int[] idsOf(List<? extends Series> series) {
    return series.stream().mapToInt(one -> draft.catalog().require(one).id()).toArray();
  }

  void deleteExpired() {
    long now = clock.getAsLong();
    for (StorageGroup group : draft.catalog().groups().all()) {
      long liveFrom = StorageGroups.liveFrom(group, now);
      if (liveFrom != Long.MIN_VALUE) {
        delete(draft.catalog().below(group.path()), Long.MIN_VALUE, liveFrom - 1);
      }
    }
  }

  void createGroup(SeriesPath path) {
    allowed(path.toString());
    if (path.levels().size() < 2) {
      throw new InfillException(Kind.ILLEGAL_PATH, "A database must lie below root");
    }
    StorageGroup other = draft.catalog().groups().clashing(path);
    if (other != null) {
      String nested =
          other.path().equals(path.toString()) ? "" : ", and " + path + " would overlap it";
      throw new InfillException(
          Kind.STORAGE_GROUP_EXISTS,
          "Database (storage group) " + other.path() + " already exists" + nested);
    }
    emit(new Change.PutGroup(new StorageGroup(path.toString(), OptionalLong.empty())));
  }

  void dropGroup(SeriesPath path) {
    String group = draft.catalog().groups().require(allowed(path.toString())).path();
    dropSeries(draft.catalog().below(group));
    emit(new Change.DropGroup(group));
  }

  void setTtl(SeriesPath path, OptionalLong ttl) {
    String group = draft.catalog().groups().require(allowed(path.toString())).path();
    emit(new Change.PutGroup(new StorageGroup(group, ttl)));
  }

  void putMetadata(String key, @Nullable String value) {
    if (!Objects.equals(draft.catalog().metadata(key), value)) {
      emit(new Change.PutMetadata(key, value));
    }
  }

  void expectMetadata(String key, @Nullable String value) {
    if (!Objects.equals(draft.catalog().metadata(key), value)) {
      throw new InfillException(
          Kind.INVALID, "The definition of " + key + " was changed meanwhile; try again");
    }
  }
}
