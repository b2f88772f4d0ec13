package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FormatException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ByteReaderTest {
  @Test
  void readsWhatWasWritten() {
    long[] numbers = {0, 127, 128, -1, Long.MIN_VALUE, Long.MAX_VALUE};
    ByteWriter out = new ByteWriter();
    out.putByte(200);
    out.putInt(0);
    out.putString("größe");
    out.putLongs(numbers, 1, 5);
    for (long number : numbers) {
      out.putVarint(number);
      out.putSignedVarint(number);
      out.putLong(number);
    }
    out.putBytes(new byte[] {1, 2, 3}, 1, 2);
    out.setInt(1, -7);

    ByteReader in = new ByteReader("log", out.array(), 0, out.size());
    assertThat(in.getByte()).isEqualTo(200);
    assertThat(in.getInt()).isEqualTo(-7);
    assertThat(in.getString()).isEqualTo("größe");
    assertThat(in.getLongs(5)).isEqualTo(Arrays.copyOfRange(numbers, 1, 6));
    for (long number : numbers) {
      assertThat(List.of(in.getVarint(), in.getSignedVarint(), in.getLong())).containsOnly(number);
    }
    assertThat(in.getBytes(2)).containsExactly(2, 3);
    assertThat(in.remaining()).isZero();
  }

  @Test
  void refusesFieldsThatDoNotFit() {
    byte[] ones = new byte[20];
    Arrays.fill(ones, (byte) -1);
    byte[] huge = {-1, -1, -1, -1, 0x7F};
    assertRefused(ones, ByteReader::getVarint);
    assertRefused(ones, in -> in.getLongs(1 << 29));
    assertRefused(ones, in -> in.getBytes(-1));
    assertRefused(huge, ByteReader::getIndex);
    assertRefused(huge, ByteReader::getLong);
    assertRefused(new byte[] {2, 0}, ByteReader::getSize);
  }

  private static void assertRefused(byte[] bytes, Consumer<ByteReader> read) {
    assertThatThrownBy(() -> read.accept(new ByteReader("log", bytes, 0, bytes.length)))
        .isInstanceOf(FormatException.class)
        .hasMessageStartingWith("log is corrupt");
  }
}
