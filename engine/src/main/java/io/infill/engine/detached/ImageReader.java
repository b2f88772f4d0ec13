package io.infill.engine.detached;

import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.core.Engine;
import io.infill.engine.detached.ImageFile.FileSource;
import io.infill.engine.folder.Contents;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.FileNames.Numbered;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileEntry.Lineage;
import io.infill.engine.store.Manifest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads a database folder but for its data files. */
final class ImageReader {
  /** The points of the logs are cut into files of about this size, which tasks are sent. */
  private static final String LOGGED_FILE_SIZE = "32k";

  private final StoreDirectory folder;
  private final Map<String, Long> listing;
  private final Manifest manifest;
  private final FolderOrigin origin;

  /** Lists first: every log but the newest then has its final length by the time it is read. */
  private ImageReader(StoreDirectory folder, Map<String, Long> listing) throws IOException {
    this.folder = folder;
    this.listing = listing;
    if (!listing.containsKey(FileNames.MANIFEST)) {
      Housekeeping.requireDatabase(folder);
    }
    manifest = Manifest.read(folder);
    origin = FolderOrigin.of(folder, manifest);
  }

  /** Reads a folder, starting again whenever a live writer replaces a file meanwhile. */
  static FolderImage read(StoreDirectory folder, Map<String, Long> listing) throws IOException {
    ImageReader attempt = new ImageReader(folder, listing);
    for (int count = 1; count < Contents.MAX_ATTEMPTS; count++) {
      try {
        return attempt.image();
      } catch (InfillException e) {
        ImageReader next = new ImageReader(folder, folder.store().list(folder.name()));
        if (next.origin.equals(attempt.origin)) {
          throw e;
        }
        attempt = next;
      }
    }
    throw Contents.neverStill();
  }

  private FolderImage image() throws IOException {
    LinkedDirectory view = new LinkedDirectory(folder.name());
    view.put(FileNames.MANIFEST, LinkedDirectory.encode(withoutFiles()));
    for (Manifest.SchemaPart part : manifest.schema()) {
      String file = part.name();
      Long length = listing.get(file);
      view.addLink(
          file,
          folder.nameOf(file),
          () -> length == null || isLive() ? folder.open(file) : folder.open(file, length));
    }
    for (String log : logs()) {
      view.addLink(log, folder.nameOf(log), () -> folder.open(log));
    }
    List<ImageFile> files = new ArrayList<>();
    for (FileEntry file : manifest.files()) {
      files.add(new ImageFile(file, new FileSource(origin, file.name(), file.length(), null)));
    }
    Settings settings =
        Settings.defaults().with("read_only", "true").with("target_file_size", LOGGED_FILE_SIZE);
    try (Engine database = Engine.open(view, settings);
        Snapshot snapshot = database.snapshot()) {
      DatabaseState state = ((PinnedSnapshot) snapshot).state();
      if (state.active().bundles().length > 0) {
        files.addAll(loggedPoints(database));
      }
      return new FolderImage(
          folder.name(), manifest.precision(), state.catalog(), state.deletions(), files);
    }
  }

  /** Returns whether a writer may have been at work, so that the listed lengths do not hold. */
  private boolean isLive() {
    return listing.containsKey(FileNames.LOCK);
  }

  private List<String> logs() {
    long flushed = manifest.flushed();
    return listing.keySet().stream()
        .filter(file -> Numbered.LOG.numberOf(file).orElse(flushed) > flushed)
        .toList();
  }

  private Manifest withoutFiles() {
    return new Manifest(
        manifest.precision(),
        manifest.flushed(),
        manifest.nextNumber(),
        manifest.schema(),
        List.of(),
        manifest.deletions());
  }

  /** Flushes into memory, as files that outrank all others, so that no task replays a log. */
  private List<ImageFile> loggedPoints(Engine database) throws IOException {
    LinkedDirectory copy = new LinkedDirectory(folder.name());
    database.backup(copy);
    List<ImageFile> files = new ArrayList<>();
    for (FileEntry file : Manifest.read(copy).files()) {
      FileSource place = new FileSource(origin, file.name(), file.length(), copy.get(file.name()));
      Lineage top = new Lineage(true, manifest.flushed() + 1, 0, file.lineage().appliedDeletion());
      files.add(new ImageFile(file, place).as(manifest.nextNumber() + files.size(), top));
    }
    return files;
  }
}
