package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.value.Decimals;
import io.infill.tsfile.value.ValueBits;

/**
 * Reads a {@link ValueColumn} of numbers in place. Patched decimals start with a table of the
 * values that are not exact: each one's index, and what its bits lack.
 */
final class NumberColumn {
  static final int PATCH_HEADER_BYTES = 3;

  private NumberColumn() {}

  static long get(byte[] bytes, long column, boolean single, int index) {
    long integer = Packed.get(bytes, integers(bytes, column), ValueColumn.count(column), index);
    int encoding = ValueColumn.encoding(column);
    if (encoding < ValueColumn.DECIMALS) {
      return encoding == ValueColumn.INTEGERS ? integer : ValueBits.ordered(single, integer);
    }
    long bits = Decimals.unscale(single, integer, Decimals.power(ValueColumn.exponent(column)));
    return encoding == ValueColumn.DECIMALS ? bits : bits + patchFor(bytes, column, index);
  }

  static void decode(byte[] bytes, long column, boolean single, long[] into) {
    int count = ValueColumn.count(column);
    int encoding = ValueColumn.encoding(column);
    Packed.decode(bytes, integers(bytes, column), count, into);
    if (encoding == ValueColumn.ORDERED_BITS) {
      for (int i = 0; i < count; i++) {
        into[i] = ValueBits.ordered(single, into[i]);
      }
    } else if (encoding != ValueColumn.INTEGERS) {
      Decimals.unscaleAll(single, into, count, ValueColumn.exponent(column));
    }
    if (encoding == ValueColumn.PATCHED_DECIMALS) {
      int at = ValueColumn.start(column);
      for (int patch = 0; patch < patches(bytes, at); patch++) {
        into[patchIndex(bytes, at, count, patch)] += patchAmount(bytes, at, count, patch);
      }
    }
  }

  static String describe(byte[] bytes, long column) {
    String packing = Packed.describe(bytes, integers(bytes, column));
    String decimals = "decimals(" + ValueColumn.exponent(column) + " places, " + packing;
    return switch (ValueColumn.encoding(column)) {
      case ValueColumn.INTEGERS -> "integers(" + packing + ")";
      case ValueColumn.ORDERED_BITS -> "bits(" + packing + ")";
      case ValueColumn.DECIMALS -> decimals + ")";
      default -> decimals + ", " + patches(bytes, ValueColumn.start(column)) + " patches)";
    };
  }

  private static int integers(byte[] bytes, long column) {
    int at = ValueColumn.start(column);
    return ValueColumn.encoding(column) == ValueColumn.PATCHED_DECIMALS
        ? Bits.toBytes(patchBit(bytes, at, ValueColumn.count(column), patches(bytes, at)))
        : at;
  }

  private static long patchFor(byte[] bytes, long column, int index) {
    int at = ValueColumn.start(column);
    int count = ValueColumn.count(column);
    int patch = 0;
    for (int candidates = patches(bytes, at); candidates > 1; ) {
      int half = candidates >>> 1;
      patch += half & ~((index - patchIndex(bytes, at, count, patch + half)) >> 31);
      candidates -= half;
    }
    return patchIndex(bytes, at, count, patch) == index ? patchAmount(bytes, at, count, patch) : 0;
  }

  private static int patches(byte[] bytes, int at) {
    return (Bits.getInt(bytes, at) & 0xFFFF) + 1;
  }

  private static int amountBits(byte[] bytes, int at) {
    return bytes[at + 2] & 0xFF;
  }

  private static int patchBit(byte[] bytes, int at, int count, int patch) {
    return (at + PATCH_HEADER_BYTES) * 8 + patch * (Bits.width(count - 1) + amountBits(bytes, at));
  }

  private static int patchIndex(byte[] bytes, int at, int count, int patch) {
    return (int) Bits.getNarrow(bytes, patchBit(bytes, at, count, patch), Bits.width(count - 1));
  }

  private static long patchAmount(byte[] bytes, int at, int count, int patch) {
    int bit = patchBit(bytes, at, count, patch) + Bits.width(count - 1);
    return Bits.unzigzag(Bits.get(bytes, bit, amountBits(bytes, at)));
  }
}
