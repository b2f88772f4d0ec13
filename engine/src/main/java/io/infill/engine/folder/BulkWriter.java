package io.infill.engine.folder;

import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.change.Resolver;
import io.infill.engine.change.RowBuffer;
import io.infill.engine.io.Directory;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.FileMerge;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileEntry.Lineage;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.write.PageCutter;
import io.infill.tsfile.write.WriteLane;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns points in any order into sequence files, with no log and no rename. What does not fit in
 * memory goes to sorted scratch files, which are merged at the end. Of two points with the same
 * series and time, the later one counts. For one thread.
 */
public final class BulkWriter implements Closeable {
  /** The most scratch files of one size; so many are merged into one. */
  private static final int FAN_IN = 16;

  private static final int OPEN_FILES = 4 * FAN_IN;

  private interface Content {
    void write(PageCutter pages) throws IOException;
  }

  private final Directory scratch;
  private final FilePool scratchPool;
  private final long memory;
  private final int pagePoints = Settings.defaults().pagePoints();
  private final List<DataFile> spilled = new ArrayList<>();
  private final ByteWriter unusedRecord = new ByteWriter();
  private final RowBuffer unusedRows = new RowBuffer();
  private Catalog catalog;
  private BulkRows rows = new BulkRows();
  private long nextNumber = 1;

  /** By id, the points in the files that were written last. */
  private long[] stored = new long[0];

  /** Starts on a schema, whose series keep their ids. The scratch folder must exist. */
  public BulkWriter(Catalog catalog, Directory scratch, long memory) {
    this.catalog = catalog;
    this.scratch = scratch;
    this.scratchPool = new FilePool(scratch, OPEN_FILES);
    this.memory = memory;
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
    rows.add(id, time, bits);
  }

  /** Does the same for a series of bytes, which must not be changed afterwards. */
  public void add(int id, long time, byte[] text) {
    rows.add(id, time, text);
  }

  /** Spills the points if they fill the memory. To be called after every few. */
  public void makeRoom() throws IOException {
    if (rows.bytes() >= memory) {
      spill();
    }
  }

  private void spill() throws IOException {
    spilled.addAll(writeScratch(0, pages -> rows.write(catalog, pages)));
    rows = new BulkRows();
    while (spilled.size() >= FAN_IN) {
      List<DataFile> newest = spilled.subList(spilled.size() - FAN_IN, spilled.size());
      int merges = newest.get(0).lineage().merges();
      if (merges != newest.get(FAN_IN - 1).lineage().merges()) {
        break;
      }
      List<DataFile> merged = writeScratch(merges + 1, pages -> merge(newest, pages));
      newest.forEach(DataFile::release);
      newest.clear();
      spilled.addAll(merged);
    }
  }

  /** Each scratch file is late, and outranks all before it. */
  private List<DataFile> writeScratch(int merges, Content content) throws IOException {
    Lineage lineage = new Lineage(true, nextNumber, merges, 0);
    return write(scratch, scratchPool, lineage, Long.MAX_VALUE, content);
  }

  private void merge(List<DataFile> files, PageCutter pages) throws IOException {
    FileMerge merge = new FileMerge(files, catalog, TombstoneMap.none(), null);
    while (merge.nextBundle() >= 0) {
      merge.writeBundle(pages);
    }
  }

  private List<DataFile> write(
      Directory folder, FilePool pool, Lineage lineage, long fileBytes, Content content)
      throws IOException {
    FileSink.Target target = new FileSink.Target(folder, pool, () -> nextNumber++, pagePoints);
    try (FileSink sink = new FileSink(target, lineage, fileBytes, catalog.nextId())) {
      stored = new long[catalog.nextId()];
      content.write(new PageCutter(counting(sink), pagePoints));
      List<DataFile> files = List.copyOf(sink.finish());
      files.forEach(DataFile::keep);
      return files;
    }
  }

  private PageCutter.Sink counting(FileSink sink) {
    return new PageCutter.Sink() {
      @Override
      public int pagePoints(int lanes) {
        return sink.pagePoints(lanes);
      }

      @Override
      public void writePage(int bundle, WriteLane[] lanes, int mask) throws IOException {
        for (int left = mask; left != 0; left &= left - 1) {
          stored[Bundle.id(bundle, Bundle.first(left))] += lanes[Bundle.first(left)].count();
        }
        sink.writePage(bundle, lanes, mask);
      }
    };
  }

  /** Returns how many points {@link #finish} wrote of a series. */
  public long pointsStored(int id) {
    return stored[id];
  }

  /** Writes and syncs the data files, numbered from 1, as the flush of a log 1 would have. */
  public List<FileEntry> finish(Directory target, long fileBytes) throws IOException {
    Content content = pages -> rows.write(catalog, pages);
    if (!spilled.isEmpty()) {
      spill();
      content = pages -> merge(spilled, pages);
    }
    nextNumber = 1;
    try (FilePool pool = new FilePool(target, 2)) {
      return write(target, pool, new Lineage(false, 1, 0, 0), fileBytes, content).stream()
          .map(DataFile::entry)
          .toList();
    }
  }

  /** Deletes the scratch files. */
  @Override
  public void close() throws IOException {
    spilled.forEach(DataFile::release);
    spilled.clear();
    scratchPool.close();
  }
}
