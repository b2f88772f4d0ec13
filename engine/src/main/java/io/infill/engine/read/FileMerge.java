package io.infill.engine.read;

import io.infill.engine.DataType;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.TombstoneMap;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.ValueType;
import io.infill.tsfile.write.PageCutter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Merges chosen files into new pages, one bundle at a time. */
public final class FileMerge {
  /** Is told where a series may have had points in a damaged block, which is then passed. */
  public interface Losses {
    void add(int id, long from, long to);
  }

  private static final class OfSeries extends Merge {
    OfSeries(ValueType type, Tombstones tombstones) {
      super(new Buffers(type, false), tombstones);
      restart(Long.MIN_VALUE, Long.MAX_VALUE);
    }
  }

  /** Lanes are merged together only while their largest blocks add up to no more than this. */
  private static final int PASS_BYTES = 18 << 20;

  private final Catalog catalog;
  private final TombstoneMap deletions;
  private final @Nullable Losses losses;
  private final Deque<DataFile> waiting;
  private final List<FileWalk> open = new ArrayList<>();
  private final RecentTiles recent = new RecentTiles();
  private final DataType[] types = new DataType[Bundle.LANES];
  private int bundle = -1;

  /**
   * Starts on files. The series that the catalog lacks are dropped, and are left out.
   *
   * @param losses null if damage is to be an error
   */
  public FileMerge(
      List<DataFile> files, Catalog catalog, TombstoneMap deletions, @Nullable Losses losses) {
    this.catalog = catalog;
    this.deletions = deletions;
    this.losses = losses;
    waiting =
        files.stream()
            .sorted(Comparator.comparingInt(FileMerge::firstBundle))
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  private static int firstBundle(DataFile file) {
    return Bundle.of(file.index().firstId(0));
  }

  /** Moves to the next bundle that any file may have, and returns it; -1 after the last. */
  public int nextBundle() {
    if (bundle == Bundle.LAST) {
      return -1;
    }
    int from = Bundle.id(bundle + 1, 0);
    open.removeIf(walk -> walk.endsBefore(from));
    bundle = waiting.isEmpty() ? Integer.MAX_VALUE : firstBundle(waiting.element());
    for (FileWalk walk : open) {
      bundle = Math.min(bundle, Bundle.of(walk.nextId(from)));
    }
    while (!waiting.isEmpty() && firstBundle(waiting.element()) == bundle) {
      open.add(new FileWalk(waiting.remove(), recent, losses));
    }
    return open.isEmpty() ? -1 : bundle;
  }

  /** Writes the live points of all bundles that are left. */
  public void writeAll(PageCutter pages) throws IOException {
    while (nextBundle() >= 0) {
      writeBundle(pages);
    }
  }

  /** Writes those of the current bundle. */
  public void writeBundle(PageCutter pages) throws IOException {
    write(bundle, catalog.types(bundle, types), lane -> Bundle.id(bundle, lane), pages);
  }

  /**
   * Writes any series as some lanes of another bundle, in place of going from bundle to bundle.
   *
   * @param sources the id in these files of each lane's series
   */
  public void writeAs(int target, int lanes, int[] sources, PageCutter pages) throws IOException {
    while (!waiting.isEmpty()) {
      open.add(new FileWalk(waiting.remove(), recent, losses));
    }
    for (int left = lanes; left != 0; left &= left - 1) {
      types[Bundle.first(left)] = catalog.require(sources[Bundle.first(left)]).type();
    }
    write(target, lanes, lane -> sources[lane], pages);
  }

  /** Long texts go a few lanes at a time. */
  private void write(int target, int lanes, IntUnaryOperator source, PageCutter pages)
      throws IOException {
    long passBytes = 0;
    for (int left = lanes; left != 0; left &= left - 1) {
      int id = source.applyAsInt(Bundle.first(left));
      ValueType type = StoredTypes.of(types[Bundle.first(left)]);
      Merge merge = new OfSeries(type, deletions.of(id));
      int largest = 0;
      for (FileWalk walk : open) {
        SourceCursor cursor = walk.cursor(id, merge.buffers);
        if (cursor != null) {
          largest = type == ValueType.TEXT ? Math.max(largest, cursor.largestBlock()) : 0;
          merge.add(cursor);
        }
      }
      if (largest > 0 && passBytes + largest > PASS_BYTES) {
        pages.writeBundle();
        passBytes = 0;
      }
      passBytes += largest;
      pages.add(Bundle.id(target, Bundle.first(left)), type, merge);
    }
    pages.writeBundle();
  }
}
