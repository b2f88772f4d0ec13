package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.infill.tsfile.file.Framing;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.io.FormatException.Reason;
import io.infill.tsfile.tile.TileFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DamageTest {
  @Test
  void everyFlippedBitIsNoticed() throws IOException {
    Specimen specimen = Specimen.random(1);
    assertThat(Specimen.readAll(specimen.bytes())).isZero();
    for (int bit = 0; bit < specimen.bytes().length * 8; bit++) {
      assertEquals(Reason.CORRUPT, refusal(flip(specimen, bit)).reason(), "bit " + bit);
    }
  }

  @Test
  void everyCutOrZeroedTailIsNoticed() throws IOException {
    byte[] whole = Specimen.random(2).bytes();
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertEquals(Reason.CORRUPT, refusal(cut).reason());
      byte[] zeroed = Arrays.copyOf(cut, whole.length);
      if (!Arrays.equals(zeroed, whole)) {
        assertEquals(Reason.CORRUPT, refusal(zeroed).reason());
      }
    }
  }

  @Test
  void damageBehindRightChecksumsGivesOnlyClearErrors() throws IOException {
    for (int seed = 0; seed < 3; seed++) {
      Specimen specimen = Specimen.random(seed);
      int length = specimen.bytes().length;
      int refused = 0;
      for (int at = 0; at < length; at++) {
        refused += Math.min(1, Specimen.readAll(specimen.reseal(flip(specimen, at * 8 + at % 8))));
      }
      // Checksums are made right again, and nothing but a checksum can vouch for a text.
      assertThat(refused).isBetween(length / 2, length - 20);
    }
  }

  @Test
  void otherVersionsAreRefusedAsSuch() throws IOException {
    assertThat(refusal(withVersion(3)).reason()).isEqualTo(Reason.TOO_NEW);
    assertThat(refusal(withVersion(0)).reason()).isEqualTo(Reason.TOO_OLD);
  }

  @Test
  void aBlockInTheWrongPlaceIsNoticed() throws IOException {
    List<Series> twins =
        IntStream.range(0, 2)
            .mapToObj(bundle -> Series.device(new Random(1), bundle, 10, 500))
            .flatMap(List::stream)
            .toList();
    MemoryFile file = MemoryFile.of(twins, 1024, false);
    byte[] bytes = file.bytes();
    int length = file.open().readTileIndex().storedBytes(0);
    assertThat(file.open().readTileIndex().storedBytes(1)).isEqualTo(length);
    System.arraycopy(
        bytes, Framing.SIGNATURE_BYTES, bytes, Framing.SIGNATURE_BYTES + length, length);
    assertThat(refusal(bytes)).hasMessageContaining("checksum");
  }

  @Test
  void aFileThatShrinksWhileOpenIsCorrupt() throws IOException {
    MemoryFile file = MemoryFile.of(Specimen.random(1).bytes());
    TileFile reader = file.open();
    file.truncate(20);
    assertThatThrownBy(reader::readTileIndex).isInstanceOf(FormatException.class);
  }

  @Test
  void theFingerprintFollowsTheContent() throws IOException {
    Series series = Series.plant(new Random(1), 0, 1, 1000);
    int before = fingerprint(series);
    assertThat(fingerprint(series)).isEqualTo(before);
    series.values[400] = series.values[0];
    assertThat(fingerprint(series)).isNotEqualTo(before);
  }

  private static int fingerprint(Series series) throws IOException {
    return TsFiles.open(MemoryFile.of(List.of(series), 1024, false)).fingerprint();
  }

  private static byte[] withVersion(int version) throws IOException {
    byte[] bytes = Specimen.random(1).bytes();
    bytes[6] = (byte) version;
    bytes[bytes.length - 2] = (byte) version;
    return bytes;
  }

  private static byte[] flip(Specimen specimen, int bit) {
    byte[] bytes = specimen.bytes();
    bytes[bit / 8] ^= (byte) (1 << (bit % 8));
    return bytes;
  }

  private static FormatException refusal(byte[] bytes) {
    FormatException error =
        assertThrows(FormatException.class, () -> TsFiles.open(MemoryFile.of(bytes)).verify());
    assertThat(error.getMessage()).contains(MemoryFile.NAME);
    return error;
  }
}
