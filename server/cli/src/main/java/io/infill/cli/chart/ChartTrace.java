package io.infill.cli.chart;

import io.infill.fill.time.Cadence;
import io.infill.fill.time.StepLearner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One series of a chart, in bounded memory. Points gather in bins whose width doubles whenever
 * there are too many; a bin keeps its extremes, so that no spike is lost.
 */
final class ChartTrace {
  private static final int MAX_BINS = 2048;

  /** The least and greatest of some values. */
  static final class Extent {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;

    void add(double least, double greatest) {
      low = Math.min(low, least);
      high = Math.max(high, greatest);
    }

    boolean isEmpty() {
      return low > high;
    }

    double[] ends() {
      return isEmpty()
          ? new double[0]
          : low == high ? new double[] {low} : new double[] {low, high};
    }
  }

  /** The rows of a short stretch of time. */
  static final class Bin {
    final Extent measured = new Extent();
    final Extent filled = new Extent();
    final Extent band = new Extent();
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    boolean hasEmpty;

    private Bin absorb(Bin other) {
      measured.add(other.measured.low, other.measured.high);
      filled.add(other.filled.low, other.filled.high);
      band.add(other.band.low, other.band.high);
      first = Math.min(first, other.first);
      last = Math.max(last, other.last);
      hasEmpty |= other.hasEmpty;
      return this;
    }

    boolean hasValue() {
      return !measured.isEmpty() || !filled.isEmpty();
    }
  }

  /** A stretch with no value. */
  record Gap(long from, long to) {}

  private final String title;
  private final Extent values = new Extent();
  private final StepLearner steps = new StepLearner();
  private TreeMap<Long, Bin> bins = new TreeMap<>();
  private Optional<Cadence> declared = Optional.empty();
  private int shift;
  private long measured;
  private long filled;
  private long empty;
  private boolean hasBand;

  ChartTrace(String title) {
    this.title = title;
  }

  /** Adds a row. A value that is not finite cannot be drawn, and counts as empty. */
  void add(long time, double value, boolean isFilled) {
    steps.add(time);
    Bin bin = bins.computeIfAbsent(time >> shift, key -> new Bin());
    bin.first = Math.min(bin.first, time);
    bin.last = Math.max(bin.last, time);
    if (!Double.isFinite(value)) {
      bin.hasEmpty = true;
      empty++;
    } else {
      (isFilled ? bin.filled : bin.measured).add(value, value);
      values.add(value, value);
      filled += isFilled ? 1 : 0;
      measured += isFilled ? 0 : 1;
    }
    while (bins.size() > MAX_BINS) {
      widen();
    }
  }

  void addBand(long time, double low, double high) {
    Bin bin = bins.get(time >> shift);
    if (bin != null) {
      bin.band.add(low, high);
      values.add(low, high);
      hasBand = true;
    }
  }

  void declare(Cadence cadence) {
    declared = Optional.of(cadence);
  }

  boolean hasBand() {
    return hasBand;
  }

  private void widen() {
    TreeMap<Long, Bin> wider = new TreeMap<>();
    bins.forEach((key, bin) -> wider.merge(key >> 1, bin, Bin::absorb));
    bins = wider;
    shift++;
  }

  String title() {
    return title;
  }

  String summary() {
    return measured + " measured, " + filled + " filled, " + empty + " empty";
  }

  Extent values() {
    return values;
  }

  List<Bin> bins() {
    return List.copyOf(bins.values());
  }

  /** Returns the stretches of empty cells, and those in which rows are missing. */
  List<Gap> gaps() {
    List<Gap> gaps = new ArrayList<>();
    List<Bin> all = bins();
    Optional<Cadence> cadence = declared.or(steps::cadence);
    for (int i = 0; i < all.size(); i++) {
      Bin bin = all.get(i);
      Bin before = all.get(Math.max(0, i - 1));
      boolean isSilent = cadence.isPresent() && cadence.get().isGap(before.last, bin.first);
      if (i > 0 && (isSilent || !before.hasValue() || !bin.hasValue())) {
        extend(gaps, before.last, bin.first);
      }
      if (bin.hasEmpty) {
        extend(gaps, bin.first, bin.last);
      }
    }
    return gaps;
  }

  private static void extend(List<Gap> gaps, long from, long to) {
    boolean continues = !gaps.isEmpty() && gaps.get(gaps.size() - 1).to() == from;
    gaps.add(new Gap(continues ? gaps.remove(gaps.size() - 1).from() : from, to));
  }
}
