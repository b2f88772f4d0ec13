package io.infill.tsfile.value;

/**
 * Sixteen consecutive series ids, which are stored together so that they can share their times. A
 * series' place in its bundle is its <em>lane</em>, and a set of lanes is a mask of 16 bits.
 */
public final class Bundle {
  public static final int BITS = 4;
  public static final int LANES = 1 << BITS;

  /** The bundle of the greatest id. */
  public static final int LAST = Integer.MAX_VALUE >>> BITS;

  private Bundle() {}

  public static int of(int id) {
    return id >>> BITS;
  }

  public static int lane(int id) {
    return id & (LANES - 1);
  }

  public static int id(int bundle, int lane) {
    return (bundle << BITS) | lane;
  }

  /** Returns the mask that has just the lane of an id. */
  public static int bit(int id) {
    return 1 << lane(id);
  }

  /** Returns the lowest lane of a mask that is not empty. */
  public static int first(int lanes) {
    return Integer.numberOfTrailingZeros(lanes);
  }

  /** Returns how many lanes of a mask lie below one. */
  public static int below(int lanes, int lane) {
    return Integer.bitCount(lanes & ~(-1 << lane));
  }
}
