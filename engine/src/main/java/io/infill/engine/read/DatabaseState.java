package io.infill.engine.read;

import io.infill.engine.mem.Memtable;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.TombstoneMap;
import org.jspecify.annotations.Nullable;

/**
 * The whole database at one moment. Everything in it is immutable, so one read of one reference is
 * a consistent snapshot.
 *
 * @param active the memtable that takes writes
 * @param frozen the memtable that is being flushed
 */
public record DatabaseState(
    Catalog catalog,
    TombstoneMap deletions,
    Memtable active,
    @Nullable Frozen frozen,
    FileSet files) {

  /** A full memtable, with the schema and the deletions as they were when its log ended. */
  public record Frozen(Memtable memtable, Catalog catalog, TombstoneMap deletions) {}
}
