package io.infill.engine.compact;

import io.infill.engine.folder.DurableStore;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileEntry.Lineage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Chooses the next compaction job. In the background each kind has a rule that bounds its writing:
 *
 * <ul>
 *   <li>Wholly deleted files are dropped unread.
 *   <li>Small sequence files are merged eight layers at a time, where a <em>layer</em> is the files
 *       of one flush or merge. A point is rewritten once for each eightfold growth of its file.
 *   <li>Late files are folded into just the sequence files that they fall in, once they amount to a
 *       twentieth of those. Until then they are merged with each other, eight layers at a time.
 *   <li>A file is rewritten without its deleted points once they are half of it.
 *   <li>A file of format 1 that is left after all that is rewritten on its own.
 * </ul>
 *
 * <p>Ranks stay right because a fold takes all late files up to some log, and a merge of late files
 * takes consecutive layers: no file that is left out ranks between two that go in.
 *
 * <p>Files that cannot be read are <em>set aside</em>, and the rest are merged around them.
 */
final class CompactionPlan {
  private static final int FAN_IN = 8;
  private static final int FOLD_RATIO = 20;
  private static final int MAX_INPUTS = 128;
  private static final int MOST_SPARSE_MERGES = 4;

  /** A file that keeps this many later deletions from being forgotten is rewritten anyway. */
  private static final long MAX_DELETIONS_BEHIND = 10_000;

  /**
   * How far to go.
   *
   * @param thorough whether to do everything possible, and not only what pays
   * @param newest the last log to consider, so that a thorough run ends beside busy writers
   * @param purgeThrough the last deletion whose points must all be dropped
   */
  record Goal(boolean thorough, long newest, long purgeThrough) {
    static final Goal BACKGROUND = new Goal(false, Long.MAX_VALUE, 0);
  }

  /**
   * The count of merges given to a layer with a file that is set aside, so that no merge spans it.
   */
  private static final int BARRIER = -1;

  private record Layer(long newestLog, int merges, List<DataFile> files) {}

  private final List<DataFile> files;
  private final Map<DataFile, Decay> decay;
  private final Predicate<DataFile> aside;
  private final long appliedDeletion;
  private final long targetFileSize;
  private final Goal goal;

  CompactionPlan(
      DurableStore.Durable durable,
      Map<DataFile, Decay> decay,
      Predicate<DataFile> aside,
      long targetFileSize,
      Goal goal) {
    this.files = durable.files().files();
    this.appliedDeletion = durable.deletions().last();
    this.decay = decay;
    this.aside = aside;
    this.targetFileSize = targetFileSize;
    this.goal = goal;
  }

  /** Returns whether a sequence file would gain from being merged with others. */
  static boolean isFragment(FileEntry file, long targetFileSize) {
    return !file.lineage().late()
        && (file.length() < targetFileSize / 2
            || (file.sparse() && file.lineage().merges() < MOST_SPARSE_MERGES));
  }

  Optional<CompactionJob> next() {
    return dropDead()
        .or(this::mergeFragments)
        .or(this::settleLate)
        .or(this::purge)
        .or(this::convert);
  }

  /** Chooses only among the jobs that leave more room on the disk than they found. */
  Optional<CompactionJob> nextToFreeSpace() {
    return dropDead().or(this::purge);
  }

  private Optional<CompactionJob> dropDead() {
    List<DataFile> dead = filesWhere(file -> decayOf(file).total());
    return dead.isEmpty() ? Optional.empty() : Optional.of(CompactionJob.dropping(dead));
  }

  private Optional<CompactionJob> mergeFragments() {
    List<Layer> layers =
        layers(file -> !aside.test(file) && isFragment(file.entry(), targetFileSize));
    layers.sort(Comparator.comparingInt(Layer::merges));
    if (goal.thorough) {
      return layers.size() > 1 ? Optional.of(merge(layers, false)) : Optional.empty();
    }
    return equallyMerged(layers, FAN_IN).map(stretch -> merge(stretch, false));
  }

  private Optional<CompactionJob> settleLate() {
    List<Layer> layers = layers(file -> file.lineage().late());
    int count = layers.stream().mapToInt(layer -> layer.files.size()).sum();
    Optional<List<Layer>> crowded =
        count > MAX_INPUTS ? equallyMerged(layers, 2) : Optional.empty();
    return crowded
        .map(stretch -> merge(stretch, true))
        .or(() -> fold(foldable(layers)))
        .or(() -> equallyMerged(layers, FAN_IN).map(stretch -> merge(stretch, true)));
  }

  /** Returns the oldest late files, up to the first layer that needs a file that is set aside. */
  private List<DataFile> foldable(List<Layer> layers) {
    List<DataFile> barred = files.stream().filter(aside).filter(f -> !f.lineage().late()).toList();
    Predicate<DataFile> blocked = late -> barred.stream().anyMatch(file -> Overlap.of(late, file));
    return layers.stream()
        .takeWhile(layer -> layer.merges != BARRIER && layer.files.stream().noneMatch(blocked))
        .flatMap(layer -> layer.files.stream())
        .toList();
  }

  private Optional<CompactionJob> fold(List<DataFile> late) {
    if (late.isEmpty()) {
      return Optional.empty();
    }
    long allowed = goal.thorough ? Long.MAX_VALUE : FOLD_RATIO * DurableStore.bytesOf(late);
    List<DataFile> touched = new ArrayList<>();
    for (DataFile file : files) {
      if (!file.lineage().late() && late.stream().anyMatch(other -> Overlap.of(other, file))) {
        touched.add(file);
        allowed -= file.entry().length();
        if (allowed < 0) {
          return Optional.empty();
        }
      }
    }
    // The output joins the layer that most of it came from; a sequence file's log ranks
    // nothing.
    Lineage heir =
        touched.stream()
            .max(Comparator.comparingLong(file -> file.entry().length()))
            .orElse(late.get(late.size() - 1))
            .lineage();
    touched.addAll(late);
    return Optional.of(
        CompactionJob.merging(
            touched, new Lineage(false, heir.newestLog(), heir.merges(), appliedDeletion)));
  }

  private Optional<CompactionJob> purge() {
    List<DataFile> touched =
        new ArrayList<>(filesWhere(file -> !aside.test(file) && decayOf(file).touched()));
    // On a full disk, the job that needs least room makes room for the next.
    touched.sort(
        Comparator.comparingDouble(file -> file.entry().length() * (1 - decayOf(file).share())));
    for (DataFile file : touched) {
      Lineage was = file.lineage();
      if (was.appliedDeletion() < goal.purgeThrough
          || decayOf(file).isWorthPurging()
          || appliedDeletion - was.appliedDeletion() > MAX_DELETIONS_BEHIND) {
        return Optional.of(rewriting(file));
      }
    }
    return Optional.empty();
  }

  private Optional<CompactionJob> convert() {
    return filesWhere(file -> file.isFormat1() && !aside.test(file)).stream()
        .findFirst()
        .map(this::rewriting);
  }

  private CompactionJob rewriting(DataFile file) {
    Lineage was = file.lineage();
    return CompactionJob.merging(
        List.of(file), new Lineage(was.late(), was.newestLog(), was.merges(), appliedDeletion));
  }

  /** Merges the first layers: at least two, and no more once the job has its fill of files. */
  private CompactionJob merge(List<Layer> layers, boolean late) {
    List<DataFile> inputs = new ArrayList<>();
    long newestLog = 0;
    int merges = 0;
    for (int i = 0; i < layers.size() && (i < 2 || inputs.size() < MAX_INPUTS); i++) {
      Layer layer = layers.get(i);
      inputs.addAll(layer.files);
      newestLog = Math.max(newestLog, layer.newestLog);
      merges = Math.max(merges, layer.merges);
    }
    return CompactionJob.merging(inputs, new Lineage(late, newestLog, merges + 1, appliedDeletion));
  }

  /**
   * Returns consecutive layers that were merged equally often: the least merged of so many or more.
   */
  private static Optional<List<Layer>> equallyMerged(List<Layer> layers, int least) {
    List<List<Layer>> stretches = new ArrayList<>();
    for (int start = 0, end = 1; end <= layers.size(); end++) {
      if (end == layers.size() || layers.get(end).merges != layers.get(start).merges) {
        stretches.add(layers.subList(start, end));
        start = end;
      }
    }
    return stretches.stream()
        .filter(stretch -> stretch.size() >= least && stretch.get(0).merges != BARRIER)
        .min(Comparator.comparingInt(stretch -> stretch.get(0).merges));
  }

  /** Returns the layers of the chosen files, oldest first. */
  private List<Layer> layers(Predicate<DataFile> chosen) {
    Map<Long, List<DataFile>> byLog = new TreeMap<>();
    for (DataFile file : filesWhere(chosen)) {
      byLog.computeIfAbsent(file.lineage().newestLog(), v -> new ArrayList<>()).add(file);
    }
    List<Layer> layers = new ArrayList<>();
    byLog.forEach(
        (newestLog, members) -> {
          int merges = members.stream().mapToInt(file -> file.lineage().merges()).max().orElse(0);
          layers.add(
              new Layer(newestLog, members.stream().anyMatch(aside) ? BARRIER : merges, members));
        });
    return layers;
  }

  private List<DataFile> filesWhere(Predicate<DataFile> chosen) {
    return files.stream()
        .filter(file -> file.lineage().newestLog() <= goal.newest && chosen.test(file))
        .toList();
  }

  private Decay decayOf(DataFile file) {
    return Objects.requireNonNull(decay.get(file));
  }
}
