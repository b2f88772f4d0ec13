package io.infill.engine.reserved;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.path.Companion;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SensorSchema;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The only way to the series that hold SQL's tables. The public API neither lists nor finds nor
 * writes what lies at {@link ReservedNames#ROOT}, so no call on paths can meet a table or break
 * one.
 */
public final class Reserved {
  /** What a database does for tables and statements alone. */
  public interface Owner {
    /** Forgets those of some devices that have no point left, not even an expired one. */
    void forgetEmpty(List<String> devices);

    /** Takes charge of a batch that may grow too large for memory. */
    StagedWrite stage(WriteBatch batch, StagedWrite.Budget budget);

    /** Does something, which may write, while the writes of all other threads wait. */
    <T> T alone(Supplier<T> work);
  }

  private Reserved() {}

  /** Returns an empty batch that may name reserved paths. */
  public static WriteBatch batch() {
    return PendingBatch.privileged();
  }

  /**
   * Adds a whole row whose values have been checked. No array is copied, and rows are written
   * fastest if they share the first two.
   *
   * @param texts has the values that travel as bytes, each at its place; null if there are none
   */
  public static void addRow(
      WriteBatch batch,
      String device,
      long time,
      String[] measurements,
      DataType[] types,
      long[] bits,
      byte @Nullable [][] texts) {
    ((PendingBatch) batch).row(device, time, measurements, types, bits, texts);
  }

  /**
   * Lets a batch that is there to remove something onto a full disk, and past {@code max_series}.
   */
  public static void markAsCleanup(WriteBatch batch) {
    ((PendingBatch) batch).markAsCleanup();
  }

  /**
   * Deletes from all series that some devices have when the batch is written, so that no field
   * which is made meanwhile outlives its row. The list may grow until then.
   *
   * @param spared measurements to leave alone
   * @param ranges sorted and inclusive, as from, to, from, to…; at least one
   */
  public static void deleteRows(
      WriteBatch batch, List<String> devices, Set<String> spared, long[] ranges) {
    ((PendingBatch) batch).deleteRows(devices, spared, ranges);
  }

  /** Returns {@link WriteBatch#overwritten} for some measurements of some devices. */
  public static long overwritten(
      WriteBatch batch, Predicate<String> devices, Predicate<String> measurements) {
    return ((PendingBatch) batch).overwritten(devices, measurements);
  }

  /**
   * Visits the {@link ReservedNames#ROW} series of the devices at and below a path, in the order of
   * their paths.
   */
  public static void forEachDevice(Snapshot snapshot, String path, Consumer<Series> action) {
    Catalog catalog = catalog(snapshot);
    catalog.forEachDevice(
        path,
        device -> {
          SensorSchema row = device.shape().find(ReservedNames.ROW);
          if (row != null) {
            action.accept(catalog.seriesOf(device, row));
          }
        });
  }

  /**
   * Returns an object that is equal for two snapshots only if a table's storage group has the same
   * series.
   */
  public static @Nullable Object version(Snapshot snapshot, String group) {
    return catalog(snapshot).version(group);
  }

  /** Returns an object that is equal for two snapshots only if their whole schemas are. */
  public static Object schemaStamp(Snapshot snapshot) {
    return catalog(snapshot).stamp();
  }

  /** See {@link PendingBatch#moving}. */
  public static WriteBatch moving(Map<Series, long[]> cuts) {
    return PendingBatch.moving(cuts);
  }

  /** Finds a companion of a series, which must exist. */
  public static @Nullable Series companion(Snapshot snapshot, Series series, Companion kind) {
    Catalog catalog = catalog(snapshot);
    return catalog.companion(catalog.require(series).id(), kind);
  }

  /** Returns whether any series has been marked as off. */
  public static boolean anyOff(Snapshot snapshot) {
    return catalog(snapshot).anyOff();
  }

  /** Returns a number that grows with each deletion, drop and expiry. */
  public static long lastDeletion(Snapshot snapshot) {
    return ((PinnedSnapshot) snapshot).state().deletions().last();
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

  /** Finds the series whose alias is the last level of a path. */
  public static @Nullable Series findByAlias(Snapshot snapshot, SeriesPath alias) {
    return catalog(snapshot).findByAlias(alias);
  }

  private static Catalog catalog(Snapshot snapshot) {
    return ((PinnedSnapshot) snapshot).state().catalog();
  }
}
