package io.infill.engine.collect;

/** What things take of the Java heap. */
public final class Heap {
  /** In a heap of up to 2 GB, G1 gives an array of half this size or more whole regions. */
  private static final int REGION_BYTES = 1 << 20;

  private static final int ARRAY_HEADER_BYTES = 16;

  private Heap() {}

  /** Returns about how much a byte array takes: for a text of 1 MiB, that is 2 MiB. */
  public static int ofBytes(int length) {
    int bytes = ARRAY_HEADER_BYTES + length;
    return bytes < REGION_BYTES / 2 ? bytes : (bytes + REGION_BYTES - 1) & -REGION_BYTES;
  }
}
