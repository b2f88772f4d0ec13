package io.infill.engine.store;

import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * The deleted time ranges of one series: sorted, disjoint, and each with the number of the latest
 * deletion that covered it. Immutable.
 *
 * <p>Every file, and every part of a memtable, knows the last deletion that is already applied to
 * it. A range hides a point only if its number is above that.
 */
public final class Tombstones {
  public static final Tombstones NONE = new Tombstones(null);

  private final @Nullable RangeTree root;

  private Tombstones(@Nullable RangeTree root) {
    this.root = root;
  }

  public int count() {
    return RangeTree.sizeOf(root);
  }

  public long start(int range) {
    return get(range).start();
  }

  public long end(int range) {
    return get(range).end();
  }

  private RangeTree get(int range) {
    int rest = range;
    for (RangeTree tree = root; tree != null; ) {
      int lower = RangeTree.sizeOf(tree.left());
      if (rest == lower) {
        return tree;
      }
      tree = rest < lower ? tree.left() : tree.right();
      rest -= rest < lower ? 0 : lower + 1;
    }
    throw new IndexOutOfBoundsException(range);
  }

  /** Returns the range that hides a time, or -1. */
  public int covering(long time, long appliedDeletion) {
    return root == null ? -1 : firstIn(time, time, appliedDeletion);
  }

  /** Returns the earliest range that hides any of [from, to], or -1. */
  public int firstIn(long from, long to, long appliedDeletion) {
    return find(root, 0, from, to, appliedDeletion, false);
  }

  /** Returns the latest range that hides any of [from, to], or -1. */
  public int lastIn(long from, long to, long appliedDeletion) {
    return find(root, 0, from, to, appliedDeletion, true);
  }

  private static int find(
      @Nullable RangeTree tree, int base, long from, long to, long appliedDeletion, boolean last) {
    if (tree == null || tree.latest() <= appliedDeletion) {
      return -1;
    }
    int here = base + RangeTree.sizeOf(tree.left());
    RangeTree lower = from < tree.start() ? tree.left() : null;
    RangeTree upper = to > tree.end() ? tree.right() : null;
    int found = find(last ? upper : lower, last ? here + 1 : base, from, to, appliedDeletion, last);
    if (found >= 0) {
      return found;
    }
    return tree.start() <= to && tree.end() >= from && tree.number() > appliedDeletion
        ? here
        : find(last ? lower : upper, last ? base : here + 1, from, to, appliedDeletion, last);
  }

  /** Returns whether every time in [from, to] is hidden. */
  public boolean hidesAll(long from, long to, long appliedDeletion) {
    int range = covering(from, appliedDeletion);
    while (range >= 0 && end(range) < to) {
      range = covering(end(range) + 1, appliedDeletion);
    }
    return range >= 0;
  }

  /** Returns how many of the times in [from, to] are hidden. */
  public double hiddenLength(long from, long to, long appliedDeletion) {
    return hidden(root, from, to, appliedDeletion);
  }

  private static double hidden(@Nullable RangeTree tree, long from, long to, long appliedDeletion) {
    if (tree == null || tree.latest() <= appliedDeletion) {
      return 0;
    }
    long start = Math.max(from, tree.start());
    long end = Math.min(to, tree.end());
    return (start <= end && tree.number() > appliedDeletion ? length(start, end) : 0)
        + (from < tree.start() ? hidden(tree.left(), from, to, appliedDeletion) : 0)
        + (to > tree.end() ? hidden(tree.right(), from, to, appliedDeletion) : 0);
  }

  /** Returns how many times lie in [from, to]. */
  public static double length(long from, long to) {
    return (to - from >= 0 ? (double) (to - from) : (double) to - (double) from) + 1;
  }

  /** Adds a deletion, which must be the latest. */
  Tombstones with(long from, long to, long number) {
    RangeTree through =
        RangeTree.join(RangeTree.before(root, from), RangeTree.of(from, to, number));
    return new Tombstones(RangeTree.join(through, RangeTree.after(root, to)));
  }

  /** Returns the ranges whose numbers are above a given one. */
  Tombstones above(long appliedDeletion) {
    return new Tombstones(RangeTree.above(root, appliedDeletion));
  }

  void write(ByteWriter out) {
    out.putVarint(count());
    write(root, out);
  }

  private static void write(@Nullable RangeTree tree, ByteWriter out) {
    if (tree != null) {
      write(tree.left(), out);
      out.putSignedVarint(tree.start());
      out.putVarint(tree.end() - tree.start());
      out.putVarint(tree.number());
      write(tree.right(), out);
    }
  }

  static Tombstones read(ByteReader in) {
    RangeTree tree = null;
    long previousEnd = 0;
    for (int left = in.getSize(); left > 0; left--) {
      long start = in.getSignedVarint();
      long end = start + in.getVarint();
      if (end < start || (tree != null && start <= previousEnd)) {
        throw in.corrupt("its deleted ranges are out of order");
      }
      tree = RangeTree.join(tree, RangeTree.of(start, end, in.getVarint()));
      previousEnd = end;
    }
    return new Tombstones(tree);
  }
}
