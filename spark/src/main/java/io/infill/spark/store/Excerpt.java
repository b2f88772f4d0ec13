package io.infill.spark.store;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.change.SchemaFiles;
import io.infill.engine.collect.IdMap;
import io.infill.engine.core.Engine;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileNames;
import io.infill.engine.read.Published;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.Manifest;
import io.infill.engine.store.TombstoneMap;
import io.infill.engine.store.Tombstones;
import io.infill.spark.store.StoredFile.Place;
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
import org.apache.hadoop.conf.Configuration;

/**
 * What one task needs of a site, as a small database: its own series, their deletions, and the
 * files that may hold them. Opening it reads no manifest, schema or log.
 */
public final class Excerpt implements Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final Instant now;
  private final Map<String, byte[]> small = new HashMap<>();
  private final Map<String, Place> places = new HashMap<>();

  /**
   * Cuts an excerpt.
   *
   * @param now decides what has expired
   * @param wanted chooses among the files that may hold the slice's series
   */
  public Excerpt(Site site, Slice slice, Instant now, Predicate<FileEntry.Extent> wanted) {
    this.name = site.name();
    this.now = now;
    List<FileEntry> files = new ArrayList<>();
    long number = 1;
    long flushed = 0;
    for (StoredFile file : site.files()) {
      FileEntry entry = file.entry();
      if (meets(entry.extent(), slice.ids()) && wanted.test(entry.extent())) {
        files.add(entry);
        places.put(entry.name(), file.place);
        number = Math.max(number, entry.number() + 1);
        flushed = Math.max(flushed, entry.lineage().newestLog());
      }
    }
    Manifest.SchemaPart schema = addSchema(slice, number);
    TombstoneMap deletions = deletionsOf(slice.ids(), site.deletions());
    small.put(
        FileNames.MANIFEST,
        MemoryDirectory.encode(
            new Manifest(
                site.precision(), flushed, number + 1, List.of(schema), files, deletions)));
  }

  /** Returns whether a file spans any of some ids. */
  public static boolean meets(FileEntry.Extent file, BitSet ids) {
    int first = ids.nextSetBit(file.firstId());
    return first >= 0 && first <= file.lastId();
  }

  private Manifest.SchemaPart addSchema(Slice slice, long number) {
    MemoryDirectory folder = new MemoryDirectory(name);
    Manifest.SchemaPart schema =
        DiskFailures.get(
            "plan", name, () -> SchemaFiles.writeWhole(folder, number, slice.toCatalog()));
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

  public Database open(Configuration hadoop) {
    MemoryDirectory folder = new MemoryDirectory(name);
    small.forEach(folder::put);
    places.forEach((file, place) -> folder.addLink(file, place.name(), () -> place.open(hadoop)));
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
      throw explain(e, hadoop);
    }
  }

  /** Finds a series of an open excerpt by its id in the site. */
  public static Series series(Database excerpt, int id) {
    return ((Published.Owner) excerpt).published().state().catalog().require(id);
  }

  /** Returns a failure again, or one that says that a folder has changed. */
  public InfillException explain(InfillException failure, Configuration hadoop) {
    String file = failure.file().orElse("");
    // A disk that fails while the excerpt is opened is told of the excerpt as a whole.
    return places.values().stream()
        .filter(place -> file.equals(place.name()) || file.equals(name))
        .map(Place::origin)
        .distinct()
        .map(origin -> origin.explain(failure, hadoop))
        .filter(explained -> !explained.equals(failure))
        .findFirst()
        .orElse(failure);
  }
}
