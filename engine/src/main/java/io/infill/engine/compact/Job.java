package io.infill.engine.compact;

import io.infill.engine.folder.Store;
import io.infill.engine.io.Failures;
import io.infill.engine.read.FileMerge;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.Deletions;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileSink;
import io.infill.tsfile.SeriesCursor;
import io.infill.tsfile.SeriesMetadata;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;

/**
 * One step of compaction: files that go, those of them that still hold live points, and the
 * standing of the files that those become. It streams one series at a time.
 */
record Job(List<DataFile> removed, List<DataFile> inputs, FileEntry.Lineage output) {
  private record Head(DataFile file, SeriesCursor cursor, SeriesMetadata series) {}

  static Job merging(List<DataFile> inputs, FileEntry.Lineage output) {
    return new Job(inputs, inputs, output);
  }

  static Job dropping(List<DataFile> dead) {
    return new Job(dead, List.of(), dead.get(0).lineage());
  }

  void run(Store store, Deletions deletions, long targetFileSize, BooleanSupplier stopping)
      throws IOException {
    // A job little larger than one file stays one file, and is short enough to finish at a close.
    boolean small = Store.bytesOf(inputs) / 3 <= targetFileSize / 2;
    try (FileSink sink =
        new FileSink(store.target(), output, small ? Long.MAX_VALUE : targetFileSize)) {
      PriorityQueue<Head> heads =
          new PriorityQueue<>(Comparator.comparingInt(head -> head.series.id()));
      for (DataFile file : inputs) {
        advance(file, file.reader().seriesCursor(), heads);
      }
      int worthKeeping = (store.target().pagePoints() + 1) / 2;
      while (!heads.isEmpty()) {
        SeriesMetadata series = heads.element().series;
        FileMerge merge = new FileMerge(series.type(), deletions.of(series.id()));
        while (!heads.isEmpty() && heads.element().series.id() == series.id()) {
          Head head = heads.remove();
          merge.add(head.file, head.series);
          advance(head.file, head.cursor, heads);
        }
        sink.startSeries(series.id(), series.type());
        while (merge.next()) {
          if (!small && stopping.getAsBoolean()) {
            throw Failures.closed("The database");
          }
          merge.writePiece(sink, worthKeeping);
        }
      }
      store.replace(removed, sink.finish());
    }
  }

  private static void advance(DataFile file, SeriesCursor cursor, PriorityQueue<Head> heads) {
    try {
      SeriesMetadata series = cursor.next();
      if (series != null) {
        heads.add(new Head(file, cursor, series));
      }
    } catch (IOException e) {
      throw Failures.of("read", file.name(), e);
    }
  }

  /** Returns the input that a failure names, as every failed read does. */
  Optional<DataFile> blamedBy(RuntimeException failure) {
    String message = String.valueOf(failure.getMessage());
    return inputs.stream().filter(file -> message.contains(file.entry().name())).findFirst();
  }
}
