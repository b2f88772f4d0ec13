package io.infill.engine.folder;

import io.infill.engine.Settings;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.IndexBudget;
import io.infill.engine.store.Manifest;
import io.infill.engine.store.TombstoneMap;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a database that no longer depends on a log. Flushes and compactions change it here,
 * each by one new manifest: first on disk, then for readers.
 */
public final class DurableStore {
  /** The files, schema and deletions of one manifest. The files are held until it is closed. */
  public record Durable(FileSet files, Catalog catalog, TombstoneMap deletions)
      implements AutoCloseable {
    @Override
    public void close() {
      files.release();
    }
  }

  /**
   * What a manifest names whose publishing failed so late that a crash may yet bring it in.
   *
   * @param coversActive whether it would pass over the log that takes the next write
   */
  private record Doubt(FileSet files, List<Manifest.SchemaPart> schema, boolean coversActive) {}

  /** A time further ahead than this comes from a wrong clock, not from a wrong time zone. */
  private static final Duration FAR_AHEAD = Duration.ofDays(1);

  private final GuardedDirectory directory;
  private final Published published;
  private final Settings settings;
  private final AtomicLong numbers;
  private final FileSink.Target target;
  private HighWater highWater = new HighWater();
  private final AtomicLong bytesFlushed = new AtomicLong();
  private final AtomicLong bytesCompacted = new AtomicLong();
  private volatile Manifest manifest;
  private Catalog catalog;
  private volatile @Nullable Doubt doubt;

  public DurableStore(
      GuardedDirectory directory,
      FilePool pool,
      Contents contents,
      Published published,
      Settings settings) {
    this.directory = directory;
    this.published = published;
    this.settings = settings;
    this.manifest = contents.manifest();
    this.catalog = contents.catalog();

    this.numbers = new AtomicLong(manifest.nextNumber());
    this.target =
        new FileSink.Target(directory, pool, numbers::getAndIncrement, settings.pagePoints());
  }

  public Manifest manifest() {
    return manifest;
  }

  public FileSink.Target target() {
    return target;
  }

  public long bytesFlushed() {
    return bytesFlushed.get();
  }

  public long bytesCompacted() {
    return bytesCompacted.get();
  }

  public synchronized Durable pin() {
    FileSet files = published.state().files();
    if (!files.tryRetain()) {
      throw new IllegalStateException("The newest file set was let go");
    }
    return new Durable(files, catalog, manifest.deletions());
  }

  /**
   * Turns the frozen memtable into files. One flush at a time.
   *
   * @param deletions those of the memtable, or later ones that no power cut can undo
   */
  public void flush(DatabaseState.Frozen frozen, TombstoneMap deletions) throws IOException {
    settle();
    // If this fails, the marks that it raised must not make all its points late the next time.
    HighWater marks = highWater;
    highWater = new HighWater();
    try (MemtableFiles written =
        new MemtableFiles(frozen, deletions, target, settings.targetFileSize())) {
      List<DataFile> files = written.write(marks, published.state().files(), farFuture());
      commitFlush(frozen, files);
      highWater = marks;
      bytesFlushed.addAndGet(bytesOf(files));
    }
  }

  /**
   * Brings in files that were written past the log, in the place of the active memtable, which must
   * be empty. No write or flush may run, and no memtable be frozen.
   *
   * @param contents that memtable, with the schema and the deletions that come with the files
   */
  public void install(DatabaseState.Frozen contents, List<DataFile> files) throws IOException {
    long log = contents.memtable().logNumber();
    List<DataFile> ranked =
        files.stream().map(file -> file.ranked(log, contents.deletions().last())).toList();
    long bytes = bytesOf(files);
    // New marks start from the files, and so cover these.
    highWater = new HighWater();
    try {
      commitFlush(contents, ranked);
    } catch (IOException | RuntimeException | Error e) {
      takeBack(e);
      throw e;
    }
    bytesFlushed.addAndGet(bytes);
  }

  /** Puts the old manifest back in the place of one in doubt, so that a refused write stays out. */
  private synchronized void takeBack(Throwable failure) throws IOException {
    try {
      if (directory.isHealthy()) {
        settle();
      } else if (doubt != null) {
        // Safe after a failed sync too: all that it names was synced before, and nothing is
        // deleted.
        manifest.publish(directory.unguarded());
      }
    } catch (IOException | RuntimeException | Error second) {
      failure.addSuppressed(second);
      throw new IOException(
          failure.getMessage()
              + ". The write may yet be there, whole, once the folder is opened again",
          failure);
    }
  }

  private long farFuture() {
    long now = published.now();
    long far = now + manifest.precision().ticks(FAR_AHEAD);
    return far < now ? Long.MAX_VALUE : far;
  }

  private synchronized void commitFlush(DatabaseState.Frozen frozen, List<DataFile> added)
      throws IOException {
    List<Manifest.SchemaPart> schema = manifest.schema();
    List<Manifest.SchemaPart> perhapsUnused = new ArrayList<>(schema);
    long logNumber = frozen.memtable().logNumber();
    try {
      if (frozen.catalog().hasRecentChanges()) {
        long number = numbers.getAndIncrement();
        perhapsUnused.add(new Manifest.SchemaPart(number, 0));
        schema = SchemaFiles.append(directory, schema, number, frozen.catalog());
      }
      TombstoneMap deletions = frozen.deletions().forget(manifest.deletions().forgotten());
      Catalog flushed = frozen.catalog().checkpoint();
      commit(logNumber, schema, deletions, List.of(), added, flushed);
    } finally {
      deleteIfUnused(perhapsUnused);
    }
  }

  private void deleteIfUnused(List<Manifest.SchemaPart> parts) {
    Doubt open = doubt;
    for (Manifest.SchemaPart part : parts) {
      if (!holds(manifest.schema(), part) && (open == null || !holds(open.schema, part))) {
        directory.delete(part.name());
      }
    }
  }

  private static boolean holds(List<Manifest.SchemaPart> schema, Manifest.SchemaPart part) {
    return schema.stream().anyMatch(each -> each.number() == part.number());
  }

  /**
   * Makes sure that the next record of the log will count: that no manifest in doubt passes over
   * it, and that an older release refuses the folder as too new.
   */
  public void prepareForLog() throws IOException {
    Doubt open = doubt;
    if (open != null && open.coversActive) {
      settle();
    }
    if (manifest.version() != FileHeader.VERSION) {
      replace(List.of(), List.of(), List.of());
    }
  }

  /** Ends any doubt about which manifest is on the disk, and deletes what could not be before. */
  public synchronized void settle() throws IOException {
    Doubt ended = doubt;
    if (ended != null) {
      manifest.publish(directory);
      doubt = null;
      ended.files.release();
      deleteIfUnused(ended.schema);
    }
    directory.retryDeletions();
  }

  /** Puts a compaction's output, and what it has left of its input, in the place of that input. */
  public synchronized void replace(
      List<DataFile> removed, List<DataFile> rest, List<DataFile> added) throws IOException {
    List<DataFile> all = Stream.concat(rest.stream(), added.stream()).toList();
    commit(manifest.flushed(), manifest.schema(), manifest.deletions(), removed, all, catalog);
    bytesCompacted.addAndGet(bytesOf(added));
  }

  /** Drops the deletions up to a number, which no file may need any more. */
  public synchronized void forgetDeletions(long through) throws IOException {
    TombstoneMap kept = manifest.deletions().forget(through);
    commit(manifest.flushed(), manifest.schema(), kept, List.of(), List.of(), catalog);
  }

  private void commit(
      long flushed,
      List<Manifest.SchemaPart> schema,
      TombstoneMap deletions,
      List<DataFile> removed,
      List<DataFile> added,
      Catalog flushedCatalog)
      throws IOException {
    settle();
    FileSet before = published.state().files();
    List<DataFile> files = new ArrayList<>(before.files());
    files.removeAll(new HashSet<>(removed));
    files.addAll(added);
    IndexBudget.enforce(MemoryPlan.of(settings).indexes(), files);
    Manifest next =
        new Manifest(
            manifest.precision(),
            flushed,
            numbers.get(),
            schema,
            files.stream().map(DataFile::entry).toList(),
            deletions);
    boolean coversActive = flushed >= published.state().active().logNumber();
    // Held from here on, so that nothing thrown after the publishing can delete a published file.
    FileSet after = new FileSet(files);
    try {
      next.stage(directory);
      doubt = new Doubt(after, schema, coversActive);
    } catch (IOException | RuntimeException | Error e) {
      after.release();
      directory.delete(FileNames.SCRATCH);
      throw e;
    }
    Manifest.install(directory);
    published.update(
        state ->
            coversActive
                ? new DatabaseState(
                    flushedCatalog, deletions, Memtable.empty(flushed + 1), null, after)
                : withFiles(state, after, flushed));
    manifest = next;
    catalog = flushedCatalog;
    doubt = null;
    before.release();
  }

  private static DatabaseState withFiles(DatabaseState state, FileSet files, long flushed) {
    DatabaseState.Frozen frozen = state.frozen();
    boolean done = frozen != null && frozen.memtable().logNumber() <= flushed;
    return new DatabaseState(
        state.catalog(), state.deletions(), state.active(), done ? null : frozen, files);
  }

  public static long bytesOf(List<DataFile> files) {
    return files.stream().mapToLong(file -> file.entry().length()).sum();
  }
}
