package io.infill.tsfile.tile;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.value.Bundle;

/**
 * Reads the table at the start of a tile. A tile is about 4 KB of pages, in the order of their
 * bundles and then their times: the short histories of many devices, or a piece of a long one. It
 * is the unit of reading, checking and caching, and is used in place as one array.
 */
public final class Tile {
  public static final int HEADER_BYTES = 17;

  /**
   * Room for a page in which every lane ends in the longest text. A column's bit fields come before
   * its texts, so their positions still fit an int.
   */
  static final int MAX_BYTES = Bundle.LANES * (17 << 20);

  private static final int BUNDLE_BITS = 2;
  private static final int TIME_BITS = 3;
  private static final int START_BITS = 4;
  private static final int FIRST_BUNDLE = 5;
  private static final int LEAST_TIME = 9;

  private Tile() {}

  /** Checks what the other methods rely on. */
  static void check(String fileName, byte[] tile, int length) {
    if (length < HEADER_BYTES
        || Integer.compareUnsigned(tile[BUNDLE_BITS], 31) > 0
        || Integer.compareUnsigned(tile[TIME_BITS], 64) > 0
        || Integer.compareUnsigned(tile[START_BITS], 30) > 0
        || pagesStart(tile) >= length) {
      throw FormatException.corrupt(fileName, "a tile's table is malformed");
    }
  }

  public static int pageCount(byte[] tile) {
    return (Bits.getInt(tile, 0) & 0xFFFF) + 1;
  }

  public static int bundle(byte[] tile, int page) {
    return Bits.getInt(tile, FIRST_BUNDLE)
        + (int) Bits.getNarrow(tile, entry(tile, page), tile[BUNDLE_BITS]);
  }

  /** The earliest time of a page, in any lane. */
  static long firstTime(byte[] tile, int page) {
    return Bits.getLong(tile, LEAST_TIME)
        + Bits.get(tile, entry(tile, page) + tile[BUNDLE_BITS], tile[TIME_BITS]);
  }

  static int start(byte[] tile, int page) {
    int bit = entry(tile, page) + tile[BUNDLE_BITS] + tile[TIME_BITS];
    return pagesStart(tile) + (int) Bits.getNarrow(tile, bit, tile[START_BITS]);
  }

  /** The last page that is of an earlier bundle, or of this one and starts by a time; or -1. */
  public static int floorPage(byte[] tile, int bundle, long time) {
    int bundleBits = tile[BUNDLE_BITS];
    int entryBits = bundleBits + tile[TIME_BITS] + tile[START_BITS];
    int key = bundle - Bits.getInt(tile, FIRST_BUNDLE);
    int found = -1;
    for (int candidates = pageCount(tile) + 1; candidates > 1; ) {
      int half = candidates >>> 1;
      int other =
          (int) Bits.getNarrow(tile, HEADER_BYTES * 8 + (found + half) * entryBits, bundleBits);
      found += half & ~((key - other) >> 31);
      candidates -= half;
    }
    // That is the bundle's last page. In a fleet it is mostly the only one.
    while (found >= 0 && bundle(tile, found) == bundle && firstTime(tile, found) > time) {
      found--;
    }
    return found;
  }

  private static int entry(byte[] tile, int page) {
    return HEADER_BYTES * 8 + page * (tile[BUNDLE_BITS] + tile[TIME_BITS] + tile[START_BITS]);
  }

  private static int pagesStart(byte[] tile) {
    return Bits.toBytes(entry(tile, pageCount(tile)));
  }
}
