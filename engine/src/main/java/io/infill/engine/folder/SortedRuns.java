package io.infill.engine.folder;

import io.infill.engine.read.FileMerge;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry.Lineage;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.IndexBudget;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.write.PageCutter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Sorts more points than fit in memory. Each spill writes those in memory as a <em>run</em>: late
 * files that no manifest names, and that outrank all runs before. So of two points with the same
 * series and time, the later one counts. For one thread.
 */
public final class SortedRuns implements AutoCloseable {
  /** The most runs of one size; so many are merged into one. */
  public static final int FAN_IN = 16;

  /** A merge holds a file's tile index, which is at most about this part of it. */
  private static final int BYTES_PER_INDEX_BYTE = 256;

  private interface Content {
    void write(PageCutter pages) throws IOException;
  }

  private record Run(List<DataFile> files, int merges) {}

  private final FileSink.Target target;
  private final LongConsumer growth;
  private final List<Run> runs = new ArrayList<>();
  private BulkRows rows = new BulkRows();
  private long written;

  /**
   * Starts without points.
   *
   * @param growth is told how many bytes the files take as they are written, and may throw
   */
  public SortedRuns(FileSink.Target target, LongConsumer growth) {
    this.target = target;
    this.growth = growth;
  }

  public void add(int id, long time, long bits) {
    rows.add(id, time, bits);
  }

  /** Adds a point whose bytes must not be changed afterwards. */
  public void add(int id, long time, byte[] text) {
    rows.add(id, time, text);
  }

  /** Returns the memory that a spill would free. */
  public long pointBytes() {
    return rows.bytes();
  }

  /** Returns the memory that the files' indexes take. */
  public long indexBytes() {
    return IndexBudget.used(files()) + fileBytes() / BYTES_PER_INDEX_BYTE;
  }

  public long fileBytes() {
    return DurableStore.bytesOf(files());
  }

  private List<DataFile> files() {
    return runs.stream().flatMap(run -> run.files.stream()).toList();
  }

  /** Writes the points in memory as a run. The catalog must have their series. */
  public void spill(Catalog catalog) throws IOException {
    addRun(0, catalog, pages -> rows.write(catalog, pages));
    rows = new BulkRows();
    while (runs.size() >= FAN_IN) {
      List<Run> newest = List.copyOf(runs.subList(runs.size() - FAN_IN, runs.size()));
      int merges = newest.get(0).merges;
      if (merges != newest.get(FAN_IN - 1).merges) {
        break;
      }
      List<DataFile> inputs = newest.stream().flatMap(run -> run.files.stream()).toList();
      addRun(merges + 1, catalog, pages -> merge(inputs, catalog).writeAll(pages));
      runs.subList(runs.size() - 1 - FAN_IN, runs.size() - 1).clear();
      inputs.forEach(DataFile::release);
    }
    growth.accept(fileBytes());
  }

  private void addRun(int merges, Catalog catalog, Content content) throws IOException {
    Lineage lineage = new Lineage(true, ++written, merges, 0);
    long before = fileBytes();
    try (FileSink sink = new FileSink(target, lineage, Long.MAX_VALUE, catalog.nextId())) {
      sink.keepIndexSmall();
      sink.beforeEachPage(() -> growth.accept(before + sink.unfinishedBytes()));
      content.write(sink.newCutter());
      List<DataFile> files = List.copyOf(sink.finish());
      runs.add(new Run(files, merges));
      files.forEach(DataFile::tryRetain);
    }
  }

  private static FileMerge merge(List<DataFile> files, Catalog catalog) {
    return new FileMerge(files, catalog, TombstoneMap.none(), null);
  }

  /** Returns a merge of what has been spilled. */
  public FileMerge merge(Catalog catalog) {
    return merge(files(), catalog);
  }

  /** Writes all points in order, which uses them up. */
  public void writeAll(Catalog catalog, PageCutter pages) throws IOException {
    if (runs.isEmpty()) {
      rows.write(catalog, pages);
    } else {
      spill(catalog);
      merge(catalog).writeAll(pages);
    }
  }

  /** Deletes the files. */
  @Override
  public void close() {
    rows = new BulkRows();
    files().forEach(DataFile::release);
    runs.clear();
  }
}
