package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;

/** Writes integers in whichever mode of {@link Packed} suits them. */
public final class IntegerEncoder {
  private final PackingPlan frame;
  private final PackingPlan delta;

  public IntegerEncoder(int maxCount) {
    frame = new PackingPlan(Packed.FRAME, maxCount);
    delta = new PackingPlan(Packed.DELTA, maxCount);
  }

  public void write(long[] values, int from, int count, ByteWriter out) {
    if (FewPacked.write(values, from, count, out)) {
      return;
    }
    int deltaBytes = delta.fit(values, from, count);
    boolean deltasPay =
        pays(deltaBytes, leastFrameBytes(values, from, count))
            || pays(deltaBytes, frame.fit(values, from, count));
    PackingPlan plan = deltasPay ? delta : frame;
    plan.write(values, from, count, out);
  }

  /** A frame is quicker to read, so deltas must save an eighth. */
  private static boolean pays(int deltaBytes, int frameBytes) {
    return deltaBytes < frameBytes - frameBytes / 8;
  }

  /** A lower bound from a few values of each full block, which often spares fitting a frame. */
  private static int leastFrameBytes(long[] values, int from, int count) {
    int bytes = 0;
    for (int block = from; block + Packed.BLOCK <= from + count; block += Packed.BLOCK) {
      int least = 0;
      int greatest = 0;
      for (int i = 7; i < Packed.BLOCK; i += 7) {
        // If a distance does not fit an int, the frame is at least 32 bits wide anyway.
        int distance = (int) (values[block + i] - values[block]);
        least = Math.min(least, distance);
        greatest = Math.max(greatest, distance);
      }
      bytes += Packed.BLOCK / 8 * Bits.width((long) greatest - least) + (greatest == least ? 0 : 1);
    }
    return bytes;
  }
}
