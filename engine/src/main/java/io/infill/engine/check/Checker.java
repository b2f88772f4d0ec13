package io.infill.engine.check;

import io.infill.engine.FolderCheck;
import io.infill.engine.FolderCheck.Loss;
import io.infill.engine.FolderCheck.Problem;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.engine.change.ChangeFormat;
import io.infill.engine.change.Draft;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.folder.Contents;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.TwinFile;
import io.infill.engine.log.LogReplay;
import io.infill.engine.mem.Memtable;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.file.TsFileReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads all of a folder and lists what is damaged. A disk that fails is an error, not damage. */
public final class Checker {
  private record Report(TimePrecision precision, int files, long points, List<Problem> problems)
      implements FolderCheck {}

  private final Directory directory;
  private final FilePool pool;
  private final boolean repairing;
  private final List<Problem> problems = new ArrayList<>();
  private TimePrecision precision = TimePrecision.MILLISECONDS;
  private @Nullable Repair repair;
  private int files;
  private long points;

  /** Whether a live writer flushed while the schema and the logs were read. */
  private boolean overtaken;

  private Checker(Directory directory, FilePool pool, boolean repairing) {
    this.directory = directory;
    this.pool = pool;
    this.repairing = repairing;
  }

  public static FolderCheck run(Directory directory, boolean repairing) {
    return DiskFailures.get(
        repairing ? "repair" : "check",
        directory.name(),
        () -> {
          if (directory.list().stream().noneMatch(FileNames::isNumbered)) {
            Housekeeping.requireDatabase(directory);
          }
          try (Closeable unused = repairing ? directory.lock() : () -> {};
              FilePool pool = new FilePool(directory, 4)) {
            for (int attempt = 0; attempt < Contents.MAX_ATTEMPTS; attempt++) {
              Checker checker = new Checker(directory, pool, repairing);
              FolderCheck report = checker.check();
              if (!checker.overtaken) {
                return report;
              }
            }
            throw Contents.neverStill();
          }
        });
  }

  private FolderCheck check() throws IOException {
    Optional<String> fatal = damageIn(FileNames.MANIFEST, this::checkFromManifest);
    fatal.ifPresent(cause -> beyondRepair(FileNames.MANIFEST, cause));
    return new Report(precision, files, points, List.copyOf(problems));
  }

  private void checkFromManifest() throws IOException {
    TwinFile file = Manifest.open(directory);
    Manifest manifest = Manifest.parse(file);
    precision = manifest.precision();
    files++;
    repair = repairing ? new Repair(directory, pool, manifest) : null;
    Catalog catalog = checkSchema(manifest);
    if (catalog != null) {
      checkLogs(manifest, catalog);
    }
    overtaken |= !problems.isEmpty() && Manifest.read(directory).flushed() != manifest.flushed();
    if (catalog != null && !overtaken) {
      if (file.damaged()) {
        oneCopyDamaged(FileNames.MANIFEST);
        if (repair != null) {
          repair.setAside(FileNames.MANIFEST);
        }
      }
      for (FileEntry entry : manifest.files()) {
        checkData(entry, catalog);
      }
      if (repair != null && !problems.isEmpty()) {
        repair.finish();
      }
    }
    if (!repairing && !problems.isEmpty()) {
      excuseWhatAWriterRemoved(manifest);
    }
  }

  private @Nullable Catalog checkSchema(Manifest manifest) throws IOException {
    Catalog catalog = Catalog.empty();
    List<String> halved = new ArrayList<>();
    for (Manifest.SchemaPart part : manifest.schema()) {
      files++;
      try {
        TwinFile file =
            DiskFailures.get("read", part.name(), () -> SchemaFiles.open(directory, part));
        Catalog before = catalog;
        catalog = DiskFailures.get("read", part.name(), () -> SchemaFiles.apply(file, before));
        if (file.damaged()) {
          halved.add(part.name());
        }
      } catch (InfillException e) {
        beyondRepair(part.name(), asDamage(e));
        return null;
      }
    }
    halved.forEach(this::oneCopyDamaged);
    if (repair != null && !halved.isEmpty()) {
      repair.rewriteSchema(halved, catalog);
    }
    return catalog;
  }

  private void checkLogs(Manifest manifest, Catalog catalog) throws IOException {
    Draft draft = new Draft(catalog, Memtable.empty(0), manifest.deletions());
    Optional<String> damage;
    long logNumber;
    long offset;
    try (LogReplay logs = new LogReplay(directory, manifest.flushed())) {
      files += logs.count();
      damage = damageIn("the log", () -> logs.replay(record -> ChangeFormat.replay(record, draft)));
      logNumber = logs.reachedLog();
      offset = logs.reachedOffset();
    } catch (NoSuchFileException listedAndThenGone) {
      overtaken = true;
      return;
    }
    if (damage.isPresent()) {
      if (repair != null) {
        repair.cutLogs(logNumber, offset);
      }
      String name = FileNames.Numbered.LOG.fileName(Math.max(logNumber, manifest.flushed() + 1));
      String cause = damage.get() + ". Every write from there on is lost, whatever its series";
      problems.add(new Problem(name, cause, List.of(), repairing));
    }
  }

  private void checkData(FileEntry entry, Catalog catalog) throws IOException {
    files++;
    Optional<String> damage = damageIn(entry.name(), () -> verify(entry));
    if (damage.isPresent()) {
      List<Loss> losses =
          repair != null ? repair.salvage(entry, catalog) : Salvage.run(entry, pool, catalog, null);
      problems.add(new Problem(entry.name(), damage.get(), List.copyOf(losses), repairing));
    }
  }

  private void verify(FileEntry entry) throws IOException {
    TsFileReader reader = DataFile.openReader(entry, pool.input(entry.name()));
    reader.verify();
    points += reader.pointCount();
  }

  /** A live writer may have deleted files since the check read the manifest. */
  private void excuseWhatAWriterRemoved(Manifest checked) throws IOException {
    Manifest now = Manifest.read(directory);
    if (!now.isSameAs(checked)) {
      List<String> present = directory.list();
      List<String> needed = now.neededFiles();
      problems.removeIf(p -> !present.contains(p.file()) && !needed.contains(p.file()));
    }
  }

  private void oneCopyDamaged(String file) {
    String cause = directory.nameOf(file) + " has one damaged copy of two; nothing is lost";
    problems.add(new Problem(file, cause, List.of(), repairing));
  }

  private void beyondRepair(String file, String cause) {
    String advice = ". No series can be read without it; restore the folder from a backup";
    problems.add(new Problem(file, cause + advice, List.of(), false));
  }

  private static Optional<String> damageIn(String file, DiskFailures.DiskAction reading) {
    try {
      DiskFailures.run("read", file, reading);
      return Optional.empty();
    } catch (InfillException e) {
      return Optional.of(asDamage(e));
    }
  }

  private static String asDamage(InfillException e) {
    if (e.kind() != InfillException.Kind.CORRUPT) {
      throw e;
    }
    return String.valueOf(e.getMessage());
  }
}
