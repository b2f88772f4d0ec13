package io.infill.engine.folder;

import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Writes a pinned state as a folder of its own. The memtables are flushed into the copy and not the
 * source, so a source that is read-only or out of space can be backed up too. The manifest comes
 * last: an unfinished copy does not open.
 */
public final class Backup {
  private static final int COPY_BYTES = 1 << 20;

  private final Directory source;
  private final FilePool sourceFiles;
  private final Settings settings;
  private final TimePrecision precision;

  public Backup(Directory source, FilePool files, Settings settings, TimePrecision precision) {
    this.source = source;
    this.sourceFiles = files;
    this.settings = settings;
    this.precision = precision;
  }

  /** Makes the copy. One that may be served needs the users, or it would take root's password. */
  public void write(DatabaseState state, Directory target, boolean withUsers) throws IOException {
    if (!List.of(FileNames.LOCK, FileNames.LOCK_GATE).containsAll(target.list())) {
      throw new InfillException(
          InfillException.Kind.INVALID, "Cannot back up to " + target.name() + ": it is not empty");
    }
    try (Closeable unused = target.lock()) {
      if (Housekeeping.holdsDatabase(target)) {
        throw new IOException("another database was made there meanwhile");
      }
      try {
        if (withUsers) {
          copyUsers(target);
        }
        fill(state, target);
      } catch (IOException | RuntimeException | Error e) {
        // Half a copy would keep a disk full, and stand in the way of the next try.
        Housekeeping.tidy(() -> Housekeeping.deleteUnfinished(target));
        throw e;
      }
    }
  }

  private void copyUsers(Directory target) throws IOException {
    FileInput users;
    try {
      users = source.open(FileNames.USERS);
    } catch (NoSuchFileException neverChanged) {
      return;
    }
    try (users;
        FileOutput out = target.createPrivate(FileNames.USERS)) {
      copy(users, users.length(), out);
    }
    // No power cut may leave the manifest without them.
    target.sync();
  }

  private void fill(DatabaseState state, Directory target) throws IOException {
    List<FileEntry> entries = new ArrayList<>();
    HighWater marks = new HighWater();
    for (DataFile file : state.files().files()) {
      transfer(file.entry(), target);

      entries.add(file.entry());
    }
    AtomicLong numbers =
        new AtomicLong(1 + entries.stream().mapToLong(FileEntry::number).max().orElse(0));
    DatabaseState.Frozen frozen = state.frozen();
    if (frozen != null) {
      entries.addAll(flush(frozen, target, numbers, marks, state.files()));
    }
    DatabaseState.Frozen active =
        new DatabaseState.Frozen(state.active(), state.catalog(), state.deletions());
    entries.addAll(flush(active, target, numbers, marks, state.files()));
    var schema =
        List.of(SchemaFiles.writeWhole(target, numbers.getAndIncrement(), state.catalog()));
    long flushed = state.active().logNumber();
    new Manifest(precision, flushed, numbers.get(), schema, entries, state.deletions())
        .publish(target);
  }

  private List<FileEntry> flush(
      DatabaseState.Frozen memtable,
      Directory target,
      AtomicLong numbers,
      HighWater marks,
      FileSet earlier)
      throws IOException {
    try (FilePool pool = new FilePool(target, 2)) {
      FileSink.Target sink =
          new FileSink.Target(target, pool, numbers::getAndIncrement, settings.pagePoints());
      try (MemtableFiles written =
          new MemtableFiles(memtable, memtable.deletions(), sink, settings.targetFileSize())) {
        List<DataFile> files = written.write(marks, earlier, Long.MAX_VALUE);
        return files.stream().map(DataFile::keep).toList();
      }
    }
  }

  private void transfer(FileEntry entry, Directory target) throws IOException {
    if (!source.link(entry.name(), target)) {
      copy(sourceFiles.input(entry.name()), entry.length(), target, entry.name());
    }
  }

  /** Writes the first bytes of a file as a new file, and syncs it. */
  public static void copy(FileInput in, long length, Directory target, String name)
      throws IOException {
    try (FileOutput out = target.create(name)) {
      copy(in, length, out);
    }
  }

  private static void copy(FileInput in, long length, FileOutput out) throws IOException {
    byte[] buffer = new byte[(int) Math.min(COPY_BYTES, length)];
    for (long at = 0; at < length; at += buffer.length) {
      int count = (int) Math.min(buffer.length, length - at);
      in.read(at, buffer, 0, count);
      out.append(buffer, 0, count);
    }
    out.sync();
  }
}
