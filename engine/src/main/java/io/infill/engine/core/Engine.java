package io.infill.engine.core;

import io.infill.engine.Database;
import io.infill.engine.DatabaseStats;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.engine.cache.Caches;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.folder.Backup;
import io.infill.engine.folder.Contents;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.folder.MemoryPlan;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.io.LocalDirectory;
import io.infill.engine.log.OldLogs;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.read.Published;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.reserved.StagedWrite;
import io.infill.engine.stage.Staging;
import io.infill.engine.store.FilePool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts the parts of a database together, and takes them apart again. */
public final class Engine implements Database, Published.Owner, Caches.Owner, Reserved.Owner {
  private final GuardedDirectory directory;
  private final Settings settings;
  private final Resources resources;
  private final TimePrecision precision;
  private final FilePool pool;
  private final Published published;
  private final DurableStore store;
  private final @Nullable Maintenance maintenance;
  private final @Nullable Stages stages;

  /** Opens the database in any kind of folder. */
  public static Engine open(Directory folder, Settings settings) {
    Resources resources = new Resources();
    try {
      return DiskFailures.get("open", folder.name(), () -> new Engine(folder, settings, resources));
    } catch (RuntimeException | Error e) {
      resources.closeAfter(e);
      throw e;
    }
  }

  private Engine(Directory folder, Settings settings, Resources resources) throws IOException {
    this.directory = new GuardedDirectory(folder);
    this.settings = settings;
    this.resources = resources;
    if (settings.readOnly()) {
      Housekeeping.requireDatabase(directory);
    } else {
      resources.add(directory.lock());
      Housekeeping.createIfEmpty(directory, settings);
    }
    FilePool.Opener opener =
        settings.readOnly() ? file -> Contents.openBesideWriter(folder, file) : folder::open;
    pool = resources.add(new FilePool(directory, opener, settings.maxOpenFiles()));
    MemoryPlan memory = MemoryPlan.of(settings);
    Contents contents = Contents.read(directory, pool, memory.indexes());
    precision = contents.manifest().precision();
    requirePrecision();
    published = new Published(contents.state(), memory.cache(), settings, precision);
    resources.add(published::close);
    pool.listIn(published.caches());
    store = new DurableStore(directory, pool, contents, published, settings);
    if (settings.readOnly()) {
      maintenance = null;
      stages = null;
    } else {
      Housekeeping.deleteGarbage(directory, contents.manifest());
      maintenance = resources.add(new Maintenance(directory, published, store, settings));
      stages = new Stages(directory.name(), settings, published, store, maintenance);
      resources.add(stages::close);
      recover(maintenance.writer(), contents.logs());
      maintenance.start();
    }
  }

  private void requirePrecision() {
    TimePrecision asked = settings.precision().orElse(precision);
    if (asked != precision) {
      throw new InfillException(
          Kind.INVALID,
          "%s was created with precision %s, and cannot be opened with precision %s"
              .formatted(directory.name(), precision.symbol(), asked.symbol()));
    }
  }

  /** Flushes what old logs held, so that no new record ever follows a torn one. */
  private void recover(Writer writer, OldLogs logs) throws IOException {
    if (!logs.isEmpty() && writer.flushRecovered(logs)) {
      Housekeeping.deleteGarbage(directory, store.manifest());
    }
  }

  @Override
  public Published published() {
    return published;
  }

  @Override
  public Caches caches() {
    return published.caches();
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public TimePrecision precision() {
    return precision;
  }

  @Override
  public long now() {
    return published.now();
  }

  @Override
  public Optional<Series> findSeries(String path) {
    published.requireOpen();
    return published.state().catalog().findVisible(path);
  }

  @Override
  public void write(WriteBatch batch) {
    writable().write((PendingBatch) batch);
  }

  @Override
  public StagedWrite stage(WriteBatch batch, StagedWrite.Budget budget) {
    writable();
    return new Staging(Objects.requireNonNull(stages), (PendingBatch) batch, budget);
  }

  @Override
  public <T> T alone(Supplier<T> work) {
    return writable().writer().alone(work);
  }

  @Override
  public void forgetEmpty(List<String> devices) {
    if (maintenance != null) {
      maintenance.sweeper().sweepAfterDeletion(devices);
    }
  }

  @Override
  public Snapshot snapshot() {
    return published.pin();
  }

  @Override
  public void flush() {
    writable().writer().flush();
  }

  @Override
  public void compact() {
    writable().compact();
  }

  @Override
  public void backup(Path folder) {
    backup(new LocalDirectory(folder), true);
  }

  /** Copies the data alone to any kind of folder, for a caller that may not read the users. */
  public void backup(Directory target) {
    backup(target, false);
  }

  private void backup(Directory target, boolean withUsers) {
    try (PinnedSnapshot snapshot = published.pin()) {
      Backup backup = new Backup(directory, pool, settings, precision);
      DiskFailures.run(
          "back up to", target.name(), () -> backup.write(snapshot.state(), target, withUsers));
    }
  }

  @Override
  public DatabaseStats stats() {
    published.requireOpen();
    long points = maintenance == null ? 0 : maintenance.writer().pointsWritten();
    return Stats.of(published, store, pool, settings, points);
  }

  private Maintenance writable() {
    published.requireOpen();
    if (maintenance == null) {
      throw new InfillException(Kind.READ_ONLY, directory.name() + " is open read-only");
    }
    return maintenance;
  }

  @Override
  public void close() {
    DiskFailures.run("close", directory.name(), resources::close);
  }
}
