package io.infill.rpc.tablet;

import java.nio.ByteBuffer;

/** Reads bits, highest first, and takes no byte from its buffer before it needs one. */
final class BitInput {
  private final ByteBuffer in;
  private long held;
  private int heldBits;

  BitInput(ByteBuffer in) {
    this.in = in;
  }

  /** Reads 0 to 64 bits. */
  long read(int width) {
    if (width > Integer.SIZE) {
      long high = read(width - Integer.SIZE);
      return high << Integer.SIZE | read(Integer.SIZE);
    }
    while (heldBits < width) {
      held = held << Byte.SIZE | Byte.toUnsignedLong(in.get());
      heldBits += Byte.SIZE;
    }
    heldBits -= width;
    return held >>> heldBits & ((1L << width) - 1);
  }

  boolean isAligned() {
    return heldBits == 0;
  }
}
