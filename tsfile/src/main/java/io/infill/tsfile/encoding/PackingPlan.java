package io.infill.tsfile.encoding;

import io.infill.tsfile.io.BitWriter;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;

/** Lays integers out in one mode of {@link Packed}: first {@link #fit}, then {@link #write}. */
final class PackingPlan {
  private static final long LOWEST_BITS = 0x0101_0101_0101_0101L;

  /** Multiplying by this moves the lowest bit of byte i to bit 56 + i. */
  private static final long GATHER = 0x0102_0408_1020_4080L;

  private final int mode;
  private final long[] anchors;
  private final long[] steps;
  private final long[] lows;
  private final int[] widths;
  private final long[] residues = new long[Packed.BLOCK];
  private final byte[] lanes = new byte[Packed.BLOCK];
  private int placeBits;
  private int anchorBits;
  private int stepBits;

  PackingPlan(int mode, int maxCount) {
    this.mode = mode;
    anchors = new long[Packed.blocks(maxCount)];
    steps = new long[anchors.length];
    lows = new long[anchors.length];
    widths = new int[anchors.length];
  }

  /** Chooses each block's anchor, step and width, and returns about how many bytes that takes. */
  int fit(long[] values, int from, int count) {
    long allAnchors = 0;
    long allSteps = 0;
    int allPlaces = 0;
    int widthSum = 0;
    int fieldBits = 0;
    for (int block = 0; block < Packed.blocks(count); block++) {
      int size = Packed.size(count, block);
      fitBlock(block, values, from + block * Packed.BLOCK, size);
      allAnchors |= Bits.zigzag(anchors[block]);
      allSteps |= Bits.zigzag(steps[block]);
      allPlaces |= (widthSum << Packed.WIDTH_BITS) | widths[block];
      widthSum += widths[block];
      fieldBits += widths[block] * (mode == Packed.DELTA ? Packed.capacity(size) : size);
    }
    placeBits = Bits.width(allPlaces);
    anchorBits = Bits.width(allAnchors);
    stepBits = Bits.width(allSteps);
    int tableBits = Packed.blocks(count) * (placeBits + anchorBits + stepBits);
    return Packed.HEADER_BYTES + Bits.toBytes(tableBits) + Bits.toBytes(fieldBits);
  }

  private void fitBlock(int block, long[] values, int from, int size) {
    anchors[block] = values[from];
    if (mode == Packed.FRAME) {
      measure(block, values, from, size);
      anchors[block] = lows[block];
    } else if (mode == Packed.LINE) {
      long span = values[from + size - 1] - values[from];
      steps[block] = size == 1 ? 0 : Long.divideUnsigned(span, size - 1);
      subtractLine(values, from, size, steps[block]);
      measure(block, residues, 0, size);
    } else {
      residues[0] = 0;
      for (int i = 0; i < size - 1; i++) {
        residues[i] = values[from + i + 1] - values[from + i];
      }
      measure(block, residues, 0, Math.max(1, size - 1));
      steps[block] = lows[block];
    }
  }

  private void subtractLine(long[] values, int from, int size, long step) {
    long onLine = values[from];
    for (int i = 0; i < size; i++) {
      residues[i] = values[from + i] - onLine;
      onLine += step;
    }
  }

  /** Finds the least value, and the width of the others above it. */
  private void measure(int block, long[] values, int from, int size) {
    // Most blocks span less than an int, whose min and max compile without branches.
    long first = values[from];
    long overflow = 0;
    int least = 0;
    int greatest = 0;
    for (int i = from; i < from + size; i++) {
      long distance = values[i] - first;
      overflow |= distance - Integer.MIN_VALUE;
      least = Math.min(least, (int) distance);
      greatest = Math.max(greatest, (int) distance);
    }
    long low = first + least;
    long high = first + greatest;
    if (overflow >>> 32 != 0) {
      low = first;
      high = first;
      for (int i = from; i < from + size; i++) {
        low = Math.min(low, values[i]);
        high = Math.max(high, values[i]);
      }
    }
    lows[block] = low;
    widths[block] = Bits.width(high - low);
  }

  /** Writes the values that were last fitted. */
  void write(long[] values, int from, int count, ByteWriter out) {
    out.putInt(Packed.header(mode, placeBits, anchorBits, stepBits));
    BitWriter bits = new BitWriter(out);
    long widthSum = 0;
    for (int block = 0; block < Packed.blocks(count); block++) {
      bits.put((widthSum << Packed.WIDTH_BITS) | widths[block], placeBits);
      bits.put(Bits.zigzag(anchors[block]), anchorBits);
      bits.put(Bits.zigzag(steps[block]), stepBits);
      widthSum += widths[block];
    }
    bits.align();
    for (int block = 0; block < Packed.blocks(count); block++) {
      int start = from + block * Packed.BLOCK;
      int size = Packed.size(count, block);
      if (mode == Packed.FRAME) {
        writeFields(block, values, start, size, bits);
      } else if (mode == Packed.LINE) {
        subtractLine(values, start, size, steps[block]);
        writeFields(block, residues, 0, size, bits);
      } else {
        writePlanes(block, values, start, size, out);
      }
    }
    bits.align();
  }

  private void writeFields(int block, long[] values, int from, int size, BitWriter bits) {
    long low = lows[block];
    int width = widths[block];
    for (int i = from; i < from + size; i++) {
      bits.put(values[i] - low, width);
    }
  }

  private void writePlanes(int block, long[] values, int from, int size, ByteWriter out) {
    long step = steps[block];
    int groups = Bits.toBytes(size);
    for (int low = 0; low < widths[block]; low += 8) {
      Bits.setLong(lanes, (groups - 1) * 8, 0);
      for (int i = 0; i < size - 1; i++) {
        lanes[i] = (byte) ((values[from + i + 1] - values[from + i] - step) >>> low);
      }
      for (int bit = 0; bit < Math.min(8, widths[block] - low); bit++) {
        long plane = 0;
        for (int at = 0; at < Packed.BLOCK; at += 8) {
          plane |= ((((Bits.getLong(lanes, at) >>> bit) & LOWEST_BITS) * GATHER) >>> 56) << at;
        }
        out.putLowBytes(plane, groups);
      }
    }
  }
}
