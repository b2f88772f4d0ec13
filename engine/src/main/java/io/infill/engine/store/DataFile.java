package io.infill.engine.store;

import io.infill.engine.cache.Shelf;
import io.infill.engine.io.DiskFailures;
import io.infill.tsfile.TsFiles;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * A data file of an open database, with the time index that stays in memory for it. It starts with
 * one holder, its opener, and is deleted when the last lets go.
 */
public final class DataFile {
  /** Below this many points for each series, metadata outweighs the points. */
  private static final int SPARSE_POINTS = 256;

  /** The most series of a file of format 1 that the cache holds at a time. */
  private static final int MOST_SHELVED_SERIES = 1 << 14;

  /** What the file is however many of its ids count. */
  private record Shared(FilePool pool, TsFileReader reader, Holders holders) {}

  private final FileEntry entry;
  private final Shared shared;
  private final Shelf<Object> shelf;
  private final boolean format1;
  private final int firstId;
  private final int lastId;
  private volatile TimeIndex index;
  private volatile boolean coarse;

  private DataFile(FileEntry entry, Shared shared, Shelf<Object> shelf, TimeIndex index) {
    this.entry = entry;
    this.shared = shared;
    this.shelf = shelf;
    this.index = index;
    format1 = shared.reader instanceof ChunkFile;
    firstId = index.firstId(0);
    lastId = index.lastId(index.entryCount() - 1);
  }

  private static DataFile of(FileEntry entry, FilePool pool, TsFileReader reader, TimeIndex index) {
    if (index.ceiling(entry.extent().firstId()) == index.entryCount()) {
      throw DiskFailures.corrupt(
          reader.name(), "it has none of the series that the manifest lists");
    }
    int places =
        reader instanceof ChunkFile
            ? Math.max(1, Math.min(reader.seriesCount(), MOST_SHELVED_SERIES))
            : 1;
    return new DataFile(
        entry,
        new Shared(pool, reader, new Holders()),
        new Shelf<>(places),
        index.from(entry.extent().firstId()));
  }

  /** Opens a file that the manifest names. */
  public static DataFile open(FileEntry entry, FilePool pool) throws IOException {
    TsFileReader reader = openReader(entry, pool.input(entry.name()));
    return of(entry, pool, reader, reader.readTimeIndex());
  }

  /** Opens a file for a repair. Without its time index, the manifest's extent stands in. */
  public static DataFile openDamaged(FileEntry entry, FilePool pool) throws IOException {
    TsFileReader reader = openReader(entry, pool.input(entry.name()));
    try {
      return of(entry, pool, reader, reader.readTimeIndex());
    } catch (FormatException expected) {
      FileEntry.Extent all = entry.extent();
      return of(
          entry,
          pool,
          reader,
          TimeIndex.covering(all.firstId(), all.lastId(), all.minTime(), all.maxTime()));
    }
  }

  /** Reads a file's footer, and checks that it is the file that the manifest means. */
  public static TsFileReader openReader(FileEntry entry, FileInput input) throws IOException {
    long length = input.length();
    if (length != entry.length()) {
      throw DiskFailures.corrupt(
          input.name(), "it has " + length + " bytes, but was written with " + entry.length());
    }
    TsFileReader reader = TsFiles.open(input);
    if (reader.fingerprint() != entry.fingerprint()) {
      throw DiskFailures.corrupt(input.name(), "it is not the file that the manifest lists");
    }
    return reader;
  }

  /** Opens a file that has just been written. */
  static DataFile adopt(long number, FileEntry.Lineage lineage, FilePool pool) throws IOException {
    FileInput input = pool.input(FileEntry.nameOf(number, lineage.late()));
    TsFileReader reader = TsFiles.open(input);
    TimeIndex index = reader.readTimeIndex();
    FileEntry.Extent extent =
        new FileEntry.Extent(
            index.firstId(0),
            index.lastId(index.entryCount() - 1),
            index.minTime(),
            index.maxTime());
    boolean sparse = reader.pointCount() / reader.seriesCount() < SPARSE_POINTS;
    FileEntry entry =
        new FileEntry(number, lineage, input.length(), reader.fingerprint(), sparse, extent);
    return of(entry, pool, reader, index);
  }

  /** Returns the same file without the ids below one, which another file has taken over. */
  public DataFile from(int id) {
    if (id <= firstId) {
      return this;
    }
    DataFile rest = new DataFile(entry.from(id), shared, shelf, index.from(id));
    rest.coarse = coarse;
    return rest;
  }

  /** Returns the same new file as if it were the flush of a log, after some deletion. */
  public DataFile ranked(long log, long appliedDeletion) {
    return new DataFile(entry.ranked(log, appliedDeletion), shared, shelf, index);
  }

  /** Returns whether an id lies between the first and the last that count in this file. */
  public boolean spans(int id) {
    return id >= firstId && id <= lastId;
  }

  public int lastId() {
    return lastId;
  }

  public boolean isFormat1() {
    return format1;
  }

  /** Returns where the cache keeps its tile index, or in format 1 its series' metadata. */
  public Shelf<Object> shelf() {
    return shelf;
  }

  public FileEntry entry() {
    return entry;
  }

  public FileEntry.Lineage lineage() {
    return entry.lineage();
  }

  public TsFileReader reader() {
    return shared.reader;
  }

  public String name() {
    return shared.reader.name();
  }

  /** Returns runs that cover every point; they may cover more, to save memory. */
  public TimeIndex index() {
    return index;
  }

  /**
   * Returns the runs as they were written, or if those cannot be read any more, the coarser ones.
   */
  public TimeIndex exactIndex() {
    TimeIndex held = index;
    try {
      return coarse ? reader().readTimeIndex().from(firstId) : held;
    } catch (IOException | FormatException e) {
      DiskFailures.warn("Cannot read the time index of", name(), e);
      return held;
    }
  }

  /** Returns which of the index's ids the file has points of; all, if that cannot be read. */
  public IntPredicate seriesIds() {
    try {
      return reader().readSeriesIds();
    } catch (IOException | FormatException e) {
      DiskFailures.warn("Cannot read the list of series of", name(), e);
      return id -> true;
    }
  }

  void coarsen(long maxWeight) {
    TimeIndex held = index;
    TimeIndex smaller = held.coarsen((int) Math.min(maxWeight, Integer.MAX_VALUE));
    if (smaller.weight() < held.weight()) {
      coarse = true;
      index = smaller;
    }
  }

  /** Keeps the file on disk; false if it is gone. */
  public boolean tryRetain() {
    return shared.holders.tryAdd();
  }

  /** Keeps a file that is held now on disk for good, and returns its line for a manifest. */
  public FileEntry keep() {
    shared.holders.tryAdd();
    return entry;
  }

  public void release() {
    if (shared.holders.remove()) {
      try {
        shelf.drop();
        shared.pool.delete(entry.name());
      } catch (IOException | RuntimeException | Error e) {
        // No manifest names it, so the next open deletes it.
        DiskFailures.warn("Cannot close or delete", name(), e);
      }
    }
  }
}
