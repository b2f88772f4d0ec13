package io.infill.fill.silence;

/**
 * For each cell of a span, how long some series should have reported, and how long they did not.
 */
public final class Coverage {
  private final TickRange span;
  private final double width;
  private final double[] expected;
  private final double[] missing;
  private long longest;
  private long longestAt;
  private int judged;
  private int silent;
  private boolean isRough;

  /** Starts with no series, and with at most so many cells. */
  public Coverage(TickRange span, int cells) {
    this.span = span;
    int count = (int) Math.min(cells, span.length());
    width = (double) span.length() / count;
    expected = new double[count];
    missing = new double[count];
  }

  /** Adds a stretch in which a series should have reported. */
  void expect(long from, long to) {
    spread(expected, from, to, 1);
  }

  /** Counts a series that was judged. */
  void count(boolean endsSilent) {
    judged++;
    silent += endsSilent ? 1 : 0;
  }

  /** Adds a stretch without readings. */
  void lack(long from, long to) {
    long start = Math.max(from, span.from());
    spread(missing, start, to, 1);
    if (to - start > longest) {
      longest = to - start;
      longestAt = start;
    }
  }

  /** Adds a stretch that lacks a share of its readings, at places that were not looked for. */
  void lackSome(long from, long to, double share) {
    spread(missing, from, to, share);
    isRough = true;
  }

  private void spread(double[] cells, long from, long to, double weight) {
    double start = (double) (from - span.from()) / width;
    double end = (double) (to - span.from()) / width;
    for (int cell = (int) start; cell < Math.min(end, cells.length) && start < end; cell++) {
      cells[cell] += weight * (Math.min(end, cell + 1) - Math.max(start, cell));
    }
  }

  /** Adds the series of another coverage of the same cells. */
  public void add(Coverage other) {
    for (int cell = 0; cell < expected.length; cell++) {
      expected[cell] += other.expected[cell];
      missing[cell] += other.missing[cell];
    }
    if (other.longest > longest) {
      longest = other.longest;
      longestAt = other.longestAt;
    }
    judged += other.judged;
    silent += other.silent;
    isRough |= other.isRough;
  }

  /** Returns the span that the cells divide evenly. */
  public TickRange span() {
    return span;
  }

  /** Returns the number of cells. */
  public int cells() {
    return expected.length;
  }

  /** Returns how much of a cell is missing: 0 only for nothing, and -1 if nothing was expected. */
  public int thousandths(int cell) {
    double share = missing[cell] / expected[cell];
    return expected[cell] == 0 ? -1 : share == 0 ? 0 : (int) Math.max(1, Math.round(1000 * share));
  }

  /** Returns the share of the whole span that is missing, from 0 to 1. */
  public double share() {
    double all = 0;
    double lacking = 0;
    for (int cell = 0; cell < expected.length; cell++) {
      all += expected[cell];
      lacking += missing[cell];
    }
    return all == 0 ? 0 : lacking / all;
  }

  /** Returns the length of the longest stretch without readings, as far as it lies in the span. */
  public long longest() {
    return longest;
  }

  /** Returns where that stretch starts. */
  public long longestAt() {
    return longestAt;
  }

  /** Returns whether any series had enough points to tell how often it reports. */
  public boolean isJudged() {
    return judged > 0;
  }

  /** Returns whether every series is silent at the end of the span. */
  public boolean isSilent() {
    return judged > 0 && silent == judged;
  }

  /** Returns whether some gaps were too many to list, and were reckoned from counts. */
  public boolean isRough() {
    return isRough;
  }
}
