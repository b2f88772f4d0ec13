package io.infill.tsfile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.infill.tsfile.value.Decimals;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  @Test
  void unscalingInBulkRoundsAsDivisionDoes() {
    Random random = new Random(1);
    for (int exponent = 0; exponent <= Decimals.MAX_EXPONENT; exponent++) {
      double power = Decimals.power(exponent);
      for (int bits = 1; bits <= 53; bits++) {
        boolean single = random.nextInt(4) == 0;
        long[] values = random.longs(2_000, -1L << bits, 1L << bits).toArray();
        long[] divided =
            Arrays.stream(values).map(v -> Decimals.unscale(single, v, power)).toArray();
        Decimals.unscaleAll(single, values, values.length, exponent);
        assertArrayEquals(divided, values);
      }
    }
  }
}
