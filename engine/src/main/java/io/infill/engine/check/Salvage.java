package io.infill.engine.check;

import io.infill.engine.FolderCheck.Loss;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.read.FileMerge;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.write.PageCutter;
import io.infill.tsfile.write.TsFileWriter;
import io.infill.tsfile.write.WriteLane;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Goes through a damaged data file, to name what is lost and to copy what is not. */
final class Salvage {
  /** For a check, which only wants to hear of the losses. */
  private static final class Nowhere implements PageCutter.Sink {
    @Override
    public int pagePoints(int lanes) {
      return TsFileWriter.firstPagePoints(lanes);
    }

    @Override
    public void writePage(int bundle, WriteLane[] lanes, int mask) {}
  }

  private Salvage() {}

  /** Returns the losses, by series and then time. */
  static List<Loss> run(FileEntry entry, FilePool pool, Catalog catalog, @Nullable FileSink sink)
      throws IOException {
    Map<Integer, List<Loss>> losses = new TreeMap<>();
    FileMerge.Losses lose =
        (id, from, to) ->
            losses
                .computeIfAbsent(id, unused -> new ArrayList<>())
                .add(new Loss(ReservedNames.shown(catalog.require(id)), from, to));
    DataFile file = open(entry, pool);
    if (file == null) {
      FileEntry.Extent extent = entry.extent();
      for (int id = extent.firstId(); id <= Math.min(extent.lastId(), catalog.nextId() - 1); id++) {
        if (catalog.find(id) != null) {
          lose.add(id, extent.minTime(), extent.maxTime());
        }
      }
    } else {
      PageCutter pages =
          sink != null ? sink.newCutter() : new PageCutter(new Nowhere(), Integer.MAX_VALUE);
      new FileMerge(List.of(file), catalog, TombstoneMap.none(), lose).writeAll(pages);
    }
    return losses.values().stream().flatMap(List::stream).toList();
  }

  private static @Nullable DataFile open(FileEntry entry, FilePool pool) throws IOException {
    try {
      return DataFile.openDamaged(entry, pool);
    } catch (FormatException | NoSuchFileException expected) {
      return null; // Already reported. The manifest still knows the file's extent.
    }
  }
}
