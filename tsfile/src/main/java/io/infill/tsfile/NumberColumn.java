package io.infill.tsfile;

/**
 * Reads a page's numbers in place, given where the page starts and its header. Patched decimals
 * start with a table of the values that are not exact: each one's index, and what its bits lack.
 */
final class NumberColumn {
  static final int PATCH_HEADER_BYTES = 3;

  private NumberColumn() {}

  static long get(byte[] bytes, int page, long header, boolean single, int index) {
    long integer = Packed.get(bytes, integers(bytes, page, header), Page.count(header), index);
    int encoding = Page.valueEncoding(header);
    if (encoding < Page.DECIMALS) {
      return encoding == Page.INTEGERS ? integer : Values.ordered(single, integer);
    }
    long bits = Decimals.unscale(single, integer, Decimals.power(Page.exponent(header)));
    return encoding == Page.DECIMALS ? bits : bits + patchFor(bytes, page, header, index);
  }

  static void decode(byte[] bytes, int page, long header, boolean single, long[] into) {
    int count = Page.count(header);
    int encoding = Page.valueEncoding(header);
    Packed.decode(bytes, integers(bytes, page, header), count, into);
    if (encoding == Page.ORDERED_BITS) {
      for (int i = 0; i < count; i++) {
        into[i] = Values.ordered(single, into[i]);
      }
    } else if (encoding != Page.INTEGERS) {
      Decimals.unscaleAll(single, into, count, Page.exponent(header));
    }
    if (encoding == Page.PATCHED_DECIMALS) {
      int at = page + Page.valuesAt(header);
      for (int patch = 0; patch < patches(bytes, at); patch++) {
        into[patchIndex(bytes, at, count, patch)] += patchAmount(bytes, at, count, patch);
      }
    }
  }

  static String describe(byte[] bytes, int page, long header) {
    String packing = Packed.describe(bytes, integers(bytes, page, header));
    String decimals = "decimals(" + Page.exponent(header) + " places, " + packing;
    return switch (Page.valueEncoding(header)) {
      case Page.INTEGERS -> "integers(" + packing + ")";
      case Page.ORDERED_BITS -> "bits(" + packing + ")";
      case Page.DECIMALS -> decimals + ")";
      default -> decimals + ", " + patches(bytes, page + Page.valuesAt(header)) + " patches)";
    };
  }

  private static int integers(byte[] bytes, int page, long header) {
    int at = page + Page.valuesAt(header);
    return Page.valueEncoding(header) == Page.PATCHED_DECIMALS
        ? Bits.toBytes(patchBit(bytes, at, Page.count(header), patches(bytes, at)))
        : at;
  }

  private static long patchFor(byte[] bytes, int page, long header, int index) {
    int at = page + Page.valuesAt(header);
    int count = Page.count(header);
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
