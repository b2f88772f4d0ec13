package io.infill.engine.store;

import java.util.List;

/**
 * Keeps the time indexes within their memory. Half goes to the files that ask first, and half is
 * shared evenly. A coarser index makes queries open more files, and changes no answer.
 */
public final class IndexBudget {
  private final long share;
  private long left;

  public IndexBudget(long bytes, int files) {
    this.share = bytes / 2 / Math.max(1, files);
    this.left = bytes / 2;
  }

  public static long used(List<DataFile> files) {
    return files.stream().mapToLong(file -> file.index().weight()).sum();
  }

  /** Coarsens the indexes if they take more than the budget; the newest files ask first. */
  public static void enforce(long bytes, List<DataFile> files) {
    if (used(files) > bytes) {
      IndexBudget budget = new IndexBudget(bytes, files.size());
      for (int i = files.size() - 1; i >= 0; i--) {
        budget.admit(files.get(i));
      }
    }
  }

  public void admit(DataFile file) {
    file.coarsen(share + left);
    left = Math.max(0, left - Math.max(0, file.index().weight() - share));
  }
}
