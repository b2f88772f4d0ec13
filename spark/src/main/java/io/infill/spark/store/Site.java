package io.infill.spark.store;

import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.TombstoneMap;
import java.util.List;

/**
 * Series that are filled together, at the moment when they were loaded: a folder, or the folders
 * that all appends gave to one part of a data set. Only the driver has the whole of it.
 *
 * @param name that of the folder or the data set
 */
public record Site(
    String name,
    TimePrecision precision,
    Catalog catalog,
    TombstoneMap deletions,
    List<StoredFile> files) {
  private static final int NO_CACHE = 16 << 10;

  /** Returns the schema, as a snapshot that has no points and need not be closed. */
  public Snapshot schema() {
    return schemaOf(catalog, precision);
  }

  /** Does the same for any catalog. */
  public static Snapshot schemaOf(Catalog catalog, TimePrecision precision) {
    DatabaseState state =
        new DatabaseState(
            catalog, TombstoneMap.none(), Memtable.empty(1), null, new FileSet(List.of()));
    return new Published(state, NO_CACHE, Settings.defaults(), precision).pin();
  }
}
