package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.StorageGroup;
import io.infill.engine.collect.IdMap;
import io.infill.engine.collect.TextTree;
import io.infill.engine.path.Companion;
import io.infill.engine.path.ReservedNames;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All series at one moment, as devices and their shapes. A series costs no memory of its own: its
 * id follows from its device's bundles and its sensor's offset. Immutable.
 */
final class Devices {
  private static final DeviceName[] NOBODY = {};

  private final TextTree<DeviceName> byPath;
  private final IdMap<DeviceSchema> byNumber;

  /** The devices with series in each bundle. Only format 1 gave one bundle to several. */
  private final IdMap<DeviceName[]> byBundle;

  /** For each storage group of tables, an object that stands for its series as they are. */
  private final TextTree<Object> versions;

  private final Counts counts;
  private final Shortcuts shortcuts;

  /** Stands for this version in a handle that is known to be of it, without keeping it alive. */
  private final Object stamp = new Object();

  private record Counts(int series, int devices, int nextId, int nextNumber) {}

  private Devices(
      TextTree<DeviceName> byPath,
      IdMap<DeviceSchema> byNumber,
      IdMap<DeviceName[]> byBundle,
      TextTree<Object> versions,
      Counts counts,
      Shortcuts shortcuts) {
    this.byPath = byPath;
    this.byNumber = byNumber;
    this.byBundle = byBundle;
    this.versions = versions;
    this.counts = counts;
    this.shortcuts = shortcuts;
  }

  static Devices none() {
    return new Devices(
        TextTree.empty(),
        IdMap.empty(),
        IdMap.empty(),
        TextTree.empty(),
        new Counts(0, 0, 0, 0),
        new Shortcuts());
  }

  int seriesCount() {
    return counts.series;
  }

  int nextId() {
    return counts.nextId;
  }

  /** Finds a device by its path as we spell it, or as it has been {@linkplain #remember seen}. */
  @Nullable DeviceSchema find(String path) {
    DeviceSchema device = current(shortcuts.name(path));
    if (device == null) {
      device = current(byPath.get(path));
      if (device != null) {
        remember(path, device);
      }
    }
    return device;
  }

  /** Each loop is short, so that the processor runs many of its turns at once. */
  void guessBundles(String[] paths, int count, int[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = paths[i].hashCode();
    }
    @Nullable DeviceName[] names = new DeviceName[count];
    for (int i = 0; i < count; i++) {
      names[i] = shortcuts.guess(into[i]);
    }
    for (int i = 0; i < count; i++) {
      DeviceSchema device = current(names[i]);
      into[i] = device == null ? 0 : Bundle.of(device.name().base());
    }
  }

  void remember(String spelling, DeviceSchema device) {
    shortcuts.remember(spelling, device.name(), counts.devices);
  }

  private @Nullable DeviceSchema current(@Nullable DeviceName name) {
    DeviceSchema device = name == null ? null : byNumber.get(name.number);
    return device != null && device.name().equals(name) ? device : null;
  }

  @Nullable SeriesHandle find(int id) {
    for (DeviceName name : owners(Bundle.of(id))) {
      DeviceSchema device = Objects.requireNonNull(current(name));
      SensorSchema sensor = device.sensorOf(id);
      if (sensor != null) {
        return handle(device, sensor);
      }
    }
    return null;
  }

  /** Notes the types of a bundle's series by lane, and returns the lanes that have one. */
  int types(int bundle, DataType[] into) {
    int lanes = 0;
    for (DeviceName name : owners(bundle)) {
      DeviceSchema device = Objects.requireNonNull(current(name));
      for (int lane = 0; lane < Bundle.LANES; lane++) {
        SensorSchema sensor = device.sensorOf(Bundle.id(bundle, lane));
        if (sensor != null) {
          into[lane] = sensor.type();
          lanes |= 1 << lane;
        }
      }
    }
    return lanes;
  }

  private DeviceName[] owners(int bundle) {
    DeviceName[] owners = byBundle.get(bundle);
    return owners == null ? NOBODY : owners;
  }

  SeriesHandle handle(DeviceSchema device, SensorSchema sensor) {
    return new SeriesHandle(device, sensor, stamp);
  }

  @SuppressWarnings("ReferenceEquality") // A stamp has nothing but its identity.
  boolean contains(SeriesHandle series) {
    if (series.stamp != stamp) {
      DeviceSchema device = current(series.deviceName());
      if (device == null || !series.sensor().equals(device.sensorOf(series.id()))) {
        return false;
      }
      series.stamp = stamp;
    }
    return true;
  }

  /** Visits the device at a path and those below it, in the order of their paths. */
  void forEach(String path, Consumer<DeviceSchema> action) {
    DeviceSchema own = current(byPath.get(path));
    if (own != null) {
      action.accept(own);
    }
    byPath.forEach(path + '.', (key, name) -> action.accept(Objects.requireNonNull(current(name))));
  }

  /** Returns the same devices one at a time. */
  Iterator<DeviceSchema> each(String path) {
    Iterator<DeviceName> below = byPath.values(path + '.');
    return new Iterator<>() {
      private @Nullable DeviceSchema own = current(byPath.get(path));

      @Override
      public boolean hasNext() {
        return own != null || below.hasNext();
      }

      @Override
      public DeviceSchema next() {
        DeviceSchema device = own != null ? own : Objects.requireNonNull(current(below.next()));
        own = null;
        return device;
      }
    };
  }

  Devices withNextId(int nextId) {
    Counts changed = new Counts(counts.series, counts.devices, nextId, counts.nextNumber);
    return new Devices(byPath, byNumber, byBundle, versions, changed, shortcuts);
  }

  @Nullable Object version(String group) {
    return versions.get(group);
  }

  private TextTree<Object> versionsAfter(DeviceName changed) {
    return changed.isReserved() && !Companion.holds(changed.path())
        ? versions.with(changed.storageGroup(), new Object())
        : versions;
  }

  Devices withoutGroup(String group) {
    return new Devices(byPath, byNumber, byBundle, versions.with(group, null), counts, shortcuts);
  }

  Devices with(SchemaChange.AddSeries add, StorageGroups groups) {
    DeviceSchema before = current(byPath.get(add.device()));
    DeviceName name = before != null ? before.name() : newName(add, groups);
    DeviceShape was = before != null ? before.shape() : DeviceShape.EMPTY;
    int shift = add.base() - name.base();
    Addition addition = shift == 0 ? add.addition() : add.addition().moved(at -> at + shift);
    BundlePlaces places = (before != null ? before.places : BundlePlaces.NONE).with(addition, was);
    Addition placed = places.isUnbroken() ? addition : addition.moved(places::gather);
    DeviceShape shape =
        shortcuts.after(was, placed, () -> shortcuts.shared(was.with(placed, name.path())));
    DeviceSchema device = new DeviceSchema(name, shape, places);
    IdMap<DeviceName[]> bundles = byBundle;
    int nextId = counts.nextId;
    for (SensorSchema sensor : addition.sensors()) {
      int id = name.base() + sensor.offset();
      if (id < 0 || id == Integer.MAX_VALUE || (id < counts.nextId && find(id) != null)) {
        throw exists(name.path(), sensor);
      }
      bundles = withOwner(bundles, Bundle.of(id), name);
      nextId = Math.max(nextId, id + 1);
    }
    int born = before == null ? 1 : 0;
    return new Devices(
        before == null ? byPath.with(name.path(), name) : byPath,
        byNumber.with(name.number, device),
        bundles,
        versionsAfter(name),
        new Counts(
            counts.series + counted(name, addition.sensors().size()),
            counts.devices + born,
            nextId,
            counts.nextNumber + born),
        shortcuts);
  }

  private static int counted(DeviceName device, int series) {
    return Companion.holds(device.path()) ? 0 : series;
  }

  private DeviceName newName(SchemaChange.AddSeries add, StorageGroups groups) {
    StorageGroup group = groups.holding(add.device());
    if (group == null) {
      throw new InfillException(Kind.ILLEGAL_PATH, add.device() + " lies in no storage group");
    }
    return new DeviceName(counts.nextNumber, add.device(), add.base(), group.path());
  }

  private static IdMap<DeviceName[]> withOwner(
      IdMap<DeviceName[]> bundles, int bundle, DeviceName name) {
    DeviceName[] owners = Objects.requireNonNullElse(bundles.get(bundle), NOBODY);
    for (DeviceName owner : owners) {
      if (owner.equals(name)) {
        return bundles;
      }
    }
    DeviceName[] more = Arrays.copyOf(owners, owners.length + 1);
    more[owners.length] = name;
    return bundles.with(bundle, more);
  }

  Devices without(SeriesHandle series) {
    DeviceName name = series.deviceName();
    DeviceSchema before = Objects.requireNonNull(current(name));
    DeviceShape was = before.shape();
    DeviceShape shape = shortcuts.after(was, series.sensor(), () -> was.without(series.sensor()));
    DeviceSchema device = new DeviceSchema(name, shape, before.places);
    int bundle = Bundle.of(series.id());
    IdMap<DeviceName[]> bundles = byBundle;
    if (IntStream.range(0, Bundle.LANES)
        .allMatch(lane -> device.sensorOf(Bundle.id(bundle, lane)) == null)) {
      DeviceName[] others =
          Arrays.stream(owners(bundle))
              .filter(each -> !each.equals(name))
              .toArray(DeviceName[]::new);
      bundles = bundles.with(bundle, others.length == 0 ? null : others);
    }
    boolean gone = device.shape().size() == 0;
    if (gone) {
      shortcuts.forget(name);
    }
    return new Devices(
        gone ? byPath.with(name.path(), null) : byPath,
        byNumber.with(name.number, gone ? null : device),
        bundles,
        versionsAfter(name),
        new Counts(
            counts.series - counted(name, 1),
            counts.devices - (gone ? 1 : 0),
            counts.nextId,
            counts.nextNumber),
        shortcuts);
  }

  static InfillException exists(String device, SensorSchema sensor) {
    return new InfillException(
        Kind.SERIES_EXISTS,
        "Series " + ReservedNames.shown(device, sensor.name()) + " already exists");
  }
}
