package io.infill.engine.core;

import io.infill.engine.Settings;
import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.io.Ballast;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.stage.StageSite;
import io.infill.engine.stage.Staging;
import io.infill.engine.store.DataFile;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Serves the staged writes of a database, and ends them before it gives up its folder. */
final class Stages implements StageSite, AutoCloseable {
  private final String folder;
  private final Settings settings;
  private final Published published;
  private final DurableStore store;
  private final Ballast ballast;
  private final Maintenance maintenance;
  private final Set<Staging> open = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  Stages(
      String folder,
      Settings settings,
      Published published,
      DurableStore store,
      Maintenance maintenance) {
    this.folder = folder;
    this.settings = settings;
    this.published = published;
    this.store = store;
    this.ballast = maintenance.ballast();
    this.maintenance = maintenance;
  }

  @Override
  public String name() {
    return folder;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public DatabaseState state() {
    return published.state();
  }

  @Override
  public long now() {
    return published.now();
  }

  @Override
  public DurableStore store() {
    return store;
  }

  @Override
  public void requireOpen() {
    if (closed) {
      throw DiskFailures.closed("The database");
    }
  }

  @Override
  public void requireRoom() throws IOException {
    ballast.require(0);
  }

  @Override
  public void enter(Staging write) {
    open.add(write);
    requireOpen();
  }

  @Override
  public void leave(Staging write) {
    open.remove(write);
  }

  @Override
  public void write(PendingBatch batch) {
    maintenance.write(batch);
  }

  @Override
  public void flush() {
    maintenance.writer().flush();
  }

  @Override
  public <T> T alone(Supplier<T> work) {
    return maintenance.writer().alone(work);
  }

  /** The log need not know: after a crash, no file that lasts has these ids. */
  @Override
  public void reserveIds(int end) {
    if (end > state().catalog().nextId()) {
      published.update(
          now ->
              new DatabaseState(
                  now.catalog().with(new SchemaChange.UsedIds(end)),
                  now.deletions(),
                  now.active(),
                  now.frozen(),
                  now.files()));
    }
  }

  @Override
  public void flushAlone() {
    maintenance.writer().flushInTurn();
  }

  @Override
  public void install(Draft draft, List<DataFile> files, long points) {
    var contents = new DatabaseState.Frozen(draft.memtable(), draft.catalog(), draft.deletions());
    DiskFailures.run("write to", folder, () -> store.install(contents, files));
    maintenance.writer().passLog(points);
    try {
      maintenance.afterFlush();
    } catch (RuntimeException | Error e) {
      // The write has taken effect, and must not seem to have failed.
      DiskFailures.warn("Cannot start to compact", folder, e);
    }
  }

  @Override
  public void close() {
    closed = true;
    open.forEach(Staging::close);
  }
}
