package io.infill.engine.detached;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.folder.BulkWriter;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.LocalDirectory;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.Manifest;
import io.infill.engine.store.TombstoneMap;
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
import org.jspecify.annotations.Nullable;

/**
 * Makes a new folder of points in any order. Of two with the same series and time, the later one
 * counts. For one thread.
 */
public final class FolderWriter implements Closeable {
  /** Large enough for an object store, and with an index that a narrow query can afford. */
  private static final long FILE_BYTES = 32 << 20;

  private final BulkWriter points;
  private final TimePrecision precision;
  private final boolean isAppend;

  /**
   * Starts a folder.
   *
   * @param earlier what it is to be laid over, whose series keep their ids
   * @param scratch a folder that exists, for the points that exceed {@code memory} bytes
   */
  public FolderWriter(
      @Nullable FolderImage earlier, TimePrecision precision, Path scratch, long memory) {
    Catalog known = earlier == null ? Catalog.empty() : earlier.catalog;
    points = new BulkWriter(known, new LocalDirectory(scratch), memory);
    this.precision = precision;
    isAppend = earlier != null;
  }

  /** Returns the schema so far, as a snapshot that has no points and need not be closed. */
  public Snapshot schema() {
    return FolderImage.schemaOf(points.catalog(), precision);
  }

  /** Applies a batch that changes only the schema, under the rules of any write. */
  public void define(WriteBatch batch) {
    points.define(batch);
  }

  /** Returns the series at a path, which is created if need be. A table's is refused. */
  public Series provide(String path, DataType type) {
    if (points.catalog().findVisible(path).isEmpty()) {
      define(WriteBatch.create().createSeries(path, type));
    }
    return points.catalog().findVisible(path).orElseThrow();
  }

  /** Does the same for a table's device, whose path is in its canonical spelling. */
  public Series provide(
      String device, String measurement, DataType type, Map<String, String> properties) {
    if (points.catalog().find(device, measurement) == null) {
      String path = device + '.' + SeriesPath.quote(measurement);
      define(Reserved.batch().createSeries(path, type, properties));
    }
    return Objects.requireNonNull(points.catalog().find(device, measurement));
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
    points.makeRoom();
  }

  /** Writes the folder, its manifest last. After a failure the caller deletes what is there. */
  public void finish(ObjectStore store, String name) throws IOException {
    StoreDirectory folder = new StoreDirectory(store, name);
    List<FileEntry> files = points.finish(folder, FILE_BYTES);
    long number = files.size() + 1L;
    Catalog own = isAppend ? writtenDevices(points.catalog()) : points.catalog();
    var schema = List.of(SchemaFiles.writeWhole(folder, number, own));
    Manifest manifest = new Manifest(precision, 1, number + 1, schema, files, TombstoneMap.none());
    try (OutputStream out = store.create(folder.nameOf(FileNames.MANIFEST))) {
      out.write(LinkedDirectory.encode(manifest));
    }
  }

  /** Returns how many points of a series the finished folder has. */
  public long pointsStored(int id) {
    return points.pointsStored(id);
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
  }
}
