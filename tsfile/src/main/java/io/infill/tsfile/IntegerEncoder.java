package io.infill.tsfile;

/** Writes integers in whichever mode of {@link Packed} suits them. */
final class IntegerEncoder {
  private final PackingPlan frame;
  private final PackingPlan delta;

  IntegerEncoder(int maxCount) {
    frame = new PackingPlan(Packed.FRAME, maxCount);
    delta = new PackingPlan(Packed.DELTA, maxCount);
  }

  void write(long[] values, int from, int count, ByteWriter out) {
    int frameBytes = frame.fit(values, from, count);
    int deltaBytes = delta.fit(values, from, count);
    // A frame is quicker to read, so deltas must save an eighth.
    PackingPlan plan = deltaBytes < frameBytes - frameBytes / 8 ? delta : frame;
    plan.write(values, from, count, out);
  }
}
