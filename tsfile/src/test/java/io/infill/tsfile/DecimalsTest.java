package io.infill.tsfile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  @Test
  void unscalingInBulkRoundsAsDivisionDoes() {
    Random random = new Random(1);
    for (int exponent = 0; exponent <= Decimals.MAX_EXPONENT; exponent++) {
      double power = Decimals.power(exponent);
      long[] values = random.longs(50_000).map(v -> v >> (30 + random.nextInt(34))).toArray();
      long[] divided = Arrays.stream(values).map(v -> Decimals.unscale(false, v, power)).toArray();
      Decimals.unscaleAll(false, values, values.length, exponent);
      assertArrayEquals(divided, values);
    }
  }
}
