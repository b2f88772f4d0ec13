package io.infill.engine.store;

import io.infill.engine.io.Failures;
import io.infill.tsfile.FormatException;
import io.infill.tsfile.Input;
import io.infill.tsfile.TimeIndex;
import io.infill.tsfile.TsFileReader;
import java.io.IOException;

/**
 * A data file of an open database, with the time index that stays in memory for it. It starts with
 * one holder, its opener, and is deleted when the last lets go.
 */
public final class DataFile {
  /** Below this many points for each series, metadata outweighs the points. */
  private static final int SPARSE_POINTS = 256;

  private final FileEntry entry;
  private final FilePool pool;
  private final TsFileReader reader;
  private final Holders holders = new Holders();
  private final int exactWeight;
  private volatile TimeIndex index;

  private DataFile(FileEntry entry, FilePool pool, TsFileReader reader, TimeIndex index) {
    this.entry = entry;
    this.pool = pool;
    this.reader = reader;
    this.index = index;
    this.exactWeight = index.weight();
  }

  /** Opens a file that the manifest names. */
  public static DataFile open(FileEntry entry, FilePool pool) throws IOException {
    TsFileReader reader = openReader(entry, pool.input(entry.name()));
    return new DataFile(entry, pool, reader, reader.readTimeIndex());
  }

  /** Reads a file's footer, and checks that it is the file that the manifest means. */
  public static TsFileReader openReader(FileEntry entry, Input input) throws IOException {
    long length = input.length();
    if (length != entry.length()) {
      throw Failures.corrupt(
          input.name(), "it has " + length + " bytes, but was written with " + entry.length());
    }
    TsFileReader reader = TsFileReader.open(input);
    if (reader.fingerprint() != entry.fingerprint()) {
      throw Failures.corrupt(input.name(), "it is not the file that the manifest lists");
    }
    return reader;
  }

  /** Opens a file that has just been written. */
  static DataFile adopt(long number, FileEntry.Lineage lineage, FilePool pool) throws IOException {
    Input input = pool.input(FileEntry.nameOf(number, lineage.late()));
    TsFileReader reader = TsFileReader.open(input);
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
    return new DataFile(entry, pool, reader, index);
  }

  public FileEntry entry() {
    return entry;
  }

  public FileEntry.Lineage lineage() {
    return entry.lineage();
  }

  public TsFileReader reader() {
    return reader;
  }

  public String name() {
    return pool.input(entry.name()).name();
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
      return held.weight() == exactWeight ? held : reader.readTimeIndex();
    } catch (IOException | FormatException e) {
      Failures.warn("Cannot read the time index of", name(), e);
      return held;
    }
  }

  void coarsen(long maxWeight) {
    TimeIndex held = index;
    index = held.coarsen((int) Math.min(maxWeight, Integer.MAX_VALUE));
  }

  /** Keeps the file on disk; false if it is gone. */
  public boolean tryRetain() {
    return holders.tryAdd();
  }

  /** Keeps a file that is held now on disk for good, and returns its line for a manifest. */
  public FileEntry keep() {
    holders.tryAdd();
    return entry;
  }

  public void release() {
    if (holders.remove()) {
      try {
        pool.delete(entry.name());
      } catch (IOException | RuntimeException | Error e) {
        // No manifest names it, so the next open deletes it.
        Failures.warn("Cannot close or delete", name(), e);
      }
    }
  }
}
