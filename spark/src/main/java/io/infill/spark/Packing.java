package io.infill.spark;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.spark.Partition.Piece;
import io.infill.spark.Survey.Holding;
import io.infill.spark.Survey.Load;
import io.infill.spark.Survey.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes partitions of about equal work: long series are cut by time, and short ones share one. */
final class Packing {
  private static final double LEAST_ROWS = 250_000;
  private static final double MOST_ROWS = 20_000_000;
  private static final int MAX_PARTITIONS = 1_000_000;

  /** A partition is made of about this many grains, so it misses its size by about one. */
  private static final int GRAINS = 4;

  private record Grain(long start, double rows) {}

  private final double target;
  private final List<Partition> partitions = new ArrayList<>();
  private @Nullable Partition current;
  private double rows;

  private Packing(double target) {
    this.target = target;
  }

  static List<Partition> pack(List<Work> work, Optional<Long> rowsPerPartition, int cores) {
    double total = work.stream().mapToDouble(Packing::rowsOf).sum();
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

  private static double rowsOf(Work work) {
    return work.loads().stream().mapToDouble(Load::rows).sum();
  }

  /** The pieces of a series cover all time between them, whatever the estimates say. */
  private void add(Work work) {
    double size = rowsOf(work);
    if (size <= target) {
      place(work, Range.ALL, size);
      return;
    }
    long from = Long.MIN_VALUE;
    double gathered = 0;
    for (Grain grain : grains(work.loads())) {
      if (gathered >= target && grain.start > from) {
        place(work, new Range(from, grain.start - 1), gathered);
        from = grain.start;
        gathered = 0;
      }
      gathered += grain.rows;
    }
    place(work, new Range(from, Long.MAX_VALUE), gathered);
  }

  private List<Grain> grains(List<Load> loads) {
    List<Grain> grains = new ArrayList<>();
    for (Load load : loads) {
      Range range = load.range();
      long count = Math.max(1, (long) Math.min(range.length(), GRAINS * load.rows() / target));
      long length = Math.max(1, Long.divideUnsigned(range.to() - range.from(), count));
      for (long i = 0; i < count; i++) {
        grains.add(new Grain(range.from() + i * length, load.rows() / (double) count));
      }
    }
    grains.sort(Comparator.comparingLong(Grain::start));
    return grains;
  }

  private void place(Work work, Range range, double size) {
    // A piece goes where most of it fits, which leaves no last partition of crumbs.
    if (current == null || !current.folder().equals(work.folder()) || rows + size / 2 > target) {
      current = new Partition(work.folder(), new HashSet<>(), new ArrayList<>());
      partitions.add(current);
      rows = 0;
    }
    rows += size;
    List<Range> times = range.equals(Range.ALL) ? work.times() : range.clip(work.times());
    current.pieces().add(new Piece(work.path(), times));
    for (Holding holding : work.holdings()) {
      if (work.anyFile() || !holding.range().clip(times).isEmpty()) {
        current.files().add(holding.file());
      }
    }
  }
}
