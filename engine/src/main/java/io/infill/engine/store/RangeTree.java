package io.infill.engine.store;

import org.jspecify.annotations.Nullable;

/**
 * Disjoint numbered ranges in an immutable treap, of which a change copies one path. Null is the
 * empty tree.
 *
 * @param size how many ranges are in this tree
 * @param latest the highest number in this tree
 */
record RangeTree(
    long start,
    long end,
    long number,
    @Nullable RangeTree left,
    @Nullable RangeTree right,
    int size,
    long latest) {

  static RangeTree of(long start, long end, long number) {
    return new RangeTree(start, end, number, null, null, 1, number);
  }

  static int sizeOf(@Nullable RangeTree tree) {
    return tree == null ? 0 : tree.size;
  }

  /** Returns the ranges that start before a time, cut off there. */
  static @Nullable RangeTree before(@Nullable RangeTree tree, long time) {
    if (tree == null) {
      return null;
    } else if (tree.start >= time) {
      return before(tree.left, time);
    } else if (tree.end >= time) {
      return of(tree.start, time - 1, tree.number).between(tree.left, null);
    }
    return tree.between(tree.left, before(tree.right, time));
  }

  /** Returns the ranges that end after a time, cut off there. */
  static @Nullable RangeTree after(@Nullable RangeTree tree, long time) {
    if (tree == null) {
      return null;
    } else if (tree.end <= time) {
      return after(tree.right, time);
    } else if (tree.start <= time) {
      return join(of(time + 1, tree.end, tree.number), tree.right);
    }
    // The range that was cut has a new priority, so it may have to rise.
    RangeTree left = after(tree.left, time);
    return left == null || left.priority() < tree.priority()
        ? tree.between(left, tree.right)
        : join(left, tree.between(null, tree.right));
  }

  /** Returns the ranges of two trees, of which the first lies wholly before the second. */
  static @Nullable RangeTree join(@Nullable RangeTree first, @Nullable RangeTree second) {
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    return first.priority() > second.priority()
        ? first.between(first.left, join(first.right, second))
        : second.between(join(first, second.left), second.right);
  }

  /** Returns the ranges whose numbers are above a given one. */
  static @Nullable RangeTree above(@Nullable RangeTree tree, long appliedDeletion) {
    if (tree == null || tree.latest <= appliedDeletion) {
      return null;
    }
    RangeTree left = above(tree.left, appliedDeletion);
    RangeTree right = above(tree.right, appliedDeletion);
    return tree.number > appliedDeletion ? tree.between(left, right) : join(left, right);
  }

  /** A hash of the start, which keeps the tree shallow in whatever order ranges come. */
  private long priority() {
    long mixed = (start ^ (start >>> 31)) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 29)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 32);
  }

  @SuppressWarnings("ReferenceEquality") // Asks whether the node can be shared.
  private RangeTree between(@Nullable RangeTree lower, @Nullable RangeTree upper) {
    if (lower == left && upper == right) {
      return this;
    }
    long highest = Math.max(lower == null ? 0 : lower.latest, upper == null ? 0 : upper.latest);
    int total = sizeOf(lower) + 1 + sizeOf(upper);
    return new RangeTree(start, end, number, lower, upper, total, Math.max(number, highest));
  }
}
