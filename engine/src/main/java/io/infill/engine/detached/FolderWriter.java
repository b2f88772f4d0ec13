package io.infill.engine.detached;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.change.Resolver;
import io.infill.engine.change.RowBuffer;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.folder.SortedRuns;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.LocalDirectory;
import io.infill.engine.mem.Memtable;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileEntry.Lineage;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.Manifest;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.io.ByteWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Makes a new folder of points in any order. Of two with the same series and time, the later one
 * counts. For one thread.
 */
public final class FolderWriter implements Closeable {
  private static final int PAGE_POINTS = Settings.defaults().pagePoints();

  private final TimePrecision precision;
  private final boolean isAppend;
  private final long memory;
  private final FilePool scratchPool;
  private final SortedRuns points;
  private final RowBuffer unusedRows = new RowBuffer();
  private final ByteWriter unusedRecord = new ByteWriter();
  private Catalog catalog;

  /** By id, the points in the finished folder. */
  private long[] stored = {};

  /**
   * Starts a folder.
   *
   * @param earlier what it is to be laid over, whose series keep their ids
   * @param scratch a folder that exists, for the points that exceed {@code memory} bytes
   */
  public FolderWriter(
      @Nullable FolderImage earlier, TimePrecision precision, Path scratch, long memory) {
    catalog = earlier == null ? Catalog.empty() : earlier.catalog;
    scratchPool = new FilePool(new LocalDirectory(scratch), 4 * SortedRuns.FAN_IN);
    points = new SortedRuns(target(new LocalDirectory(scratch), scratchPool), bytes -> {});
    this.memory = memory;
    this.precision = precision;
    isAppend = earlier != null;
  }

  private static FileSink.Target target(Directory folder, FilePool pool) {
    return new FileSink.Target(folder, pool, new AtomicLong()::incrementAndGet, PAGE_POINTS);
  }

  /** Returns the schema so far, as a snapshot that has no points and need not be closed. */
  public Snapshot schema() {
    return FolderImage.schemaOf(catalog, precision);
  }

  /** Applies a batch that changes only the schema, under the rules of any write. */
  public void define(WriteBatch batch) {
    Draft draft = new Draft(catalog, Memtable.empty(1), TombstoneMap.none());
    new Resolver(draft, unusedRecord, unusedRows, () -> 0, Integer.MAX_VALUE)
        .resolve((PendingBatch) batch);
    unusedRecord.clear();
    catalog = draft.catalog().checkpoint();
  }

  /** Returns the series at a path, which is created if need be. A table's is refused. */
  public Series provide(String path, DataType type) {
    if (catalog.findVisible(path).isEmpty()) {
      define(WriteBatch.create().createSeries(path, type));
    }
    return catalog.findVisible(path).orElseThrow();
  }

  /** Does the same for a table's device, whose path is in its canonical spelling. */
  public Series provide(
      String device, String measurement, DataType type, Map<String, String> properties) {
    if (catalog.find(device, measurement) == null) {
      String path = device + '.' + SeriesPath.quote(measurement);
      define(Reserved.batch().createSeries(path, type, properties));
    }
    return Objects.requireNonNull(catalog.find(device, measurement));
  }

  /** Adds a point of a series whose values are bits. */
  public void add(int id, long time, long bits) {
    points.add(id, time, bits);
  }

  /** Does the same for a series of bytes, which must not be changed afterwards. */
  public void add(int id, long time, byte[] text) {
    points.add(id, time, text);
  }

  /** Spills the points if they fill the memory. To be called after every few. */
  public void makeRoom() throws IOException {
    if (points.pointBytes() >= memory) {
      points.spill(catalog);
    }
  }

  /** Writes the folder, its manifest last. After a failure the caller deletes what is there. */
  public void finish(ObjectStore store, String name, long fileBytes) throws IOException {
    StoreDirectory folder = new StoreDirectory(store, name);
    List<FileEntry> files;
    stored = new long[catalog.nextId()];
    // The files stand as the flush of a log 1.
    Lineage lineage = new Lineage(false, 1, 0, 0);
    try (FilePool pool = new FilePool(folder, 2);
        FileSink sink = new FileSink(target(folder, pool), lineage, fileBytes, catalog.nextId())) {
      sink.countWith((id, count) -> stored[id] += count);
      points.writeAll(catalog, sink.newCutter());
      files = sink.finish().stream().map(DataFile::keep).toList();
    }
    long number = files.size() + 1L;
    Catalog own = isAppend ? writtenDevices(catalog) : catalog;
    var schema = List.of(SchemaFiles.writeWhole(folder, number, own));
    Manifest manifest = new Manifest(precision, 1, number + 1, schema, files, TombstoneMap.none());
    try (OutputStream out = store.create(folder.nameOf(FileNames.MANIFEST))) {
      out.write(LinkedDirectory.encode(manifest));
    }
  }

  /** Returns how many points of a series the finished folder has. */
  public long pointsStored(int id) {
    return stored[id];
  }

  /** Leaves out the devices that only earlier folders have points of. */
  private Catalog writtenDevices(Catalog all) {
    Set<String> devices = new HashSet<>();
    for (int id = 0; id < all.nextId(); id++) {
      if (pointsStored(id) > 0) {
        devices.add(all.require(id).device());
      }
    }
    List<SchemaChange> changes = new ArrayList<>();
    all.describe(changes::add);
    Catalog own = Catalog.empty();
    for (SchemaChange change : changes) {
      if (change instanceof SchemaChange.AddSeries add) {
        if (devices.contains(add.device())) {
          var group = Objects.requireNonNull(all.groups().holding(add.device()));
          own = own.with(new SchemaChange.PutGroup(group)).with(add);
        }
      } else if (change instanceof SchemaChange.SetProperties set) {
        own = own.find(set.id()) == null ? own : own.with(set);
      } else if (!(change instanceof SchemaChange.PutGroup put)
          || ReservedNames.holds(put.group().path())) {
        own = own.with(change);
      }
    }
    return own;
  }

  /** Deletes the scratch files. */
  @Override
  public void close() throws IOException {
    points.close();
    scratchPool.close();
  }
}
