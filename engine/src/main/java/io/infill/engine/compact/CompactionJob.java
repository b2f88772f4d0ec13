package io.infill.engine.compact;

import io.infill.engine.InfillException;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.read.FileMerge;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.write.PageCutter;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * One step of compaction: files that go, those of them that still hold live points, and the
 * standing of the files that those become.
 *
 * <p>It streams one bundle at a time. A large job commits a range of bundles at a time: the output
 * so far comes in, and the inputs lose those ids or go. So it needs little more room on the disk
 * than one file of each input layer, and a close or a crash wastes little work.
 */
record CompactionJob(List<DataFile> removed, List<DataFile> inputs, FileEntry.Lineage output) {
  private static final int FILES_A_COMMIT = 8;

  static CompactionJob merging(List<DataFile> inputs, FileEntry.Lineage output) {
    return new CompactionJob(inputs, inputs, output);
  }

  static CompactionJob dropping(List<DataFile> dead) {
    return new CompactionJob(dead, List.of(), dead.get(0).lineage());
  }

  /** Needs no hold on the inputs, since only compaction takes files out of the store. */
  void run(
      DurableStore store,
      Catalog catalog,
      TombstoneMap deletions,
      long targetFileSize,
      BooleanSupplier stopping)
      throws IOException {
    // A job little larger than one file stays one file, and is short enough to finish at a close.
    boolean small = DurableStore.bytesOf(inputs) / 3 <= targetFileSize / 2;
    long fileBytes = small ? Long.MAX_VALUE : targetFileSize;
    FileMerge merge = new FileMerge(inputs, catalog, deletions, null);
    List<DataFile> left = removed;
    for (int bundle = merge.nextBundle(); !left.isEmpty(); ) {
      try (FileSink sink = new FileSink(store.target(), output, fileBytes, catalog.nextId())) {
        sink.beforeEachPage(
            () -> {
              if (!small && stopping.getAsBoolean()) {
                throw DiskFailures.closed("The database");
              }
            });
        PageCutter pages = sink.newCutter();
        for (; bundle >= 0 && !isWorthACommit(sink, fileBytes); bundle = merge.nextBundle()) {
          merge.writeBundle(pages);
        }
        List<DataFile> rest = bundle < 0 ? List.of() : from(Bundle.id(bundle, 0), left);
        store.replace(left, rest, sink.finish());
        left = rest;
      }
    }
  }

  /** A commit ends the file in hand, so it waits a while for that to be of a fair size. */
  private static boolean isWorthACommit(FileSink sink, long fileBytes) {
    long files = sink.finishedBytes() / fileBytes;
    return files >= 2 * FILES_A_COMMIT
        || (files >= FILES_A_COMMIT && sink.unfinishedBytes() >= fileBytes / 2);
  }

  private static List<DataFile> from(int id, List<DataFile> files) {
    return files.stream().filter(file -> file.lastId() >= id).map(file -> file.from(id)).toList();
  }

  /** Returns the input that a failure is of. */
  Optional<DataFile> blamedBy(InfillException failure) {
    return failure
        .file()
        .flatMap(name -> inputs.stream().filter(file -> file.name().equals(name)).findFirst());
  }
}
