package io.infill.tsfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The model of a series, as plain arrays, and generators of awkward ones. */
final class Series {
  private static final long[] EDGES = {
    Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, 1, Long.MAX_VALUE - 1, Long.MAX_VALUE
  };
  private static final double[] ODD_DOUBLES = {
    0.0,
    -0.0,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    0x1p53,
    -0x1p63,
    0.1 + 0.2,
    1e-300
  };

  final int id;
  final ValueType type;
  final long[] times;
  final long[] values;
  final byte[][] texts;

  Series(int id, ValueType type, long[] times) {
    this.id = id;
    this.type = type;
    this.times = times;
    values = new long[times.length];
    texts = new byte[times.length][];
  }

  int size() {
    return times.length;
  }

  PointBuffer points() {
    PointBuffer points = new PointBuffer();
    points.times = times;
    points.values = values;
    points.texts = texts;
    points.count = size();
    return points;
  }

  /** Another sensor of the same device: it has most of these times, and a few of its own. */
  Series sibling(Random random, int otherId, ValueType otherType) {
    int lostOdds = 1 + random.nextInt(1 << random.nextInt(12));
    long[] kept =
        Arrays.stream(times)
            .filter(time -> random.nextInt(1 + lostOdds) > 0)
            .map(time -> random.nextInt(20 * lostOdds) == 0 ? time + 1 : time)
            .sorted()
            .distinct()
            .toArray();
    return withValues(random, new Series(otherId, otherType, kept));
  }

  /** Two-decimal walks of one device that reports every ten seconds, with jitter and lost rows. */
  static List<Series> device(Random random, int bundle, int sensors, int ticks) {
    long start = 1_700_000_000_000L + random.nextInt(10_000);
    long[] times =
        LongStream.range(0, ticks)
            .filter(tick -> random.nextInt(10) > 0)
            .map(tick -> start + tick * 10_000 + random.nextInt(64))
            .toArray();
    return IntStream.range(0, sensors)
        .mapToObj(lane -> walk(random, Bundle.id(bundle, lane), times))
        .toList();
  }

  static Series random(Random random, int id, ValueType type, int count) {
    return withValues(random, new Series(id, type, randomTimes(random, count)));
  }

  private static Series withValues(Random random, Series series) {
    ValueType type = series.type;
    int variety = 1 << random.nextInt(14);
    LongSupplier source = valueSource(random, type);
    for (int i = 0; i < series.size(); i++) {
      if (type == ValueType.TEXT) {
        int word = random.nextInt(variety);
        series.texts[i] = (word + "é").repeat(word % 5).getBytes(UTF_8);
      } else {
        series.values[i] = source.getAsLong();
      }
    }
    return series;
  }

  /** A walk of two decimals, one point a second, with a tenth of its blocks of 100 missing. */
  static Series plant(Random random, int id, long timeSeed, int slots) {
    Random losses = new Random(timeSeed);
    long[] times =
        LongStream.range(0, slots / 100)
            .filter(block -> losses.nextInt(10) > 0)
            .flatMap(block -> LongStream.range(block * 100, block * 100 + 100))
            .map(slot -> 1_700_000_000_000L + slot * 1000)
            .toArray();
    return walk(random, id, times);
  }

  private static Series walk(Random random, int id, long[] times) {
    Series series = new Series(id, ValueType.DOUBLE, times);
    long cents = 2000;
    for (int i = 0; i < times.length; i++) {
      cents += random.nextInt(11) - 5;
      series.values[i] = Double.doubleToRawLongBits(cents / 100.0);
    }
    return series;
  }

  private static long[] randomTimes(Random random, int count) {
    int shape = random.nextInt(8);
    long step = 1 + (random.nextLong() >>> (12 + random.nextInt(52)));
    long time = random.nextLong() >> random.nextInt(64);
    long[] times = new long[count];
    for (int i = 0; i < count; i++) {
      time +=
          switch (shape) {
            case 0 -> step;
            case 1 -> random.nextInt(80) == 0 ? step * random.nextInt(500) + 1 : step;
            case 2 -> step + random.nextInt(100);
            case 3 -> step * (1 + random.nextInt(4));
            case 4 -> random.nextLong();
            case 5 -> random.nextLong() >>> random.nextInt(64);
            case 6 -> random.nextInt(9) == 0 ? 2 * step : step;
            default -> random.nextInt(100) == 0 ? step * 1000 : step + random.nextInt(3);
          };
      times[i] = shape == 6 ? time + (random.nextLong() >>> 1) % (1 + step / 20) : time;
    }
    for (int i = random.nextInt(4) == 0 ? Math.min(count, 4) : 0; i > 0; i--) {
      times[i - 1] = EDGES[random.nextInt(EDGES.length)];
    }
    return Arrays.stream(times).sorted().distinct().toArray();
  }

  private static LongSupplier valueSource(Random random, ValueType type) {
    LongSupplier integers = integerSource(random);
    return switch (type) {
      case BOOLEAN -> () -> integers.getAsLong() & 1;
      case INT32 -> () -> (int) integers.getAsLong();
      case INT64, TEXT -> integers;
      case FLOAT, DOUBLE -> floatingSource(random, type == ValueType.FLOAT, integers);
    };
  }

  private static LongSupplier integerSource(Random random) {
    int shift = random.nextBoolean() ? random.nextInt(64) : 50 + random.nextInt(14);
    int shape = random.nextInt(4);
    int outlierOdds = random.nextBoolean() ? 1 << 30 : 1 << random.nextInt(9);
    long[] level = {random.nextLong() >> random.nextInt(64)};
    return () -> {
      if (random.nextInt(outlierOdds) == 0) {
        return EDGES[random.nextInt(EDGES.length)];
      }
      long noise = random.nextLong() >> shift;
      level[0] += shape == 0 ? noise : shape == 1 ? Math.abs(noise) : 0;
      return shape == 2 ? level[0] + noise : level[0];
    };
  }

  private static LongSupplier floatingSource(Random random, boolean single, LongSupplier integers) {
    int shape = random.nextInt(5);
    double power = Math.pow(10, random.nextInt(10));
    int oddOdds = random.nextBoolean() ? 1 << 30 : 1 << random.nextInt(9);
    return () -> {
      if (shape == 0) {
        return single ? (int) integers.getAsLong() : integers.getAsLong();
      }
      double value = shape == 1 ? random.nextGaussian() : integers.getAsLong() % 100_000 / power;
      if (random.nextInt(oddOdds) == 0) {
        value = shape == 2 ? Math.nextUp(value) : ODD_DOUBLES[random.nextInt(ODD_DOUBLES.length)];
      }
      return single ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value);
    };
  }
}
