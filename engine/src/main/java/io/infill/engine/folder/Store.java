package io.infill.engine.folder;

import io.infill.engine.Settings;
import io.infill.engine.change.SchemaFile;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.read.Published;
import io.infill.engine.read.State;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.Deletions;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.HighWater;
import io.infill.engine.store.IndexBudget;
import io.infill.engine.store.Manifest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The part of a database that no longer depends on a log. Flushes and compactions change it here,
 * each by one new manifest: first on disk, then for readers.
 */
public final class Store {
  /** The files and deletions of one manifest. The files are held until it is closed. */
  public record Durable(FileSet files, Deletions deletions) implements AutoCloseable {
    @Override
    public void close() {
      files.release();
    }
  }

  /** What a manifest names whose publishing failed so late that a crash may yet bring it in. */
  private record Doubt(FileSet files, long schema) {}

  private final GuardedDirectory directory;
  private final Published published;
  private final Settings settings;
  private final AtomicLong numbers;
  private final FileSink.Target target;
  private final HighWater highWater;
  private final AtomicLong bytesFlushed = new AtomicLong();
  private final AtomicLong bytesCompacted = new AtomicLong();
  private volatile Manifest manifest;
  private Catalog catalog;
  private @Nullable Doubt doubt;

  public Store(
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
    this.highWater = contents.highWater();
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
    return new Durable(files, manifest.deletions());
  }

  /** Turns the frozen memtable into files. One flush at a time. */
  public void flush(State.Frozen frozen) throws IOException {
    settle();
    try (MemtableFiles written = new MemtableFiles(frozen, target, settings.targetFileSize())) {
      List<DataFile> files = written.write(highWater);
      commitFlush(frozen, files);
      bytesFlushed.addAndGet(bytesOf(files));
    }
  }

  private synchronized void commitFlush(State.Frozen frozen, List<DataFile> added)
      throws IOException {
    long oldSchema = manifest.schema();
    long schema = frozen.catalog() == catalog ? oldSchema : numbers.getAndIncrement();
    try {
      if (schema != oldSchema) {
        SchemaFile.write(directory, schema, frozen.catalog());
      }
      Deletions deletions = frozen.deletions().forget(manifest.deletions().forgotten());
      commit(frozen.memtable().generation(), schema, deletions, List.of(), added);
    } finally {
      if (manifest.schema() == schema) {
        catalog = frozen.catalog();
      }
      deleteSchemaIfUnused(oldSchema);
      deleteSchemaIfUnused(schema);
    }
  }

  private void deleteSchemaIfUnused(long schema) {
    if (schema != 0 && schema != manifest.schema() && (doubt == null || schema != doubt.schema)) {
      directory.delete(FileNames.Numbered.SCHEMA.fileName(schema));
    }
  }

  /** Ends any doubt about which manifest is on the disk, and deletes what could not be before. */
  public synchronized void settle() throws IOException {
    Doubt ended = doubt;
    if (ended != null) {
      manifest.publish(directory);
      doubt = null;
      ended.files.release();
      deleteSchemaIfUnused(ended.schema);
    }
    directory.retryDeletions();
  }

  /** Puts a compaction's output in the place of its input. */
  public synchronized void replace(List<DataFile> removed, List<DataFile> added)
      throws IOException {
    commit(manifest.flushed(), manifest.schema(), manifest.deletions(), removed, added);
    bytesCompacted.addAndGet(bytesOf(added));
  }

  /** Drops the deletions up to a number, which no file may need any more. */
  public synchronized void forgetDeletions(long through) throws IOException {
    Deletions kept = manifest.deletions().forget(through);
    commit(manifest.flushed(), manifest.schema(), kept, List.of(), List.of());
  }

  private void commit(
      long flushed, long schema, Deletions deletions, List<DataFile> removed, List<DataFile> added)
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
    // Held from here on, so that nothing thrown after the publishing can delete a published file.
    FileSet after = new FileSet(before.epoch() + 1, files);
    try {
      next.stage(directory);
      doubt = new Doubt(after, schema);
    } catch (IOException | RuntimeException | Error e) {
      after.release();
      directory.delete(FileNames.SCRATCH);
      throw e;
    }
    Manifest.install(directory);
    published.update(state -> withFiles(state, after, flushed));
    manifest = next;
    doubt = null;
    before.release();
  }

  private static State withFiles(State state, FileSet files, long flushed) {
    State.Frozen frozen = state.frozen();
    boolean done = frozen != null && frozen.memtable().generation() <= flushed;
    return new State(
        state.catalog(), state.deletions(), state.active(), done ? null : frozen, files);
  }

  public static long bytesOf(List<DataFile> files) {
    return files.stream().mapToLong(file -> file.entry().length()).sum();
  }
}
