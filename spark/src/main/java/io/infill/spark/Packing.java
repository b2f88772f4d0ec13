package io.infill.spark;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.detached.FolderImage;
import io.infill.spark.WorkEstimate.Burden;
import io.infill.spark.WorkEstimate.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes partitions of about equal work: long units are cut by time, and short ones share one. */
final class Packing {
  private static final double LEAST_ROWS = 250_000;
  private static final double MOST_ROWS = 20_000_000;
  private static final int MAX_PARTITIONS = 1_000_000;

  /** A partition is made of about this many grains, so it misses its size by about one. */
  private static final int GRAINS = 4;

  /** The rows of some units whose times lie in some ascending ranges. */
  record Assignment(List<Series> anchors, List<Range> times) {}

  /** What one partition is to do. */
  record Workload(FolderImage site, List<Assignment> assignments) {}

  private record Grain(long start, double rows) {}

  private final double target;
  private final List<Workload> partitions = new ArrayList<>();
  private @Nullable Workload current;
  private double rows;

  private Packing(double target) {
    this.target = target;
  }

  static List<Workload> pack(List<Work> work, Optional<Long> rowsPerPartition, int cores) {
    double total = work.stream().mapToDouble(each -> rowsOf(each) * each.anchors().size()).sum();
    double target =
        rowsPerPartition
            .map(Long::doubleValue)
            .orElse(Math.max(LEAST_ROWS, Math.min(MOST_ROWS, total / cores)));
    if (total / target > MAX_PARTITIONS) {
      throw new InfillException(
          Kind.LIMIT,
          ("The read has about %.0f rows, which need more than the limit of %d partitions. Narrow"
                  + " it, or raise the option rowsPerPartition")
              .formatted(total, MAX_PARTITIONS));
    }
    Packing packing = new Packing(target);
    work.forEach(packing::add);
    return packing.partitions;
  }

  /** Returns the work of each unit. */
  private static double rowsOf(Work work) {
    return work.burdens().stream().mapToDouble(Burden::rows).sum();
  }

  /** The pieces of a unit cover all time between them, whatever the estimates say. */
  private void add(Work work) {
    double size = rowsOf(work);
    if (size <= target) {
      place(work, work.times(), size);
      return;
    }
    long from = Long.MIN_VALUE;
    double gathered = 0;
    for (Grain grain : grains(work.burdens())) {
      if (gathered >= target && grain.start > from) {
        place(work, new Range(from, grain.start - 1).clip(work.times()), gathered);
        from = grain.start;
        gathered = 0;
      }
      gathered += grain.rows;
    }
    place(work, new Range(from, Long.MAX_VALUE).clip(work.times()), gathered);
  }

  private List<Grain> grains(List<Burden> burdens) {
    List<Grain> grains = new ArrayList<>();
    for (Burden burden : burdens) {
      Range range = burden.range();
      long count = Math.max(1, (long) Math.min(range.length(), GRAINS * burden.rows() / target));
      long length = Math.max(1, Long.divideUnsigned(range.to() - range.from(), count));
      for (long i = 0; i < count; i++) {
        grains.add(new Grain(range.from() + i * length, burden.rows() / (double) count));
      }
    }
    grains.sort(Comparator.comparingLong(Grain::start));
    return grains;
  }

  @SuppressWarnings(
      "ReferenceEquality") // Sites are equal only to themselves, and costly to compare.
  private void place(Work work, List<Range> times, double size) {
    for (Series anchor : work.anchors()) {
      // A piece goes where most of it fits, which leaves no last partition of crumbs.
      if (current == null || current.site != work.site() || rows + size / 2 > target) {
        current = new Workload(work.site(), new ArrayList<>());
        partitions.add(current);
        rows = 0;
      }
      rows += size;
      List<Assignment> assignments = current.assignments;
      if (assignments.isEmpty() || !assignments.get(assignments.size() - 1).times.equals(times)) {
        assignments.add(new Assignment(new ArrayList<>(), times));
      }
      assignments.get(assignments.size() - 1).anchors.add(anchor);
    }
  }
}
