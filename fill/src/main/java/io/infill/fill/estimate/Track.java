package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Known;
import org.jspecify.annotations.Nullable;

/**
 * Finds the readings on both sides of a time, for the thousands of times that a gap asks about.
 *
 * <p>Those times come in clusters, one for each day. So time is cut into blocks of a few hundred
 * readings, and a block is searched in storage until that has cost about as much as loading it.
 * Only the blocks that are asked about are ever read, however dense the series is.
 */
public final class Track {
  /** The distance to a reading that does not exist. Two of them still fit in a long. */
  static final long FAR = 1L << 61;

  private static final int SLOTS = 1024;
  private static final int SEARCHES_BEFORE_LOADING = 12;

  /** A block lasts 2^n times the reach, or up to twice that: less if readings are dear. */
  private static final int QUICK_BLOCK_BITS = 7;

  private static final int DEAR_BLOCK_BITS = 6;

  /** A block also holds 1/2^n of each neighbour, which is never less than the reach. */
  private static final int MARGIN_BITS = 4;

  /** A block is indexed by equal buckets of time, about 2^n of them to the reach. */
  private static final int BUCKET_BITS = 2;

  /** A block with more readings, as in a burst, is only ever searched. */
  private static final int MOST_READINGS = 2048;

  /** For the slots, and for the page that the readings may hold. */
  private static final int OVERHEAD_BYTES = 32 << 10;

  private static final int BLOCK_BYTES = 48;

  private static final Block[] NO_SLOTS = {};

  /** What {@link #find} found: the distance and value of the reading at or before the time. */
  long back;

  double before;

  /** The same of the reading after it. Meaningless if {@link #back} is 0. */
  long ahead;

  double after;

  /** What it holds now, and what the cache last learnt of that. */
  long bytes;

  long weighed;
  boolean isOfThisGap;

  private final Tracks cache;
  private final Readings readings;
  private final DataType type;
  private @Nullable Block[] slots = NO_SLOTS;

  private long reach;
  private int blockBits;
  private int bucketShift;

  Track(Tracks cache, Readings readings) {
    this.cache = cache;
    this.readings = readings;
    type = readings.type();
  }

  DataType type() {
    return type;
  }

  @Nullable Barrier barrier() {
    return readings.barrier();
  }

  /** Returns the readings, whose buffers from now on count against the budget. */
  Readings readings() {
    touch();
    if (bytes == 0) {
      charge(OVERHEAD_BYTES);
    }
    return readings;
  }

  private void touch() {
    if (!isOfThisGap) {
      isOfThisGap = true;
      cache.use(this);
    }
  }

  private void charge(long more) {
    bytes += more;
    cache.charge(more);
  }

  /** Returns the number in some bits, or NaN if there is nothing to learn from it. */
  double number(long bits) {
    double value = Numbers.toDouble(type, bits);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /**
   * Finds the readings around a time. One further away than {@code within} may be missed.
   *
   * @param crowds whether many more times close to it are sure to follow
   */
  void find(long time, long within, boolean crowds) {
    touch();
    if (within != reach) {
      tune(within);
    }
    long number = time >> blockBits;
    int slot = (int) number & (SLOTS - 1);
    Block block = slots[slot];
    if (block == null || block.number != number) {
      charge(block == null ? BLOCK_BYTES : -block.bytes());
      block = new Block(number);
      slots[slot] = block;
    }
    if (block.offsets.length == 0 && !load(block, crowds)) {
      search(time);
      return;
    }
    long offset = time - (number << blockBits);
    long[] offsets = block.offsets;
    int next = block.buckets[(int) (offset >> bucketShift)];
    next += (int) ((offsets[next] - offset - 1) >>> 63);
    while (offsets[next] <= offset) {
      next++;
    }
    back = offset - offsets[next - 1];
    before = block.values[next - 1];
    ahead = offsets[next] - offset;
    after = block.values[next];
  }

  /** Gives back what {@link #readings} took, unless there are blocks too. */
  void rest() {
    if (slots.length == 0) {
      charge(-bytes);
      readings.release();
    }
  }

  void forget() {
    slots = NO_SLOTS;
    reach = 0;
    bytes = 0;
    weighed = 0;
    readings.release();
  }

  private void tune(long within) {
    reach = within;
    int reachBits = Long.SIZE - Long.numberOfLeadingZeros(within - 1);
    int bits = reachBits + (readings().isQuickToSearch() ? QUICK_BLOCK_BITS : DEAR_BLOCK_BITS);
    if (slots.length == 0 || Math.abs(bits - blockBits) > 1) {
      charge(OVERHEAD_BYTES - bytes);
      slots = new Block[SLOTS];
      blockBits = bits;
      bucketShift = Math.max(0, reachBits - BUCKET_BITS);
    }
  }

  private void search(long time) {
    Known found = cache.scratch;
    found.size = 0;
    readings.around(time, Numbers.earlier(time, reach), Numbers.later(time, reach), found);
    back = FAR;
    ahead = FAR;
    for (int i = 0; i < found.size; i++) {
      if (found.times[i] <= time) {
        back = time - found.times[i];
        before = number(found.values[0][i]);
      } else {
        ahead = found.times[i] - time;
        after = number(found.values[0][i]);
      }
    }
  }

  /** Loads a block if that pays by now, and returns whether it did. */
  private boolean load(Block block, boolean crowds) {
    boolean early =
        !crowds && readings.isQuickToSearch() && block.searches++ < SEARCHES_BEFORE_LOADING;
    if (early || block.isDense || !cache.hasRoom()) {
      return false;
    }
    long start = block.number << blockBits;
    long length = 1L << blockBits;
    long margin = length >> MARGIN_BITS;
    Known found = cache.scratch;
    found.size = 0;
    long end = Numbers.later(start, length + margin);
    readings.read(Numbers.earlier(start, margin), end, false, MOST_READINGS + 1, found);
    block.isDense = found.size > MOST_READINGS;
    if (!block.isDense) {
      fill(block, start, found);
    }
    return !block.isDense;
  }

  private void fill(Block block, long start, Known found) {
    long[] offsets = new long[found.size + 2];
    double[] values = new double[offsets.length];
    offsets[0] = -FAR;
    for (int i = 0; i < found.size; i++) {
      offsets[i + 1] = found.times[i] - start;
      values[i + 1] = number(found.values[0][i]);
    }
    offsets[found.size + 1] = (1L << blockBits) + FAR;
    char[] buckets = new char[1 << (blockBits - bucketShift)];
    // Counting and summing, unlike a merge, takes no branch that gaps would make unpredictable.
    buckets[0] = 1;
    for (int i = 1;
        i <= found.size && offsets[i] <= (long) (buckets.length - 1) << bucketShift;
        i++) {
      buckets[(int) Math.max(0, ((offsets[i] - 1) >> bucketShift) + 1)]++;
    }
    for (int bucket = 1; bucket < buckets.length; bucket++) {
      buckets[bucket] += buckets[bucket - 1];
    }
    block.offsets = offsets;
    block.values = values;
    block.buckets = buckets;
    charge(block.bytes());
  }

  private static final class Block {
    private static final long[] NO_OFFSETS = {};
    private static final double[] NO_VALUES = {};
    private static final char[] NO_BUCKETS = {};

    final long number;
    int searches;
    boolean isDense;

    /** From the start of the block, between two sentinels. Empty until it is loaded. */
    long[] offsets = NO_OFFSETS;

    double[] values = NO_VALUES;

    /** For each bucket, the first reading after its start. */
    char[] buckets = NO_BUCKETS;

    Block(long number) {
      this.number = number;
    }

    long bytes() {
      return 2L * Long.BYTES * offsets.length + (long) Character.BYTES * buckets.length;
    }
  }
}
