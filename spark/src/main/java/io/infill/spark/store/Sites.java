package io.infill.spark.store;

import io.infill.engine.InfillException;
import io.infill.engine.io.DiskFailures;
import io.infill.spark.common.Options;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds and reads what the paths of a load name. */
public final class Sites {
  private Sites() {}

  /** Returns at least one site. All count time in the same unit. */
  public static List<Site> load(List<String> names, Configuration hadoop) {
    List<Path> paths =
        names.stream()
            .flatMap(name -> DiskFailures.get("find", name, () -> find(name, hadoop)).stream())
            .distinct()
            .toList();
    List<Site> sites =
        Parallel.map(
                paths, path -> DiskFailures.get("open", path.toString(), () -> read(path, hadoop)))
            .stream()
            .flatMap(List::stream)
            .toList();
    Site first = sites.get(0);
    for (Site other : sites) {
      if (other.precision() != first.precision()) {
        throw Options.invalid(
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
  private static List<Path> find(String name, Configuration hadoop) throws IOException {
    Path path = new Path(name);
    FileSystem system = path.getFileSystem(hadoop);
    FileStatus[] found;
    try {
      found = new FileStatus[] {system.getFileStatus(path)};
    } catch (FileNotFoundException e) {
      found = system.globStatus(path, match -> !match.getName().equals(DataSet.COMMITS));
    }
    if (found == null || Arrays.stream(found).noneMatch(FileStatus::isDirectory)) {
      throw Options.invalid("There is no folder " + name);
    }
    return Arrays.stream(found).filter(FileStatus::isDirectory).map(FileStatus::getPath).toList();
  }

  private static List<Site> read(Path path, Configuration hadoop) throws IOException {
    HadoopDirectory folder = new HadoopDirectory(path, hadoop);
    Map<String, Long> listing = folder.lengths();
    if (!listing.containsKey(DataSet.COMMITS)
        && listing.keySet().stream().noneMatch(Commit::isFolderName)) {
      return List.of(Folder.read(folder, listing));
    }
    DataSet set = new DataSet(folder);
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
        .orElseThrow(() -> Options.invalid("No write to " + set.root().name() + " has finished"));
  }

  private static List<Site> read(DataSet set, Commit commit) {
    List<Site> folders = Parallel.map(commit.folders(), set::read);
    Map<Integer, List<Site>> byPart = new TreeMap<>();
    for (int i = 0; i < folders.size(); i++) {
      int part = Commit.Name.of(commit.folders().get(i)).part();
      byPart.computeIfAbsent(part, unused -> new ArrayList<>()).add(folders.get(i));
    }
    return Parallel.map(
        List.copyOf(byPart.values()), part -> Appends.join(set.root().name(), part));
  }
}
