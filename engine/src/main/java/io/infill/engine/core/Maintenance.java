package io.infill.engine.core;

import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.change.Batch;
import io.infill.engine.compact.Compaction;
import io.infill.engine.folder.Store;
import io.infill.engine.io.Failures;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.read.Published;
import io.infill.engine.schema.StorageGroups;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Everything that changes an open folder: the writer, and beside it compaction and expiry.
 *
 * <p>Expiry is an ordinary deletion, logged like any other. Files then go by the usual rules, and
 * lifting a TTL cannot bring back an old value whose overwrite was dropped first.
 */
final class Maintenance implements Closeable {
  private static final Duration TICK = Duration.ofSeconds(1);

  /** Ticks between two looks for expired files, and before a failed run is tried again. */
  private static final int PAUSE_TICKS = 60;

  private final GuardedDirectory directory;
  private final Published published;
  private final boolean background;
  private final Writer writer;
  private final Compaction compaction;
  private final Worker worker = new Worker("infill-compact");
  private final AtomicBoolean queued = new AtomicBoolean();
  private volatile boolean started;
  private volatile boolean stopping;

  // Touched only by the worker.
  private int ticks;
  private boolean failed;
  private @Nullable StorageGroups groupsSeen;

  Maintenance(GuardedDirectory directory, Published published, Store store, Settings settings) {
    this.directory = directory;
    this.published = published;
    this.background = settings.compaction();
    this.compaction = new Compaction(store, settings.targetFileSize(), () -> stopping);
    this.writer = new Writer(directory, published, store, settings, this::wake);
  }

  Writer writer() {
    return writer;
  }

  /** Starts the background runs, if they are on. */
  void start() {
    if (background) {
      started = true;
      wake();
      worker.every(TICK, this::tick);
    }
  }

  void compact() {
    writer.write(Batch.ofExpiry());
    writer.flush();
    Worker.await(
        worker.submit(
            () -> {
              if (stopping || !Failures.get("compact", directory.name(), compaction::runToEnd)) {
                throw Failures.closed("The database");
              }
            }));
  }

  private void wake() {
    if (started && !stopping && queued.compareAndSet(false, true)) {
      var unused =
          worker.submit(
              () -> {
                queued.set(false);
                runInBackground(false);
              });
    }
  }

  private void tick() {
    StorageGroups groups = published.state().catalog().groups();
    boolean due = ++ticks % PAUSE_TICKS == 0;
    failed &= !due;
    if (due || (groups.anyExpire() && groups != groupsSeen)) {
      groupsSeen = groups;
      runInBackground(true);
    }
  }

  private void runInBackground(boolean expire) {
    if (failed || !directory.isHealthy()) {
      return;
    }
    try {
      Failures.run("compact", directory.name(), () -> tidy(expire));
    } catch (RuntimeException e) {
      failed = true;
      if (!(e instanceof InfillException known && known.kind() == InfillException.Kind.CLOSED)) {
        System.getLogger(Maintenance.class.getName())
            .log(System.Logger.Level.WARNING, "Compaction failed, and is tried again later: " + e);
      }
    }
  }

  private void tidy(boolean expire) throws IOException {
    if (expire && compaction.hasExpired(published.state().catalog(), published.now())) {
      writer.write(Batch.ofExpiry());
      writer.flush();
    }
    compaction.runWorthwhile();
  }

  @Override
  public void close() throws IOException {
    stopping = true;
    try (writer) {
      worker.close();
    }
  }
}
