package io.infill.engine.detached;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.collect.IdMap;
import io.infill.engine.core.Engine;
import io.infill.engine.detached.ImageFile.FileSource;
import io.infill.engine.detached.ImageFile.FileSpan;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileNames;
import io.infill.engine.read.Published;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.Manifest;
import io.infill.engine.store.TombstoneMap;
import io.infill.engine.store.Tombstones;
import java.io.Serializable;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What one task needs of an image, as a small database: its own series, their deletions, and the
 * files that may hold them. Opening it reads no manifest, schema or log.
 */
public final class FolderExcerpt implements Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final Instant now;
  private final Map<String, byte[]> small = new HashMap<>();
  private final Map<String, FileSource> places = new HashMap<>();

  /**
   * Cuts an excerpt.
   *
   * @param now decides what has expired
   * @param wanted chooses among the files that may hold the chosen series
   */
  public FolderExcerpt(SeriesChoice choice, Instant now, Predicate<FileSpan> wanted) {
    FolderImage image = choice.image;
    this.name = image.name();
    this.now = now;
    List<FileEntry> files = new ArrayList<>();
    long number = 1;
    long flushed = 0;
    for (ImageFile file : image.files()) {
      FileEntry entry = file.entry;
      if (file.span().meets(choice.ids) && wanted.test(file.span())) {
        files.add(entry);
        places.put(entry.name(), file.place);
        number = Math.max(number, entry.number() + 1);
        flushed = Math.max(flushed, entry.lineage().newestLog());
      }
    }
    Manifest.SchemaPart schema = addSchema(choice, number);
    TombstoneMap deletions = deletionsOf(choice.ids, image.deletions);
    small.put(
        FileNames.MANIFEST,
        LinkedDirectory.encode(
            new Manifest(
                image.precision(), flushed, number + 1, List.of(schema), files, deletions)));
  }

  private Manifest.SchemaPart addSchema(SeriesChoice choice, long number) {
    LinkedDirectory folder = new LinkedDirectory(name);
    Manifest.SchemaPart schema =
        DiskFailures.get(
            "plan", name, () -> SchemaFiles.writeWhole(folder, number, choice.toCatalog()));
    small.put(schema.name(), folder.get(schema.name()));
    return schema;
  }

  private static TombstoneMap deletionsOf(BitSet ids, TombstoneMap all) {
    IdMap<Tombstones> own = IdMap.empty();
    for (int id = ids.nextSetBit(0); id >= 0; id = ids.nextSetBit(id + 1)) {
      Tombstones found = all.bySeries().get(id);
      own = found == null ? own : own.with(id, found);
    }
    return new TombstoneMap(own, all.last(), all.forgotten());
  }

  /** Returns the name of the folder or the data set. */
  public String name() {
    return name;
  }

  public Database open(ObjectStore store) {
    LinkedDirectory folder = new LinkedDirectory(name);
    small.forEach(folder::put);
    places.forEach((file, place) -> folder.addLink(file, place.name(), () -> place.open(store)));
    Settings settings =
        Settings.defaults()
            .with("read_only", "true")
            // Half of this is for memtables, which stay empty.
            .with("memory", "128m")
            .with("max_open_files", "64")
            .with("max_windows", Long.toString(Long.MAX_VALUE))
            .withClock(Clock.fixed(now, ZoneOffset.UTC));
    try {
      return Engine.open(folder, settings);
    } catch (InfillException e) {
      throw explain(e, store);
    }
  }

  /** Finds a series of an open excerpt by its id in the image. */
  public static Series series(Database excerpt, int id) {
    return ((Published.Owner) excerpt).published().state().catalog().require(id);
  }

  /** Returns a failure again, or one that says that a folder has changed. */
  public InfillException explain(InfillException failure, ObjectStore store) {
    String file = failure.file().orElse("");
    // A disk that fails while the excerpt is opened is told of the excerpt as a whole.
    return places.values().stream()
        .filter(place -> file.equals(place.name()) || file.equals(name))
        .map(FileSource::origin)
        .distinct()
        .map(origin -> origin.explain(failure, store))
        .filter(explained -> !explained.equals(failure))
        .findFirst()
        .orElse(failure);
  }
}
