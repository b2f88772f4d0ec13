package io.infill.engine.core;

import io.infill.engine.DatabaseStats;
import io.infill.engine.Settings;
import io.infill.engine.compact.Compaction;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.IndexBudget;
import java.util.List;

/** One reading of a database's figures. */
record Stats(
    int series,
    int sequenceFiles,
    int unsequenceFiles,
    long fileBytes,
    long memtableBytes,
    long indexBytes,
    long cacheBytes,
    long compactionBacklogBytes,
    long pointsWritten,
    long bytesFlushed,
    long bytesCompacted,
    long bytesRead,
    long cacheHits,
    long cacheMisses)
    implements DatabaseStats {

  static Stats of(
      Published published, DurableStore store, FilePool pool, Settings settings, long points) {
    DatabaseState state = published.state();
    DatabaseState.Frozen frozen = state.frozen();
    List<DataFile> files = state.files().files();
    int late = (int) files.stream().filter(file -> file.lineage().late()).count();
    return new Stats(
        state.catalog().size(),
        files.size() - late,
        late,
        DurableStore.bytesOf(files),
        state.active().bytes() + (frozen == null ? 0 : frozen.memtable().bytes()),
        IndexBudget.used(files),
        published.cache().bytes(),
        Compaction.backlog(files, settings.targetFileSize()),
        points,
        store.bytesFlushed(),
        store.bytesCompacted(),
        pool.bytesRead(),
        published.cache().hits(),
        published.cache().misses());
  }
}
