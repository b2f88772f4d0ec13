package io.infill.engine.folder;

import io.infill.engine.collect.IdMap;
import io.infill.engine.mem.MemoryRun;
import io.infill.engine.mem.MemorySeries;
import io.infill.engine.read.State;
import io.infill.engine.read.StoredTypes;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.HighWater;
import io.infill.tsfile.ValueType;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Writes a memtable as sequence and unsequence files, which it holds until it is closed. */
final class MemtableFiles implements Closeable {
  private final State.Frozen frozen;
  private final FileSink sequence;
  private final FileSink late;

  MemtableFiles(State.Frozen frozen, FileSink.Target target, long targetFileSize) {
    this.frozen = frozen;
    long version = frozen.memtable().generation();
    long horizon = frozen.deletions().last();
    // Twice the target, so that an ordinary flush is not cut into a full file and a scrap.
    long limit = targetFileSize > Long.MAX_VALUE / 2 ? targetFileSize : 2 * targetFileSize;
    sequence = new FileSink(target, new FileEntry.Lineage(false, version, 0, horizon), limit);
    late = new FileSink(target, new FileEntry.Lineage(true, version, 0, horizon), limit);
  }

  /** Writes and syncs the files, and raises the marks to cover them. */
  List<DataFile> write(HighWater marks) throws IOException {
    for (IdMap.Entry<MemorySeries> entry : frozen.memtable().series().entries()) {
      int id = entry.id();
      ValueType type = StoredTypes.of(frozen.catalog().require(id).type());
      MemoryRun run = entry.value().merged();
      int lateCount = marks.has(id) ? run.floor(marks.of(id)) + 1 : 0;
      late.startSeries(id, type);
      int steps = run.count() - lateCount - 1;
      if (steps > 0) {
        late.expectStep(Long.divideUnsigned(run.lastTime() - run.times()[lateCount], steps));
      }
      late.append(run.times(), run.values(), run.texts(), 0, lateCount);
      sequence.startSeries(id, type);
      sequence.append(run.times(), run.values(), run.texts(), lateCount, run.count());
    }
    List<DataFile> files = new ArrayList<>(sequence.finish());
    files.addAll(late.finish());
    // If the files are never published the marks are too high, which is safe.
    files.forEach(file -> marks.cover(file.index(), frozen.catalog().nextId()));
    return files;
  }

  @Override
  public void close() throws IOException {
    try (late) {
      sequence.close();
    }
  }
}
