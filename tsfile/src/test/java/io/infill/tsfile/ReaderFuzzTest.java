package io.infill.tsfile;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Only a clear error may come out of a reader, within the tests' small heap. A plain run replays
 * the seeds. To fuzz: {@code JAZZER_FUZZ=1 mvn -pl tsfile test -Dtest=ReaderFuzzTest}.
 */
class ReaderFuzzTest {
  private static final int EDIT_BYTES = 3;
  private static final List<Specimen> specimens = new ArrayList<>();

  @BeforeAll
  static void writeSpecimens() throws IOException {
    for (int seed = 0; seed < 16; seed++) {
      specimens.add(Specimen.random(seed));
    }
    specimens.add(Specimen.ofVersion1());
  }

  static Stream<Arguments> seeds() {
    Random random = new Random(1);
    return Stream.generate(
            () -> {
              byte[] input = new byte[1 + EDIT_BYTES * random.nextInt(6)];
              random.nextBytes(input);
              return Arguments.of((Object) input);
            })
        .limit(64);
  }

  /** The input is read as a file, and then as a choice of specimen and edits to its bytes. */
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void onlyClearErrorsComeOut(byte[] input) throws IOException {
    if (input == null || input.length == 0) {
      return;
    }
    Specimen.readAll(input);
    Specimen specimen = specimens.get(Math.floorMod(input[0], specimens.size()));
    byte[] bytes = specimen.bytes();
    for (int i = 1; i + EDIT_BYTES <= input.length; i += EDIT_BYTES) {
      bytes[((input[i] & 0xFF) << 8 | (input[i + 1] & 0xFF)) % bytes.length] = input[i + 2];
    }
    Specimen.readAll(specimen.reseal(bytes));
  }
}
