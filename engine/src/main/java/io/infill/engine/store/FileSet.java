package io.infill.engine.store;

import io.infill.engine.cache.Shelf;
import io.infill.tsfile.file.TimeIndex;
import java.util.List;

/** The data files at one moment. While anybody holds the set, they all stay on disk. */
public final class FileSet {
  private final List<DataFile> files;
  private final Holders holders = new Holders();
  private final int bandBits;
  private final Shelf<Object> bands;

  /** Makes a set held by its maker, who must hold each file until this returns. */
  public FileSet(List<DataFile> files) {
    this.files = List.copyOf(files);
    int lastId = files.stream().mapToInt(DataFile::lastId).max().orElse(0);
    bandBits = TimeIndex.bandBits(Math.min(lastId, Integer.MAX_VALUE - 1) + 1);
    // The last band stands for all the ids that no file has.
    bands = new Shelf<>((lastId >>> bandBits) + 2);
    for (DataFile file : files) {
      if (!file.tryRetain()) {
        throw new IllegalStateException(file.name() + " is already deleted");
      }
    }
  }

  public List<DataFile> files() {
    return files;
  }

  /** Returns the band of an id; see {@link TimeIndex#bandBits}. */
  public int bandOf(int id) {
    return Math.min(id >>> bandBits, bands.places() - 1);
  }

  public long firstIdOf(int band) {
    return (long) band << bandBits;
  }

  /** Returns where the cache keeps the index of each band. */
  public Shelf<Object> bands() {
    return bands;
  }

  public boolean tryRetain() {
    return holders.tryAdd();
  }

  public void release() {
    if (holders.remove()) {
      files.forEach(DataFile::release);
      bands.drop();
    }
  }
}
