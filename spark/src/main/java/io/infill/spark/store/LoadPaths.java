package io.infill.spark.store;

import io.infill.engine.InfillException;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.ObjectStore;
import io.infill.spark.common.SourceOptions;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Finds and reads what the paths of a load name. */
public final class LoadPaths {
  private LoadPaths() {}

  /**
   * Returns at least one <em>site</em>: a folder, or all that appends gave to one part of a data
   * set. All count time in the same unit.
   */
  public static List<FolderImage> load(List<String> names, HadoopStore store) {
    List<String> paths =
        names.stream().flatMap(name -> find(name, store).stream()).distinct().toList();
    List<FolderImage> sites =
        Overlapped.map(paths, path -> read(path, store)).stream().flatMap(List::stream).toList();
    FolderImage first = sites.get(0);
    for (FolderImage other : sites) {
      if (other.precision() != first.precision()) {
        throw SourceOptions.invalid(
            "%s counts time in %s and %s in %s; load them apart"
                .formatted(
                    first.name(),
                    first.precision().symbol(),
                    other.name(),
                    other.precision().symbol()));
      }
    }
    return sites;
  }

  /** Returns the folder of a name or, if there is none, those that it matches as a glob. */
  private static List<String> find(String name, HadoopStore store) {
    FileStatus[] found;
    try {
      found = match(new Path(name), store);
    } catch (IOException e) {
      throw ObjectStore.failure("find", name, e);
    }
    if (found == null || Arrays.stream(found).noneMatch(FileStatus::isDirectory)) {
      throw SourceOptions.invalid("There is no folder " + name);
    }
    return Arrays.stream(found)
        .filter(FileStatus::isDirectory)
        .map(folder -> folder.getPath().toString())
        .toList();
  }

  private static FileStatus @Nullable [] match(Path path, HadoopStore store) throws IOException {
    try {
      return new FileStatus[] {store.client(path).getFileStatus(path)};
    } catch (FileNotFoundException e) {
      return store.client(path).globStatus(path, each -> !each.getName().equals(DataSet.COMMITS));
    }
  }

  private static List<FolderImage> read(String path, HadoopStore store) {
    try {
      Map<String, Long> listing = store.list(path);
      return listing.containsKey(DataSet.COMMITS)
              || listing.keySet().stream().anyMatch(Commit::isFolderName)
          ? read(new DataSet(store, path))
          : List.of(FolderImage.read(store, path, listing));
    } catch (IOException e) {
      throw ObjectStore.failure("open", path, e);
    }
  }

  private static List<FolderImage> read(DataSet set) throws IOException {
    Commit commit = latest(set);
    while (true) {
      try {
        return read(set, commit);
      } catch (InfillException e) {
        // An overwrite deletes the folders of the commits before it.
        Commit newer = latest(set);
        if (newer.equals(commit)) {
          throw e;
        }
        commit = newer;
      }
    }
  }

  private static Commit latest(DataSet set) throws IOException {
    return set.latest()
        .orElseThrow(() -> SourceOptions.invalid("No write to " + set.root() + " has finished"));
  }

  private static List<FolderImage> read(DataSet set, Commit commit) {
    List<FolderImage> folders = Overlapped.map(commit.folders(), set::read);
    Map<Integer, List<FolderImage>> byPart = new TreeMap<>();
    for (int i = 0; i < folders.size(); i++) {
      int part = Commit.Name.of(commit.folders().get(i)).part();
      byPart.computeIfAbsent(part, unused -> new ArrayList<>()).add(folders.get(i));
    }
    return Overlapped.map(List.copyOf(byPart.values()), part -> FolderImage.join(set.root(), part));
  }
}
