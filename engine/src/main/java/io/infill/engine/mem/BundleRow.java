package io.infill.engine.mem;

import io.infill.tsfile.value.Bundle;

/** The values that one bundle gets at one time, all numbers or all texts, as a reusable buffer. */
public final class BundleRow {
  public int bundle;

  /** The lanes that have a value. */
  public int lanes;

  public long time;
  public boolean text;
  public final long[] values = new long[Bundle.LANES];
  public final byte[][] texts = new byte[Bundle.LANES][];
}
