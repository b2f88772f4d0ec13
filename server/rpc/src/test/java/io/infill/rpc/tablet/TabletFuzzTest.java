package io.infill.rpc.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.fill.table.Tablet;
import io.infill.rpc.idl.TabletRequest;
import io.infill.service.write.TimeGuard;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any bytes must give a whole tablet or an {@link InfillException}. The build replays the seeds and
 * what the fuzzer once found; JAZZER_FUZZ=1 searches for more.
 *
 * <p>An input is: rows, compressor (-1 for a plain tablet), the length of the times, the number of
 * columns, the times' encoding, a type and an encoding for each column, the times, the values.
 */
class TabletFuzzTest {
  static Stream<byte[]> seeds() {
    return Stream.of(
            // Plain: one INT32 and one TEXT, which is null.
            "01ff080200 0100 0500 0000000000000007 00000009 0000000161 00 0101",
            // TS_2DIFF times 7, 9, 12, and RLE booleans in a run.
            "0300190104 0002 00000002 00000001 0000000000000002 0000000000000007 40 03010601",
            // The same times, and a GORILLA float that repeats.
            "0300190104 0308 00000002 00000001 0000000000000002 0000000000000007 40 3f800000 00",
            // LZ4 blocks of literals.
            "01070d0100 0000 80 0000000000000007 00000008 10 01 00000001")
        .map(hex -> HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void decodesOrRefuses(byte[] input) {
    try {
      PackedRecord record =
          new PackedRecord("root.a.b", 0, List.of("a", "b", "c"), ByteBuffer.wrap(input));
      assertThat(record.split(new InfillException(InfillException.Kind.TYPE_MISMATCH, "")).size())
          .isIn(0, 3);
      record.addTo(WriteBatch.create(), new TimeGuard(TimePrecision.MILLISECONDS, false));
    } catch (InfillException refused) {
      assertThat(refused.getMessage()).isNotBlank();
    }
    if (input.length < 5 || input.length < 5 + 2 * (input[3] & 7) + (input[2] & 0xff)) {
      return;
    }
    TabletRequest request = request(input);
    try {
      Tablet tablet = decode(request);
      assertThat(tablet.size()).isEqualTo(request.rows);
      assertThat(tablet.columns()).hasSize(request.rows == 0 ? 0 : request.measurements.size());
      // This reads every cell.
      tablet.addTo(WriteBatch.create(), name -> name);
    } catch (InfillException refused) {
      assertThat(refused.getMessage()).isNotBlank();
    }
  }

  @Test
  void theSeedsAreWholeTablets() {
    assertThat(seeds().map(seed -> decode(request(seed)).rows().times()))
        .containsExactly(
            new long[] {7}, new long[] {7, 9, 12}, new long[] {7, 9, 12}, new long[] {7});
  }

  @Test
  void damagedSeedsDecodeOrAreRefused() {
    Random random = new Random(1);
    for (byte[] seed : seeds().toList()) {
      for (int round = 0; round < 5000; round++) {
        byte[] damaged = seed.clone();
        for (int n = random.nextInt(3); n >= 0; n--) {
          damaged[random.nextInt(damaged.length)] = (byte) (random.nextInt() >> random.nextInt(32));
        }
        decodesOrRefuses(damaged);
      }
    }
  }

  private static Tablet decode(TabletRequest request) {
    return new TabletDecoder(1 << 20, bytes -> {}).decode(request);
  }

  private static TabletRequest request(byte[] input) {
    ByteBuffer in = ByteBuffer.wrap(input);
    TabletRequest request = new TabletRequest().setRows(in.get()).setCompressor(in.get());
    int timesLength = in.get() & 0xff;
    int columns = in.get() & 7;
    request.setEncoded(request.compressor != -1).setTypes(new ArrayList<>());
    request.setMeasurements(Collections.nCopies(columns, "s")).addToEncodings(in.get());
    for (int c = 0; c < columns; c++) {
      request.addToTypes(in.get());
      request.addToEncodings(in.get());
    }
    request.setTimes(in.slice(in.position(), timesLength));
    return request.setValues(in.position(in.position() + timesLength));
  }
}
