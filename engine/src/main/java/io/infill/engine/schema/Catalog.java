package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.collect.IdMap;
import io.infill.engine.collect.TextTree;
import io.infill.engine.path.Companion;
import io.infill.engine.path.PathMatcher;
import io.infill.engine.path.PathText;
import io.infill.engine.path.ReservedNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The schema at one moment: devices and their series, storage groups and metadata. Immutable. */
public final class Catalog {
  /** The changes since the last {@link #checkpoint}, newest first. */
  private record Journal(SchemaChange change, @Nullable Journal earlier) {}

  private final Devices devices;
  private final IdMap<Map<String, String>> properties;
  private final StorageGroups groups;
  private final TextTree<String> metadata;
  private final @Nullable Journal journal;
  private final Object stamp;
  private final CompanionLinks companions;

  private Catalog(
      Devices devices,
      IdMap<Map<String, String>> properties,
      StorageGroups groups,
      TextTree<String> metadata,
      @Nullable Journal journal,
      Object stamp,
      CompanionLinks companions) {
    this.companions = companions;
    this.stamp = stamp;
    this.devices = devices;
    this.properties = properties;
    this.groups = groups;
    this.metadata = metadata;
    this.journal = journal;
  }

  public static Catalog empty() {
    return new Catalog(
        Devices.none(),
        IdMap.empty(),
        StorageGroups.empty(),
        TextTree.empty(),
        null,
        new Object(),
        CompanionLinks.NONE);
  }

  /** Returns a number above every id that has been used. */
  public int nextId() {
    return devices.nextId();
  }

  /** Returns the number of series, without the companions. */
  public int size() {
    return devices.seriesCount();
  }

  public StorageGroups groups() {
    return groups;
  }

  /** Finds a device by any spelling of its path. */
  public @Nullable DeviceSchema device(String path) {
    DeviceSchema device = devices.find(path);
    if (device == null && !PathText.isPlain(path)) {
      device = devices.find(SeriesPath.parse(path).toString());
      if (device != null) {
        devices.remember(path, device);
      }
    }
    return device;
  }

  /** Notes for each of some paths the first bundle of the device that it probably names, or 0. */
  public void guessBundles(String[] paths, int count, int[] into) {
    devices.guessBundles(paths, count, into);
  }

  /** Notes the types of a bundle's series by lane, and returns the lanes that have one. */
  public int types(int bundle, DataType[] into) {
    return devices.types(bundle, into);
  }

  public @Nullable SeriesHandle find(int id) {
    return devices.find(id);
  }

  /** Finds a series by any spelling of its path. */
  public @Nullable SeriesHandle find(String path) {
    int dot = path.lastIndexOf('.');
    SeriesHandle series = dot < 0 ? null : find(path.substring(0, dot), path.substring(dot + 1));
    // A name that needs quotes is legal, or means the same, only as the parser reads it.
    return series != null && series.sensor().spelled().equals(series.measurement())
        ? series
        : find(SeriesPath.parse(path));
  }

  public @Nullable SeriesHandle find(SeriesPath path) {
    return path.levels().size() < 2 ? null : find(path.parent().toString(), path.name());
  }

  /** Finds a series by its device's path, spelled as we do, and its plain name. */
  public @Nullable SeriesHandle find(String device, String measurement) {
    DeviceSchema found = devices.find(device);
    SensorSchema sensor = found == null ? null : found.shape().find(measurement);
    return found == null || sensor == null ? null : devices.handle(found, sensor);
  }

  /** Finds a series by its alias. An entry that the series' property does not confirm is stale. */
  public @Nullable SeriesHandle findByAlias(SeriesPath alias) {
    String path = metadata(ReservedNames.aliasKey(alias));
    SeriesHandle series = path == null ? null : find(path);
    return series != null && alias.name().equals(properties(series).get(ReservedNames.ALIAS))
        ? series
        : null;
  }

  /** Finds a series that is not set aside for tables. */
  public Optional<Series> findVisible(String path) {
    SeriesHandle series = find(path);
    return series == null || series.deviceName().isReserved()
        ? Optional.empty()
        : Optional.of(series);
  }

  public SeriesHandle require(Series series) {
    if (series instanceof SeriesHandle handle && devices.contains(handle)) {
      return handle;
    }
    throw new InfillException(
        Kind.NO_SUCH_SERIES,
        "Series %s does not exist: the handle is of a dropped series, a later moment or another database"
            .formatted(ReservedNames.shown(series)));
  }

  public SeriesHandle require(int id) {
    SeriesHandle series = devices.find(id);
    if (series == null) {
      throw new InfillException(Kind.NO_SUCH_SERIES, "No series has the id " + id);
    }
    return series;
  }

  /** Returns the series below a path, in the order of their paths. */
  public List<SeriesHandle> below(String path) {
    return new SeriesLister(devices, null, path).toList();
  }

  /** Returns the series that match, except those that are set aside for tables. */
  public List<SeriesHandle> matching(PathPattern pattern) {
    if (pattern.isExact()) {
      SeriesHandle series = find(pattern.prefix());
      return series == null || series.deviceName().isReserved() ? List.of() : List.of(series);
    }
    return listing(pattern).toList();
  }

  /** Gives the same series one at a time. */
  public Iterator<SeriesHandle> eachMatching(PathPattern pattern) {
    return pattern.isExact() ? matching(pattern).iterator() : listing(pattern);
  }

  private SeriesLister listing(PathPattern pattern) {
    return new SeriesLister(
        devices, new PathMatcher(PathText.split(pattern.toString())), pattern.prefix());
  }

  /** Visits the device at a path and those below it, in the order of their paths. */
  public void forEachDevice(String path, Consumer<DeviceSchema> action) {
    devices.forEach(path, action);
  }

  public SeriesHandle seriesOf(DeviceSchema device, SensorSchema sensor) {
    return devices.handle(device, sensor);
  }

  /** Returns an object that changes whenever a storage group of tables gains or loses a series. */
  public @Nullable Object version(String group) {
    return devices.version(group);
  }

  public Map<String, String> properties(SeriesHandle series) {
    Map<String, String> found = properties.get(series.id());
    return found == null ? Map.of() : found;
  }

  /** Returns a companion of the series with an id, if it has one of that kind. */
  public @Nullable SeriesHandle companion(int id, Companion kind) {
    return companions.of(kind).get(id);
  }

  /** Returns whether any series has been marked as off. */
  public boolean anyOff() {
    return !companions.off().isEmpty();
  }

  public StorageGroup groupOf(DeviceName device) {
    return groups.require(device.storageGroup());
  }

  /** Returns the earliest time of a device that has not expired by {@code now}. */
  public long liveFrom(DeviceName device, long now) {
    return groups.anyExpire() ? StorageGroups.liveFrom(groupOf(device), now) : Long.MIN_VALUE;
  }

  public @Nullable String metadata(String key) {
    return metadata.get(key);
  }

  public NavigableMap<String, String> metadataWithPrefix(String prefix) {
    NavigableMap<String, String> found = new TreeMap<>();
    metadata.forEach(prefix, found::put);
    return found;
  }

  /** Returns whether any key starts with a prefix. */
  public boolean hasMetadata(String prefix) {
    return metadata.hasPrefix(prefix);
  }

  public Catalog with(SchemaChange change) {
    Devices newDevices = devices;
    IdMap<Map<String, String>> newProperties = properties;
    StorageGroups newGroups = groups;
    TextTree<String> newMetadata = metadata;
    CompanionLinks newCompanions = companions;
    if (change instanceof SchemaChange.AddSeries add) {
      newDevices = devices.with(add, groups);
      newCompanions = Companion.holds(add.device()) ? companions.with(add, newDevices) : companions;
    } else if (change instanceof SchemaChange.DropSeries drop) {
      newDevices = devices.without(require(drop.id()));
      newProperties = properties.with(drop.id(), null);
      newCompanions = companions.without(drop.id());
    } else if (change instanceof SchemaChange.SetProperties set) {
      Map<String, String> all = set.properties();
      newProperties =
          properties.with(require(set.id()).id(), all.isEmpty() ? null : Map.copyOf(all));
    } else if (change instanceof SchemaChange.PutGroup put) {
      newGroups = groups.with(put.group().path(), put.group());
    } else if (change instanceof SchemaChange.DropGroup drop) {
      if (!below(drop.path()).isEmpty()) {
        throw new InfillException(Kind.INVALID, drop.path() + " still has series");
      }
      newGroups = groups.with(drop.path(), null);
      newDevices = devices.withoutGroup(drop.path());
    } else if (change instanceof SchemaChange.PutMetadata put) {
      newMetadata = metadata.with(put.key(), put.value());
    } else {
      newDevices = devices.withNextId(Math.max(nextId(), ((SchemaChange.UsedIds) change).nextId()));
    }
    return new Catalog(
        newDevices,
        newProperties,
        newGroups,
        newMetadata,
        new Journal(change, journal),
        new Object(),
        newCompanions);
  }

  /** Returns the same schema, whose new series get the ids from one on. Those must be reserved. */
  public Catalog givingIdsFrom(int nextId) {
    return new Catalog(
        devices.withNextId(nextId), properties, groups, metadata, journal, stamp, companions);
  }

  /** Returns the same schema, with no recent changes. */
  public Catalog checkpoint() {
    return new Catalog(devices, properties, groups, metadata, null, stamp, companions);
  }

  /**
   * Returns an object that two catalogs share only if they are the same schema. It holds none of
   * it.
   */
  public Object stamp() {
    return stamp;
  }

  public boolean hasRecentChanges() {
    return journal != null;
  }

  /** Returns the changes since the last checkpoint, oldest first. */
  public List<SchemaChange> recentChanges() {
    List<SchemaChange> changes = new ArrayList<>();
    for (Journal entry = journal; entry != null; entry = entry.earlier) {
      changes.add(entry.change);
    }
    Collections.reverse(changes);
    return changes;
  }

  /** Gives the changes that build this schema from nothing. */
  public void describe(Consumer<SchemaChange> out) {
    groups.all().forEach(group -> out.accept(new SchemaChange.PutGroup(group)));
    Description description = new Description(out);
    devices.forEach(
        PathText.ROOT,
        device -> {
          if (!Companion.holds(device.name().path())) {
            description.add(device);
          }
        });
    // A twin is linked to its device as it is added, and so must come after it.
    devices.forEach(Companion.ROOT, description::add);
    for (IdMap.Entry<Map<String, String>> entry : properties.entries()) {
      out.accept(new SchemaChange.SetProperties(entry.id(), entry.value()));
    }
    metadata.forEach("", (key, value) -> out.accept(new SchemaChange.PutMetadata(key, value)));
    out.accept(new SchemaChange.UsedIds(nextId()));
  }
}
