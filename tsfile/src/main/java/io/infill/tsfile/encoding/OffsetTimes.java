package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Neighbours;

/**
 * A page's times as unsigned offsets from its first, in a unit that divides them all, packed as a
 * {@link Packed#LINE}. The methods are those of {@link EvenTimes}.
 */
final class OffsetTimes {
  private OffsetTimes() {}

  static void writeUnit(long unit, ByteWriter out) {
    int length = Bits.toBytes(Bits.width(unit));
    out.putByte(length);
    out.putLowBytes(unit, length);
  }

  static int locate(byte[] bytes, int at, int count, long first, long time, Neighbours out) {
    long unit = unit(bytes, at);
    long key = unit == 1 ? time - first : Long.divideUnsigned(time - first, unit);
    int index = Packed.floor(bytes, line(bytes, at), count, key, out);
    out.previousTime = first + unit * out.previousTime;
    out.nextTime = first + unit * out.nextTime;
    return index;
  }

  static long offset(byte[] bytes, int at, int count, int index) {
    return unit(bytes, at) * Packed.get(bytes, line(bytes, at), count, index);
  }

  static void decode(byte[] bytes, int at, int count, long first, long[] into) {
    long unit = unit(bytes, at);
    Packed.decode(bytes, line(bytes, at), count, into);
    for (int i = 0; i < count; i++) {
      into[i] = first + unit * into[i];
    }
  }

  static String describe(byte[] bytes, int at) {
    return "offsets(unit " + unit(bytes, at) + ")";
  }

  private static long unit(byte[] bytes, int at) {
    return Bits.get(bytes, (at + 1) * 8, bytes[at] * 8);
  }

  private static int line(byte[] bytes, int at) {
    return at + 1 + bytes[at];
  }
}
