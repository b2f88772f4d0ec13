package io.infill.engine.schema;

import com.github.benmanes.caffeine.cache.Interner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What all versions of one catalog remember to be quick. Any entry may be missing, stale or of a
 * batch that was refused, and its user checks it; so threads share the tables without a lock.
 */
final class Shortcuts {
  private static final int PROBES = 8;
  private static final int STEP_BITS = 10;

  /** The shape that a change led to; the change is an addition or a dropped sensor. */
  private record Step(DeviceShape from, Object change, DeviceShape to) {}

  private final @Nullable Step[] steps = new Step[1 << STEP_BITS];
  private final Interner<DeviceShape> shapes = Interner.newWeakInterner();
  private @Nullable DeviceName[] names = new DeviceName[16];

  /** Returns a device that a path has led to, in this spelling. */
  @Nullable DeviceName name(String path) {
    @Nullable DeviceName[] table = names;
    for (int probe = 0, slot = slot(path.hashCode(), table); probe < PROBES; probe++) {
      DeviceName name = table[(slot + probe) & (table.length - 1)];
      if (name == null || spells(path, name)) {
        return name;
      }
    }
    return null;
  }

  /** Returns a device whose path has a hash code. */
  @Nullable DeviceName guess(int hash) {
    @Nullable DeviceName[] table = names;
    for (int probe = 0, slot = slot(hash, table); probe < PROBES; probe++) {
      DeviceName name = table[(slot + probe) & (table.length - 1)];
      if (name == null || name.hash == hash) {
        return name;
      }
    }
    return null;
  }

  /** Notes where a path leads, in a catalog of so many devices. */
  void remember(String path, DeviceName name, int devices) {
    @Nullable DeviceName[] table = names;
    if (table.length < 3L * devices && table.length < 1 << 30) {
      @Nullable DeviceName[] larger =
          new DeviceName[(int) Math.min(1 << 30, 8L * Integer.highestOneBit(devices))];
      for (DeviceName known : table) {
        if (known != null) {
          String other = known.otherSpelling;
          put(larger, other == null ? known.path() : other, known);
        }
      }
      table = larger;
      names = larger;
    }
    if (!path.equals(name.path())) {
      name.otherSpelling = path;
    }
    put(table, path, name);
  }

  private static void put(@Nullable DeviceName[] table, String path, DeviceName name) {
    int slot = slot(path.hashCode(), table);
    for (int probe = 0; probe < PROBES; probe++) {
      DeviceName other = table[(slot + probe) & (table.length - 1)];
      if (other == null || spells(path, other)) {
        slot += probe;
        break;
      }
    }
    table[slot & (table.length - 1)] = name;
  }

  private static boolean spells(String path, DeviceName name) {
    return (path.hashCode() == name.hash && path.equals(name.path()))
        || path.equals(name.otherSpelling);
  }

  private static int slot(int hash, @Nullable DeviceName[] table) {
    return (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(table.length - 1);
  }

  /** Lets go of a device that is gone. */
  void forget(DeviceName name) {
    forget(name.path(), name);
    String other = name.otherSpelling;
    if (other != null) {
      forget(other, name);
    }
  }

  private void forget(String path, DeviceName name) {
    @Nullable DeviceName[] table = names;
    for (int probe = 0, slot = slot(path.hashCode(), table); probe < PROBES; probe++) {
      if (name.equals(table[(slot + probe) & (table.length - 1)])) {
        table[(slot + probe) & (table.length - 1)] = null;
      }
    }
  }

  /** Returns an equal shape that some device has already, or else this one. */
  DeviceShape shared(DeviceShape shape) {
    return shapes.intern(shape);
  }

  /** Changes a shape, to the same object as for the last device that was changed alike. */
  @SuppressWarnings("ReferenceEquality") // Comparing wide shapes costs more than the change.
  DeviceShape after(DeviceShape from, Object change, Supplier<DeviceShape> work) {
    int slot = ((from.hashCode() + change.hashCode()) * 0x9E3779B9) >>> -STEP_BITS;
    Step known = steps[slot];
    if (known != null && known.from == from && known.change.equals(change)) {
      return known.to;
    }
    DeviceShape to = work.get();
    steps[slot] = new Step(from, change, to);
    return to;
  }
}
