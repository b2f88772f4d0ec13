package io.infill.tsfile.io;

/** Appends bit fields, lowest bit first. {@link #align} must come before any whole bytes. */
public final class BitWriter {
  private final ByteWriter out;
  private long pending;
  private int used;

  public BitWriter(ByteWriter out) {
    this.out = out;
  }

  /** Appends an unsigned value that fits the width, 0 to 64. */
  public void put(long value, int width) {
    pending |= value << used;
    used += width;
    if (used >= 64) {
      out.putLong(pending);
      used -= 64;
      pending = used == 0 ? 0 : value >>> (width - used);
    }
  }

  /** Pads with zero bits to a whole byte. */
  public void align() {
    out.putLowBytes(pending, Bits.toBytes(used));
    pending = 0;
    used = 0;
  }
}
