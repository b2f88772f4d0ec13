package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.core.Engine;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.io.Directory;
import io.infill.engine.io.Failures;
import io.infill.engine.io.FileNames.Numbered;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.Manifest;
import io.infill.spark.PinnedDirectory.Mark;
import io.infill.tsfile.FormatException;
import io.infill.tsfile.Input;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A database at the moment when it was loaded. Every task opens that same moment, or fails. */
final class Folder implements Serializable {
  private static final long serialVersionUID = 1;

  private final URI location;
  private final Instant now;
  private final TimePrecision precision;
  private final byte[] manifest;
  private final Map<String, Mark> marks = new HashMap<>();

  /** Notes what a folder holds; {@code now} decides what has expired. */
  static Folder pin(Path path, Configuration hadoop, Instant now) {
    return Failures.get("open", path.toString(), () -> new Folder(path, hadoop, now));
  }

  private Folder(Path path, Configuration hadoop, Instant now) throws IOException {
    this.location = path.toUri();
    this.now = now;
    Directory directory = new HadoopDirectory(path, hadoop);
    Housekeeping.requireDatabase(directory);
    Manifest read = Manifest.read(directory);
    precision = read.precision();
    manifest = ManifestCopy.encode(read);
    for (Manifest.SchemaPart part : read.schema()) {
      mark(directory, part.name());
    }
    // The newest first: once a log exists, the one before it has its final length.
    for (long log : logsAfter(read.flushed(), directory)) {
      mark(directory, Numbered.LOG.fileName(log));
    }
    if (Manifest.read(directory).flushed() != read.flushed()) {
      throw new IOException("its writer flushed meanwhile. Load it again, or load a snapshot");
    }
  }

  private static List<Long> logsAfter(long flushed, Directory directory) throws IOException {
    return directory.list().stream()
        .map(file -> Numbered.LOG.numberOf(file).orElse(flushed))
        .filter(number -> number > flushed)
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private void mark(Directory directory, String file) throws IOException {
    try (Input input = directory.open(file)) {
      marks.put(file, Mark.of(input, input.length()));
    }
  }

  String name() {
    return new Path(location).toString();
  }

  TimePrecision precision() {
    return precision;
  }

  /** Opens the database with only some of its data files, since each costs reads to open. */
  Database open(Configuration hadoop, Predicate<FileEntry> needed) {
    Manifest all = ManifestCopy.decode(manifest);
    List<FileEntry> files = all.files().stream().filter(needed).toList();
    byte[] part =
        ManifestCopy.encode(
            new Manifest(
                precision, all.flushed(), all.nextNumber(), all.schema(), files, all.deletions()));
    Settings settings =
        Settings.defaults()
            .with("read_only", "true")
            .with("memory", "64m")
            .with("max_open_files", "64")
            .with("max_windows", Long.toString(Long.MAX_VALUE))
            .withClock(Clock.fixed(now, ZoneOffset.UTC));
    try {
      Directory directory = Failures.get("open", name(), () -> directory(hadoop));
      return Engine.open(new PinnedDirectory(directory, part, marks), settings);
    } catch (InfillException e) {
      throw explain(e, hadoop);
    }
  }

  private Directory directory(Configuration hadoop) throws IOException {
    return new HadoopDirectory(new Path(location), hadoop);
  }

  /** Tells a folder that has moved on from a damaged one, which fail alike. */
  InfillException explain(InfillException failure, Configuration hadoop) {
    if (failure.kind() != Kind.CORRUPT && failure.kind() != Kind.IO) {
      return failure;
    }
    try {
      if (Arrays.equals(manifest, ManifestCopy.encode(Manifest.read(directory(hadoop))))) {
        return failure;
      }
    } catch (IOException | FormatException e) {
      failure.addSuppressed(e);
      return failure;
    }
    return new InfillException(
        Kind.IO,
        "%s has changed since it was loaded (%s). Load it again, or load a snapshot"
            .formatted(name(), failure.getMessage()),
        failure);
  }
}
