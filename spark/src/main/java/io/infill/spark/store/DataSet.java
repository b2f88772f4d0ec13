package io.infill.spark.store;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.io.Failures;
import io.infill.tsfile.Input;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Folders that Spark wrote, and the commits that say which of them count.
 *
 * <p>A commit is a list of folders and then an empty marker, so it is there whole or not at all.
 * The list also claims the commit's number: a writer sets its marker only if, with its own list in
 * place, it sees no other of that number or a higher one. Of two writers at least one sees the
 * other. That needs no rename, only listings that show what has been written.
 */
public record DataSet(HadoopDirectory root) {
  static final String COMMITS = "_commits";
  private static final String LIST = ".folders";
  private static final String MARKER = ".done";
  private static final Pattern ENTRY = Pattern.compile("\\d{18}-\\w+\\.(folders|done)");
  private static final int DIGITS = 18;
  private static final int ATTEMPTS = 10;
  private static final int MOST_PAUSE_MILLIS = 500;

  private HadoopDirectory commits() {
    return root.child(COMMITS);
  }

  private List<String> entries() throws IOException {
    return commits().list().stream().filter(ENTRY.asMatchPredicate()).toList();
  }

  private static long numberOf(String entry) {
    return Long.parseLong(entry, 0, DIGITS, 10);
  }

  /** Returns the newest commit, if any write has finished. */
  public Optional<Commit> latest() throws IOException {
    for (int attempt = 1; ; attempt++) {
      Optional<String> marker =
          entries().stream().filter(name -> name.endsWith(MARKER)).max(Comparator.naturalOrder());
      if (marker.isEmpty()) {
        return Optional.empty();
      }
      try (Input list = commits().open(marker.get().replace(MARKER, LIST))) {
        byte[] content = new byte[Math.toIntExact(list.length())];
        list.read(0, content, 0, content.length);
        return Optional.of(Commit.decode(list.name(), numberOf(marker.get()), content));
      } catch (NoSuchFileException e) {
        // A newer commit may have swept it away.
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** Returns a file that no write of ours has put here, if there is one. */
  public Optional<String> stranger() throws IOException {
    return root.list().stream()
        .filter(
            name -> !name.equals(COMMITS) && !name.startsWith(".") && !Commit.isFolderName(name))
        .findFirst();
  }

  /** Reads the folders of one part, of which there must be some. */
  public Site site(List<String> folders) {
    return Appends.join(root.name(), Parallel.map(folders, this::read));
  }

  Site read(String name) {
    HadoopDirectory folder = root.child(name);
    return Failures.get("open", folder.name(), () -> Folder.read(folder, folder.lengths()));
  }

  /** Makes a commit count, unless another job has taken its number. */
  public boolean commit(Commit commit, String job) throws IOException {
    String name = String.format(Locale.ROOT, "%018d-%s", commit.number(), job);
    for (int attempt = 1; ; attempt++) {
      List<String> rivals = claim(name, commit);
      if (rivals.isEmpty()) {
        mark(name);
        return true;
      }
      commits().delete(name + LIST);
      if (rivals.stream().anyMatch(rival -> rival.endsWith(MARKER))) {
        return false;
      }
      if (attempt == ATTEMPTS) {
        throw new InfillException(
            Kind.LOCKED,
            "Another job is committing to %s. If its driver has died, delete %s"
                .formatted(root.name(), commits().nameOf(rivals.get(0))));
      }
      pause();
    }
  }

  /** Puts the list in place, and returns the entries that stand against it. */
  private List<String> claim(String name, Commit commit) throws IOException {
    try {
      commits().write(name + LIST, commit.encode());
      return entries().stream()
          .filter(entry -> numberOf(entry) >= commit.number() && !entry.equals(name + LIST))
          .toList();
    } catch (IOException | RuntimeException e) {
      commits().delete(name + LIST);
      throw e;
    }
  }

  /** A store may report a failure though it has done the work. */
  private void mark(String name) throws IOException {
    try {
      commits().write(name + MARKER, new byte[0]);
    } catch (IOException | RuntimeException e) {
      if (!entries().contains(name + MARKER)) {
        commits().delete(name + LIST);
        throw e;
      }
    }
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextInt(MOST_PAUSE_MILLIS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("it was interrupted");
    }
  }

  /** Deletes what can never count again: older commits, and the folders of jobs that are over. */
  public void sweep(String endedJob) throws IOException {
    Optional<Commit> latest = latest();
    long number = latest.map(Commit::number).orElse(0L);
    Set<String> needed = Set.copyOf(latest.map(Commit::folders).orElse(List.of()));
    for (String folder : root.list()) {
      if (Commit.isFolderName(folder) && !needed.contains(folder)) {
        Commit.Name name = Commit.Name.of(folder);
        if (name.write() <= number || name.job().equals(endedJob)) {
          root.delete(folder);
        }
      }
    }
    // The one before stays, since a listing that runs meanwhile may miss the newest.
    for (String entry : entries()) {
      if (numberOf(entry) < number - 1) {
        commits().delete(entry);
      }
    }
  }
}
