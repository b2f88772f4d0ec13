package io.infill.engine.detached;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.schema.Addition;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.schema.SensorSchema;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.FileEntry.Lineage;
import java.util.ArrayList;
import java.util.List;

/**
 * Lays the folders of one part of a data set over each other. An append gives its series the ids
 * that they had before, so its files can stand as late files of the first folder, and the engine's
 * own rule makes the later one win.
 */
final class Appends {
  private final FolderImage first;
  private final List<ImageFile> files = new ArrayList<>();
  private Catalog catalog;
  private long lastRank;

  private Appends(FolderImage first) {
    this.first = first;
    catalog = first.catalog;
    first.files().forEach(file -> add(file, file.entry.lineage()));
  }

  /** Joins folders, the oldest first, under the name of their data set. */
  static FolderImage join(String name, List<FolderImage> folders) {
    Appends all = new Appends(folders.get(0));
    folders.subList(1, folders.size()).forEach(all::add);
    return new FolderImage(
        name, all.first.precision(), all.catalog, all.first.deletions, all.files);
  }

  private void add(ImageFile file, Lineage lineage) {
    files.add(file.as(files.size() + 1L, lineage));
    lastRank = Math.max(lastRank, lineage.newestLog());
  }

  private void add(FolderImage folder) {
    if (!folder.deletions.bySeries().entries().isEmpty()) {
      throw edited(folder, "points were deleted from it. Compact that folder");
    }
    folder.catalog.describe(change -> apply(change, folder));
    long below = lastRank + 1;
    for (ImageFile file : folder.files()) {
      Lineage own = file.entry.lineage();
      long rank = below + (own.late() ? own.newestLog() : 0);
      add(file, new Lineage(true, rank, own.merges(), first.deletions.last()));
    }
  }

  private void apply(SchemaChange change, FolderImage folder) {
    if (!(change instanceof SchemaChange.AddSeries add)) {
      catalog = catalog.with(change).checkpoint();
      return;
    }
    List<SensorSchema> added = new ArrayList<>();
    for (SensorSchema sensor : add.addition().sensors()) {
      int id = add.base() + sensor.offset();
      SeriesHandle same = catalog.find(add.device(), sensor.name());
      if (same == null && catalog.find(id) == null) {
        added.add(sensor);
      } else if (same == null || same.id() != id || same.type() != sensor.type()) {
        throw edited(
            folder,
            "a series was created in it or in an earlier one, which clashes with %s.%s. Drop that series"
                .formatted(add.device(), sensor.spelled()));
      }
    }
    if (!added.isEmpty()) {
      Addition all = add.addition();
      Addition rest = new Addition(added, all.spareNumber(), all.spareText());
      catalog = catalog.with(new SchemaChange.AddSeries(add.device(), add.base(), rest));
    }
  }

  private static InfillException edited(FolderImage folder, String how) {
    return new InfillException(
        Kind.INVALID,
        "%s no longer fits the other folders of its data set: %s, or load the folders one by one"
            .formatted(folder.name(), how));
  }
}
