package io.infill.tsfile.encoding;

import io.infill.tsfile.io.BitWriter;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Decimals;
import io.infill.tsfile.value.ValueBits;
import java.util.Arrays;

/** Writes floats and doubles for {@link NumberColumn}: as decimals if that pays, else as bits. */
public final class FloatEncoder {
  private static final int NO_EXPONENT = -1;
  private static final int SAMPLES = 24;
  private static final double BITS_PER_DIGIT = 3.32;

  private final IntegerEncoder integerEncoder;
  private final long[] integers;
  private final int[] patchIndexes;
  private final long[] patchAmounts;
  private int patches;

  private int exponent;

  /** That of each lane's last page, which mostly suits the next, of the next device too. */
  private final int[] lastExponents = new int[Bundle.LANES];

  public FloatEncoder(int maxCount, IntegerEncoder integerEncoder) {
    this.integerEncoder = integerEncoder;
    integers = new long[maxCount];
    patchIndexes = new int[maxCount];
    patchAmounts = new long[maxCount];
    Arrays.fill(lastExponents, NO_EXPONENT);
  }

  /** Returns the encoding that it chose. */
  public int write(int lane, boolean single, long[] values, int from, int count, ByteWriter out) {
    exponent = lastExponents[lane];
    boolean stillSuits =
        exponent != NO_EXPONENT && scale(single, values, from, count, 0) && usesLastDigit(count);
    if (!stillSuits) {
      exponent = chooseExponent(single, values, from, count);
      if (exponent != NO_EXPONENT && !scale(single, values, from, count, count - count / 4)) {
        exponent = NO_EXPONENT;
      }
      lastExponents[lane] = exponent;
    }
    if (exponent == NO_EXPONENT) {
      for (int i = 0; i < count; i++) {
        integers[i] = ValueBits.ordered(single, values[from + i]);
      }
    } else if (patches > 0) {
      writePatches(count, out);
    }
    integerEncoder.write(integers, 0, count, out);
    if (exponent == NO_EXPONENT) {
      return ValueColumn.ORDERED_BITS;
    }
    return patches > 0 ? ValueColumn.PATCHED_DECIMALS : ValueColumn.DECIMALS;
  }

  /** The decimal places of the page just written; 0 if it has none. */
  public int exponent() {
    return Math.max(0, exponent);
  }

  /** Fills the integers and the patches, or gives up once there are too many patches. */
  private boolean scale(boolean single, long[] values, int from, int count, int maxPatches) {
    double power = Decimals.power(exponent);
    patches = 0;
    long integer = 0;
    for (int i = 0; i < count; i++) {
      long bits = values[from + i];
      integer = Decimals.scale(single, bits, power, integer);
      integers[i] = integer;
      long lack = bits - Decimals.unscale(single, integer, power);
      if (lack != 0) {
        if (patches == maxPatches) {
          return false;
        }
        patchIndexes[patches] = i;
        patchAmounts[patches++] = Bits.zigzag(lack);
      }
    }
    return true;
  }

  private boolean usesLastDigit(int count) {
    for (int i = 0; i < count && exponent > 0; i++) {
      if (integers[i] % 10 != 0) {
        return true;
      }
    }
    return exponent == 0;
  }

  /** Compares encodings on a sample, by the bits that each spends below the decimal point. */
  private static int chooseExponent(boolean single, long[] values, int from, int count) {
    int stride = (count / SAMPLES) | 1;
    int samples = (count + stride - 1) / stride;
    int best = NO_EXPONENT;
    double leastCost = 0;
    for (int i = from; i < from + count; i += stride) {
      int fraction = (single ? 23 : 52) - Math.getExponent(Decimals.value(single, values[i]));
      // Zero, NaN and the like lie far from any neighbour, and so cost every bit.
      leastCost += Math.abs(fraction) > 900 ? 64 : Math.min(fraction, 64);
    }
    for (int candidate = 0; candidate <= Decimals.MAX_EXPONENT; candidate++) {
      double digitsCost = samples * candidate * BITS_PER_DIGIT;
      if (digitsCost >= leastCost) {
        break;
      }
      double power = Decimals.power(candidate);
      int misses = 0;
      long amounts = 0;
      for (int i = from; i < from + count; i += stride) {
        long integer = Decimals.scale(single, values[i], power, 0);
        long lack = values[i] - Decimals.unscale(single, integer, power);
        misses += lack == 0 ? 0 : 1;
        amounts |= Bits.zigzag(lack);
      }
      double cost = digitsCost + misses * (Bits.width(count) + Bits.width(amounts));
      if (cost < leastCost) {
        leastCost = cost;
        best = candidate;
      }
    }
    return best;
  }

  private void writePatches(int count, ByteWriter out) {
    long amounts = 0;
    for (int patch = 0; patch < patches; patch++) {
      amounts |= patchAmounts[patch];
    }
    int amountBits = Bits.width(amounts);
    out.putLowBytes((patches - 1) | (amountBits << 16), NumberColumn.PATCH_HEADER_BYTES);
    BitWriter bits = new BitWriter(out);
    for (int patch = 0; patch < patches; patch++) {
      bits.put(patchIndexes[patch], Bits.width(count - 1));
      bits.put(patchAmounts[patch], amountBits);
    }
    bits.align();
  }
}
