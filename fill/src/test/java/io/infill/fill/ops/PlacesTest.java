package io.infill.fill.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PlacesTest {
  private static final long[] STEPS = {1, 2, 7, 1_000, 1_000_000_007, 1L << 55, 1L << 62};

  @Test
  void agreesWithCountingOnRegularGappyAndExtremeTimes() {
    for (int seed = 0; seed < 3_000; seed++) {
      Random random = new Random(seed * 7919L);
      long origin = random.nextBoolean() ? 0 : random.nextLong();
      long step = STEPS[random.nextInt(STEPS.length)];
      Known known = new Known(List.of(DataType.INT64), false, random.nextBoolean());
      long[] entries = times(random, origin, step, known.flip);
      long[] rows = times(random, origin, Math.max(1, step / random.nextInt(1, 4)), known.flip);
      known.add(entries, entries, new byte[0][], 0, random.nextInt(entries.length + 1));

      int[] expected =
          Arrays.stream(rows)
              .mapToInt(row -> known.firstPast(known.keys, 0, known.size, row))
              .toArray();
      int from = random.nextInt(rows.length);
      int[] found = Arrays.copyOf(Arrays.copyOf(expected, from), rows.length);
      Places.find(known, expected[from], rows, from, rows.length, found);
      assertArrayEquals(expected, found, "seed " + seed);
    }
  }

  /** Large steps wrap around, and so reach both ends of the range of times. */
  private static long[] times(Random random, long origin, long step, long flip) {
    double disorder = Math.pow(random.nextDouble(), 4);
    return LongStream.iterate(
            origin,
            time -> time + (random.nextDouble() < disorder ? random.nextLong(step) * 9 + 1 : step))
        .limit(random.nextInt(1, 300))
        .map(time -> time ^ flip)
        .sorted()
        .distinct()
        .map(key -> key ^ flip)
        .toArray();
  }
}
