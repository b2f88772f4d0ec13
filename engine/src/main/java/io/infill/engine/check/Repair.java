package io.infill.engine.check;

import io.infill.engine.FolderCheck.Loss;
import io.infill.engine.Settings;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.folder.Backup;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.Renames;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The changes that make a folder whole. A damaged file is copied aside before anything replaces it,
 * so a crash in between leaves a folder that the next repair can finish.
 */
final class Repair {
  private static final String ASIDE = ".damaged";

  private final Directory directory;
  private final FilePool pool;
  private final Manifest manifest;
  private final List<FileEntry> files;
  private final AtomicLong numbers;
  private List<Manifest.SchemaPart> schema;

  Repair(Directory directory, FilePool pool, Manifest manifest) {
    this.directory = directory;
    this.pool = pool;
    this.manifest = manifest;
    this.files = new ArrayList<>(manifest.files());
    this.numbers = new AtomicLong(manifest.nextNumber());
    this.schema = manifest.schema();
  }

  /** Copies a file aside, if it is there, under a name that no earlier repair used. */
  void setAside(String file) throws IOException {
    List<String> present = directory.list();
    String name = file + ASIDE;
    for (int n = 2; present.contains(name); n++) {
      name = file + "." + n + ASIDE;
    }
    if (present.contains(file)) {
      try (FileInput in = directory.open(file)) {
        Backup.copy(in, in.length(), directory, name);
      }
      directory.sync();
    }
  }

  void rewriteSchema(List<String> damaged, Catalog catalog) throws IOException {
    for (String file : damaged) {
      setAside(file);
    }
    schema = List.of(SchemaFiles.writeWhole(directory, numbers.getAndIncrement(), catalog));
  }

  /** Replaces a data file by one of the same standing that holds its intact blocks. */
  List<Loss> salvage(FileEntry entry, Catalog catalog) throws IOException {
    setAside(entry.name());
    int pagePoints = Settings.defaults().pagePoints();
    FileSink.Target target =
        new FileSink.Target(directory, pool, numbers::getAndIncrement, pagePoints);
    try (FileSink sink = new FileSink(target, entry.lineage(), Long.MAX_VALUE, catalog.nextId())) {
      List<Loss> losses = Salvage.run(entry, pool, catalog, sink);
      files.remove(entry);
      sink.finish().forEach(file -> files.add(file.keep()));
      return losses;
    }
  }

  /** Keeps the logs up to an offset in one of them, and sets the rest aside. */
  void cutLogs(long logNumber, long offset) throws IOException {
    FileNames.Numbered kind = FileNames.Numbered.LOG;
    List<Long> logs =
        directory.list().stream()
            .map(file -> kind.numberOf(file).orElse(-1))
            .filter(number -> number >= logNumber && number > manifest.flushed())
            .sorted(Comparator.reverseOrder())
            .toList();
    for (long number : logs) {
      String log = kind.fileName(number);
      setAside(log);
      if (number > logNumber) {
        directory.delete(log);
      } else {
        try (FileInput in = directory.open(log)) {
          Backup.copy(in, offset, directory, FileNames.SCRATCH);
        }
        Renames.patiently(directory, FileNames.SCRATCH, log);
      }
      directory.sync();
    }
  }

  void finish() throws IOException {
    Manifest repaired =
        new Manifest(
            manifest.precision(),
            manifest.flushed(),
            numbers.get(),
            schema,
            files,
            manifest.deletions());
    repaired.publish(directory);
    pool.close();
    Housekeeping.deleteGarbage(directory, repaired);
  }
}
