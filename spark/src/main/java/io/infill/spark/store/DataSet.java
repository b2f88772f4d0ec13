package io.infill.spark.store;

import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.ObjectStore;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Folders that Spark wrote, and the {@link Commits} that say which of them count. */
public record DataSet(HadoopStore store, String root) {
  static final String COMMITS = "_commits";

  /** Returns the newest commit, if any write has finished. */
  public Optional<Commit> latest() throws IOException {
    return new Commits(store, root).latest();
  }

  /** Returns a file that no write of ours has put here, if there is one. */
  public Optional<String> stranger() throws IOException {
    return store.list(root).keySet().stream()
        .filter(
            name -> !name.equals(COMMITS) && !name.startsWith(".") && !Commit.isFolderName(name))
        .findFirst();
  }

  /** Reads the folders of one part, of which there must be some. */
  public FolderImage site(List<String> folders) {
    return FolderImage.join(root, Overlapped.map(folders, this::read));
  }

  FolderImage read(String folder) {
    try {
      return FolderImage.read(store, pathOf(folder), store.list(pathOf(folder)));
    } catch (IOException e) {
      throw ObjectStore.failure("open", pathOf(folder), e);
    }
  }

  public String pathOf(String folder) {
    return root + '/' + folder;
  }

  /** Makes a commit count, unless another job has committed since {@code base} was the latest. */
  public boolean commit(Optional<Commit> base, Commit commit, String job) throws IOException {
    return new Commits(store, root).commit(base, commit, job);
  }

  /** Deletes what can never count again: older commits, and the folders of jobs that are over. */
  public void sweep(String endedJob) throws IOException {
    Commits commits = new Commits(store, root);
    List<String> entries = commits.entries();
    Optional<Commit> latest = commits.latest(entries);
    long number = latest.map(Commit::number).orElse(0L);
    if (Commits.isClaimed(number, entries)) {
      // That job may yet undo the latest commit, or build on an undone one. It sweeps afterwards.
      return;
    }
    Set<String> needed = Set.copyOf(latest.map(Commit::folders).orElse(List.of()));
    for (String folder : store.list(root).keySet()) {
      if (Commit.isFolderName(folder) && !needed.contains(folder)) {
        Commit.Name name = Commit.Name.of(folder);
        if (name.write() <= number || name.job().equals(endedJob)) {
          store.delete(pathOf(folder));
        }
      }
    }
    commits.forgetBefore(number, entries);
  }
}
