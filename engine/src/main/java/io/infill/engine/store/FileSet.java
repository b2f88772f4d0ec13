package io.infill.engine.store;

import java.util.List;

/** The data files at one moment. While anybody holds the set, they all stay on disk. */
public final class FileSet {
  private final long epoch;
  private final List<DataFile> files;
  private final Holders holders = new Holders();

  /** Makes a set held by its maker, who must hold each file until this returns. */
  public FileSet(long epoch, List<DataFile> files) {
    this.epoch = epoch;
    this.files = List.copyOf(files);
    for (DataFile file : files) {
      if (!file.tryRetain()) {
        throw new IllegalStateException(file.name() + " is already deleted");
      }
    }
  }

  /** Returns a number that grows with each new set of a database. */
  public long epoch() {
    return epoch;
  }

  public List<DataFile> files() {
    return files;
  }

  public boolean tryRetain() {
    return holders.tryAdd();
  }

  public void release() {
    if (holders.remove()) {
      files.forEach(DataFile::release);
    }
  }
}
