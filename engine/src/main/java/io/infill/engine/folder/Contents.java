package io.infill.engine.folder;

import io.infill.engine.change.ChangeFormat;
import io.infill.engine.change.Draft;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.io.Directory;
import io.infill.engine.log.LogReplay;
import io.infill.engine.log.OldLogs;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.IndexBudget;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What a folder holds, read without changing it.
 *
 * @param catalog the schema as of the manifest
 * @param state the database with its logs replayed; its memtable has the newest log's number
 */
public record Contents(Manifest manifest, Catalog catalog, DatabaseState state, OldLogs logs) {
  /** How often a reader without the lock starts again because of the writer. */
  public static final int MAX_ATTEMPTS = 100;

  /** Reads a folder, starting again whenever a live writer replaces a file meanwhile. */
  public static Contents read(Directory directory, FilePool pool, long indexBytes)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      Manifest manifest = Manifest.read(directory);
      try (LogReplay logs = new LogReplay(directory, manifest.flushed())) {
        // A log is deleted only after a newer manifest, so under the same one we hold them all.
        if (Manifest.read(directory).flushed() == manifest.flushed()) {
          return read(directory, pool, indexBytes, manifest, logs);
        }
      } catch (IOException | FormatException e) {
        if (attempt >= MAX_ATTEMPTS || manifest.isSameAs(Manifest.read(directory))) {
          throw e;
        }
      }
      if (attempt >= MAX_ATTEMPTS) {
        throw neverStill();
      }
    }
  }

  public static IOException neverStill() {
    return new IOException("its writer changes it faster than it can be read");
  }

  /** Opens a data file for a reader without the lock, and tells a compacted from a lost one. */
  public static FileInput openBesideWriter(Directory directory, String file) throws IOException {
    try {
      return directory.open(file);
    } catch (NoSuchFileException e) {
      if (Manifest.read(directory).neededFiles().contains(file)) {
        throw e;
      }
      throw new IOException(
          "the folder's writer has compacted it away. Open the folder again, with a"
              + " max_open_files above its number of files",
          e);
    }
  }

  private static Contents read(
      Directory directory, FilePool pool, long indexBytes, Manifest manifest, LogReplay logs)
      throws IOException {
    Catalog catalog = SchemaFiles.read(directory, manifest.schema());

    IndexBudget budget = new IndexBudget(indexBytes, manifest.files().size());
    List<DataFile> files = new ArrayList<>();
    for (int i = manifest.files().size() - 1; i >= 0; i--) {
      FileEntry entry = manifest.files().get(i);
      DataFile file = DataFile.open(entry, pool);

      budget.admit(file);
      files.add(file);
    }
    Collections.reverse(files);

    long logNumber = logs.count() == 0 ? manifest.flushed() + 1 : logs.newest();
    Draft draft = new Draft(catalog, Memtable.empty(logNumber), manifest.deletions());
    logs.replay(record -> ChangeFormat.replay(record, draft));

    FileSet set = new FileSet(files);
    files.forEach(DataFile::release);
    DatabaseState state =
        new DatabaseState(draft.catalog(), draft.deletions(), draft.memtable(), null, set);
    long newest = logs.count() == 0 ? manifest.flushed() : logs.newest();
    OldLogs old = new OldLogs(manifest.flushed(), newest, logs.reachedLog(), logs.reachedOffset());
    return new Contents(manifest, catalog, state, old);
  }
}
