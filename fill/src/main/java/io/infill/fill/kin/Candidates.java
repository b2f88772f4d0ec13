package io.infill.fill.kin;

import io.infill.engine.Series;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.read.StateVersion;
import io.infill.fill.estimate.Gap;
import io.infill.fill.estimate.Readings;
import io.infill.fill.estimate.Sketch;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointReadings;
import io.infill.fill.read.PointSource;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The series of a {@link Circle} that are worth reading for the gaps of one series. If they are
 * few, that is all of them. Else it is those that a {@link Sketch} finds most like it near the gap.
 */
public final class Candidates {
  /** A larger group is cut, in the order of its paths, into equal parts of at most this size. */
  public static final int MOST = 16_384;

  /** A sketch names this many, since the best may be silent too. */
  private static final int SHORTLIST = 96;

  private static final int MEMBER_BYTES = 192;
  private static final Comparator<Series> BY_PATH = Comparator.comparing(Series::path);

  private record Groups(Map<Object, List<Series>> members, long bytes) {}

  private record Part(Circle circle, Object group, int number) {}

  private record SketchKey(Part part, Sketch.Epoch epoch) {}

  private record ChoiceKey(SketchKey sketch, String path) {}

  private record Members(Part part, List<Series> all, int others) {}

  private final PointReader run;
  private final Context context;
  private final Series own;
  private final Circle circle;
  private final int wanted;
  private @Nullable Members members;

  /** Reads nothing yet. */
  public Candidates(PointReader run, Series own, Circle circle, int wanted) {
    this.run = run;
    this.own = own;
    this.circle = circle;
    this.wanted = wanted;
    context = run.context;
  }

  /** Returns those that pass a test and report inside a gap, the likeliest first. */
  public List<Series> in(Gap gap, Predicate<Series> admitted) {
    members = members == null ? members() : members;
    List<Series> ranked = members.others <= wanted ? members.all : ranked(members, gap);
    return ranked.stream()
        .filter(each -> !each.path().equals(own.path()) && admitted.test(each))
        .filter(each -> PointSource.of(run, each).first(gap.start() + 1, gap.end() - 1) != null)
        .limit(wanted)
        .toList();
  }

  private Members members() {
    StateVersion version = StateVersion.ofSchema((PinnedSnapshot) run.snapshot);
    Object group = circle.group(own);
    List<Series> all =
        cache()
            .get(context, circle, version, Groups.class, this::list, Groups::bytes)
            .members
            .getOrDefault(group, List.of());
    int found = Collections.binarySearch(all, own, BY_PATH);
    int parts = Math.max(1, (all.size() + MOST - 1) / MOST);
    int size = Math.max(1, (all.size() + parts - 1) / parts);
    int number = Math.min(parts - 1, (found < 0 ? -found - 1 : found) / size);
    List<Series> part = all.subList(number * size, Math.min(all.size(), (number + 1) * size));
    return new Members(new Part(circle, group, number), part, part.size() - (found < 0 ? 0 : 1));
  }

  private Groups list() {
    List<Series> all =
        circle.list(context).filter(each -> each.type().isNumeric()).sorted(BY_PATH).toList();
    long bytes = (long) MEMBER_BYTES * all.size();
    return within(
        bytes, () -> new Groups(all.stream().collect(Collectors.groupingBy(circle::group)), bytes));
  }

  private List<Series> ranked(Members among, Gap gap) {
    Readings readings = readings(own);
    Sketch.Epoch epoch = Sketch.epoch(gap, readings);
    if (epoch == null) {
      return List.of();
    }
    SketchKey key = new SketchKey(among.part, epoch);
    StateVersion version =
        StateVersion.ofPoints((PinnedSnapshot) run.snapshot, epoch.from(), epoch.to());
    ChoiceKey choice = new ChoiceKey(key, own.path());
    int[] likest = cache().find(choice, version, int[].class);
    if (likest == null) {
      int[] found = sketch(key, version, among.all).likest(readings, SHORTLIST);
      likest =
          cache()
              .get(
                  context,
                  choice,
                  version,
                  int[].class,
                  () -> found,
                  all -> (long) Integer.BYTES * all.length);
    }
    readings.release();
    return Arrays.stream(likest).mapToObj(among.all::get).toList();
  }

  private Sketch sketch(SketchKey key, StateVersion version, List<Series> all) {
    long bytes = Sketch.bytes(all.size());
    Supplier<Sketch> read = () -> new Sketch(key.epoch, all.size(), at -> readings(all.get(at)));
    return cache()
        .get(context, key, version, Sketch.class, () -> within(bytes, read), made -> bytes);
  }

  /**
   * Makes something under the budget, and refuses what the cache could not keep for the next gap.
   */
  private <T> T within(long bytes, Supplier<T> make) {
    Memory memory = context.memory("choosing the series that its estimates learn from");
    memory.hold(KinCache.BUDGET_SHARE * bytes);
    T made = make.get();
    memory.release();
    return made;
  }

  private Readings readings(Series series) {
    return new PointReadings(PointSource.of(run, series));
  }

  private KinCache cache() {
    return KinCache.of(context.database());
  }
}
