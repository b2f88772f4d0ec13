package io.infill.engine.detached;

import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.file.TimeIndex;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All of a folder at one moment, but for the content of its data files. Immutable. */
public final class FolderImage {
  private static final int NO_CACHE = 16 << 10;

  private final String name;
  private final TimePrecision precision;
  private final List<ImageFile> files;
  final Catalog catalog;
  final TombstoneMap deletions;

  FolderImage(
      String name,
      TimePrecision precision,
      Catalog catalog,
      TombstoneMap deletions,
      List<ImageFile> files) {
    this.name = name;
    this.precision = precision;
    this.catalog = catalog;
    this.deletions = deletions;
    this.files = files;
  }

  /** Reads a folder that the store has just listed. A writer may be at work in it. */
  public static FolderImage read(ObjectStore store, String folder, Map<String, Long> listing) {
    return DiskFailures.get(
        "open", folder, () -> ImageReader.read(new StoreDirectory(store, folder), listing));
  }

  /**
   * Lays folders over each other, the oldest first. A {@link FolderWriter} must have made each on
   * the image of those before it.
   */
  public static FolderImage join(String name, List<FolderImage> folders) {
    return Appends.join(name, folders);
  }

  public String name() {
    return name;
  }

  public TimePrecision precision() {
    return precision;
  }

  public List<ImageFile> files() {
    return files;
  }

  /** Returns the schema, as a snapshot that has no points and need not be closed. */
  public Snapshot schema() {
    return schemaOf(catalog, precision);
  }

  static Snapshot schemaOf(Catalog catalog, TimePrecision precision) {
    DatabaseState state =
        new DatabaseState(
            catalog, TombstoneMap.none(), Memtable.empty(1), null, new FileSet(List.of()));
    return new Published(state, NO_CACHE, Settings.defaults(), precision).pin();
  }

  /** Returns the id of a series. Files are sorted by it, and excerpts and appends keep it. */
  public static int id(Series series) {
    return ((SeriesHandle) series).id();
  }

  /** Finds another series of a series' device, even of a table's. */
  public static @Nullable Series sibling(Snapshot schema, Series series, String measurement) {
    return Reserved.find(schema, series.device(), measurement);
  }

  /** Returns whether two ids are too close for a file's time index to tell them apart. */
  public boolean shareBand(int id, int other) {
    return (id ^ other) >>> TimeIndex.bandBits(catalog.nextId()) == 0;
  }
}
