package io.infill.spark.store;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * The commits of a data set. They need no rename, only listings that show what has been written.
 *
 * <p>A commit is a list of folders and then an empty marker, and counts while both are there. The
 * list also claims the commit's number: a writer sets its marker only if, with its own list in
 * place, it sees no other of that number or a higher one. Of two writers at least one sees the
 * other.
 *
 * <p>A list that stays without a marker is deleted by the next writer, whose own list is in place
 * meanwhile. Its owner may be slow and not dead, so each writer looks again after its marker. If
 * its list is gone, it has lost. If another lies beside it, that may yet happen, and it commits the
 * same folders under the next number.
 */
final class Commits {
  private static final String LIST = ".folders";
  private static final String MARKER = ".done";
  private static final Pattern ENTRY = Pattern.compile("\\d{18}-\\w+\\.(folders|done)");
  private static final int DIGITS = 18;
  private static final int READ_ATTEMPTS = 10;
  private static final int CLAIM_ATTEMPTS = 100;
  private static final int MOST_PAUSE_MILLIS = 500;

  /** How long a list may lack its marker before its writer is taken for dead. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final HadoopStore store;
  private final String root;
  private final String folder;

  Commits(HadoopStore store, String root) {
    this.store = store;
    this.root = root;
    folder = root + '/' + DataSet.COMMITS + '/';
  }

  List<String> entries() throws IOException {
    return store.list(folder).keySet().stream().filter(ENTRY.asMatchPredicate()).toList();
  }

  private static long numberOf(String entry) {
    return Long.parseLong(entry, 0, DIGITS, 10);
  }

  private static List<String> listsFrom(long number, List<String> entries) {
    return entries.stream()
        .filter(entry -> entry.endsWith(LIST) && numberOf(entry) >= number)
        .toList();
  }

  /** Returns whether a job may be committing under a number or a higher one. */
  static boolean isClaimed(long number, List<String> entries) {
    return listsFrom(number, entries).stream()
        .anyMatch(list -> !entries.contains(list.replace(LIST, MARKER)));
  }

  Optional<Commit> latest() throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return latest(entries());
      } catch (NoSuchFileException e) {
        // A newer commit may have swept it away.
        if (attempt == READ_ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  Optional<Commit> latest(List<String> entries) throws IOException {
    for (String entry : entries.stream().sorted(Comparator.reverseOrder()).toList()) {
      if (entry.endsWith(MARKER) && !cameTooLate(entry, entries)) {
        String list = folder + entry.replace(MARKER, LIST);
        return Optional.of(Commit.decode(list, numberOf(entry), store.read(list)));
      }
    }
    return Optional.empty();
  }

  /**
   * Tells a marker that landed after its commit was given up from one whose list was lost: its
   * number has gone to another job, or its job has taken its folders away.
   */
  private boolean cameTooLate(String marker, List<String> entries) throws IOException {
    if (entries.contains(marker.replace(MARKER, LIST))) {
      return false;
    }
    String job = marker.split("[-_.]", -1)[1];
    return !listsOf(numberOf(marker), entries).isEmpty()
        || store.list(root).keySet().stream()
            .filter(Commit::isFolderName)
            .noneMatch(name -> Commit.Name.of(name).job().equals(job));
  }

  private static List<String> listsOf(long number, List<String> entries) {
    return listsFrom(number, entries).stream().filter(list -> numberOf(list) == number).toList();
  }

  /** Makes a commit count, unless the one that it builds on is no longer the latest. */
  boolean commit(Optional<Commit> base, Commit commit, String job) throws IOException {
    Optional<String> claimed = claim(base, commit, job);
    if (claimed.isEmpty()) {
      return false;
    }
    String name = claimed.get();
    IOException failure = null;
    try {
      store.write(folder + name + MARKER, new byte[0]);
    } catch (IOException | RuntimeException e) {
      failure = e instanceof IOException same ? same : new IOException(e);
    }
    try {
      List<String> entries = entries();
      // A store may report a failure though it has done the work.
      if (failure == null || entries.contains(name + MARKER)) {
        return confirm(name, commit, job, listsOf(commit.number(), entries));
      }
      store.delete(folder + name + LIST);
    } catch (IOException | RuntimeException e) {
      throw new IOException("the write may count or not, as its commit failed with " + e, e);
    }
    throw failure;
  }

  private boolean confirm(String name, Commit commit, String job, List<String> lists)
      throws IOException {
    Commit again = new Commit(commit.number() + 1, commit.parts(), commit.folders());
    if (!lists.contains(name + LIST)) {
      store.delete(folder + name + MARKER);
    } else if (lists.size() == 1 || commit(Optional.of(commit), again, job)) {
      return true;
    }
    // A later commit may have built on this one.
    return latest().filter(last -> last.folders().containsAll(commit.folders())).isPresent();
  }

  /** Returns the name of a list that is in place and has no rival. */
  private Optional<String> claim(Optional<Commit> base, Commit commit, String job)
      throws IOException {
    Map<String, Long> firstSeen = new HashMap<>();
    for (int attempt = 1; attempt <= CLAIM_ATTEMPTS; attempt++) {
      // No name is used twice, so only a list that was never taken back can look abandoned.
      String name =
          String.format(Locale.ROOT, "%018d-%s", commit.number(), job)
              + (attempt == 1 ? "" : "_" + attempt);
      boolean won = false;
      try {
        store.write(folder + name + LIST, commit.encode());
        List<String> lists = listsFrom(commit.number(), entries());
        List<String> rivals = lists.stream().filter(list -> !list.equals(name + LIST)).toList();
        if (areAbandoned(rivals, firstSeen) && latest().equals(base)) {
          for (String rival : rivals) {
            store.delete(folder + rival);
          }
          lists = listsFrom(commit.number(), entries());
        }
        if (!latest().equals(base)) {
          return Optional.empty();
        }
        won = lists.equals(List.of(name + LIST));
        if (won) {
          return Optional.of(name);
        }
      } finally {
        if (!won) {
          store.delete(folder + name + LIST);
        }
      }
      pause();
    }
    throw new InfillException(
        Kind.LOCKED,
        "Other jobs were committing to %s at each of %d attempts".formatted(root, CLAIM_ATTEMPTS));
  }

  private static boolean areAbandoned(List<String> rivals, Map<String, Long> firstSeen) {
    long now = System.nanoTime();
    rivals.forEach(rival -> firstSeen.putIfAbsent(rival, now));
    return !rivals.isEmpty()
        && rivals.stream()
            .allMatch(rival -> now - firstSeen.getOrDefault(rival, now) >= PATIENCE.toNanos());
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextInt(MOST_PAUSE_MILLIS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("it was interrupted");
    }
  }

  /** Deletes the older commits but one, since a listing that runs meanwhile may miss the newest. */
  void forgetBefore(long latest, List<String> entries) throws IOException {
    for (String entry : entries) {
      if (numberOf(entry) < latest - 1) {
        store.delete(folder + entry);
      }
    }
  }
}
