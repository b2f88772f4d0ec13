package io.infill.engine.stage;

import io.infill.engine.Settings;
import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.store.DataFile;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** What a staged write needs of its database. */
public interface StageSite {
  String name();

  Settings settings();

  DatabaseState state();

  long now();

  DurableStore store();

  /** Fails once the database is closing. */
  void requireOpen();

  /** Fails if the disk has only the room that is kept for freeing it. */
  void requireRoom() throws IOException;

  /** Has a write that is about to make files closed with the database, unless it leaves first. */
  void enter(Staging write);

  void leave(Staging write);

  /** Writes a batch through the log. */
  void write(PendingBatch batch);

  void flush();

  /** Does something while no other write runs. */
  <T> T alone(Supplier<T> work);

  /** Keeps the series' ids below one from other writes. Only when {@link #alone}. */
  void reserveIds(int end);

  /** Leaves the active memtable empty, and none frozen. Only when alone. */
  void flushAlone();

  /** Publishes a draft of that memtable, and files in its place. Only when alone. */
  void install(Draft draft, List<DataFile> files, long points);
}
