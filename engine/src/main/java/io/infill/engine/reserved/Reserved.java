package io.infill.engine.reserved;

import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.schema.Catalog;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The only way to the series that hold SQL's tables. The public API neither lists nor finds nor
 * writes what lies at {@link #ROOT}, so no call on paths can meet a table or break one.
 */
public final class Reserved {
  /** The path that is set aside. */
  public static final String ROOT = "root.`$tables`";

  /** The property that holds a series' other name. */
  public static final String ALIAS = "alias";

  /** What the metadata keys that lead from an alias to its series start with. */
  public static final String ALIASES = "infill.alias.";

  private static final String INSIDE = ROOT + '.';

  private Reserved() {}

  /** Returns whether a path, in its canonical spelling, is set aside. */
  public static boolean holds(String path) {
    return path.startsWith(INSIDE) || path.equals(ROOT);
  }

  /** Returns an empty batch that may name reserved paths. */
  public static WriteBatch batch() {
    return PendingBatch.privileged();
  }

  /** Finds a series, reserved or not. */
  public static @Nullable Series find(Snapshot snapshot, String path) {
    return catalog(snapshot).find(path);
  }

  /** Finds a series by its device's path in its canonical spelling, and its plain name. */
  public static @Nullable Series find(Snapshot snapshot, String device, String measurement) {
    return catalog(snapshot).find(device, measurement);
  }

  /** Lists the series below a path in its canonical spelling, in the order of their paths. */
  public static List<Series> below(Snapshot snapshot, String path) {
    return List.copyOf(catalog(snapshot).below(path));
  }

  /** Returns the text under one key, without visiting the keys that start with it. */
  public static @Nullable String metadata(Snapshot snapshot, String key) {
    return catalog(snapshot).metadata(key);
  }

  /** Returns the metadata key of an alias. The space keeps it from being the start of another. */
  public static String aliasKey(SeriesPath alias) {
    return ALIASES + alias + " ";
  }

  /** Finds the series whose alias is the last level of a path. */
  public static @Nullable Series findByAlias(Snapshot snapshot, SeriesPath alias) {
    return catalog(snapshot).findByAlias(alias);
  }

  /** Returns an object that is the same for two snapshots only if their schemas are. */
  public static Object schemaStamp(Snapshot snapshot) {
    return catalog(snapshot);
  }

  private static Catalog catalog(Snapshot snapshot) {
    return ((PinnedSnapshot) snapshot).state().catalog();
  }
}
