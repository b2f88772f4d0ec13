package io.infill.engine.folder;

import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.change.Resolver;
import io.infill.engine.change.RowBuffer;
import io.infill.engine.io.Directory;
import io.infill.engine.mem.Memtable;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileEntry.Lineage;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.io.ByteWriter;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Turns points in any order into sequence files, with no log and no rename. What does not fit in
 * memory goes to sorted scratch files, which are merged at the end. Of two points with the same
 * series and time, the later one counts. For one thread.
 */
public final class BulkWriter implements Closeable {
  private static final int OPEN_FILES = 4 * SortedRuns.FAN_IN;

  private final FilePool scratchPool;
  private final long memory;
  private final int pagePoints = Settings.defaults().pagePoints();
  private final SortedRuns runs;
  private final ByteWriter unusedRecord = new ByteWriter();
  private final RowBuffer unusedRows = new RowBuffer();
  private Catalog catalog;

  /** By id, the points in the files that were written last. */
  private long[] stored = new long[0];

  /** Starts on a schema, whose series keep their ids. The scratch folder must exist. */
  public BulkWriter(Catalog catalog, Directory scratch, long memory) {
    this.catalog = catalog;
    this.scratchPool = new FilePool(scratch, OPEN_FILES);
    this.memory = memory;
    runs = new SortedRuns(target(scratch, scratchPool), bytes -> {});
  }

  private FileSink.Target target(Directory folder, FilePool pool) {
    return new FileSink.Target(folder, pool, new AtomicLong()::incrementAndGet, pagePoints);
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Applies a batch that changes only the schema, under the rules of any write. */
  public void define(WriteBatch batch) {
    Draft draft = new Draft(catalog, Memtable.empty(1), TombstoneMap.none());
    unusedRecord.clear();
    new Resolver(draft, unusedRecord, unusedRows, () -> 0, Integer.MAX_VALUE)
        .resolve((PendingBatch) batch);
    catalog = draft.catalog().checkpoint();
  }

  /** Adds a point of a series that is defined, and whose values are bits. */
  public void add(int id, long time, long bits) {
    runs.add(id, time, bits);
  }

  /** Does the same for a series of bytes, which must not be changed afterwards. */
  public void add(int id, long time, byte[] text) {
    runs.add(id, time, text);
  }

  /** Spills the points if they fill the memory. To be called after every few. */
  public void makeRoom() throws IOException {
    if (runs.pointBytes() >= memory) {
      runs.spill(catalog);
    }
  }

  /** Returns how many points {@link #finish} wrote of a series. */
  public long pointsStored(int id) {
    return stored[id];
  }

  /** Writes and syncs the data files, numbered from 1, as the flush of a log 1 would have. */
  public List<FileEntry> finish(Directory target, long fileBytes) throws IOException {
    stored = new long[catalog.nextId()];
    try (FilePool pool = new FilePool(target, 2);
        FileSink sink =
            new FileSink(
                target(target, pool), new Lineage(false, 1, 0, 0), fileBytes, catalog.nextId())) {
      sink.countWith((id, points) -> stored[id] += points);
      runs.writeAll(catalog, sink.newCutter());
      return sink.finish().stream().map(DataFile::keep).toList();
    }
  }

  /** Deletes the scratch files. */
  @Override
  public void close() throws IOException {
    runs.close();
    scratchPool.close();
  }
}
