package io.infill.benchmark.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The generated workload: sensors that walk at random, with outages and late data.
 *
 * @param rounds how many rounds of writes there are
 * @param blockSlots how many one-second slots are lost or late together; a round has ten blocks
 * @param jittered whether times are irregular, values have full precision and rows are late singly
 */
public record Plant(int rounds, int blockSlots, boolean jittered) {
  /** 200,000 slots, which make about 18 million points. */
  public static final Plant STANDARD = new Plant(200, 100, false);

  static final long START = 1_704_067_200_000L;
  static final int SLOT = 1_000;

  private static final int DEVICES = 20;
  private static final int SENSORS = 5;
  private static final int BLOCKS_PER_ROUND = 10;
  private static final double LOST = 0.10;
  private static final double LATE = 0.05;
  private static final double MAX_STEP = 0.05;
  private static final long SEED = 1;
  private static final int NEVER = -1;

  public Plant withJitter() {
    return new Plant(rounds, blockSlots, true);
  }

  /** Returns a plant that runs longer or shorter by a factor. */
  public Plant scaled(double factor) {
    return new Plant((int) Math.max(2, Math.round(rounds * factor)), blockSlots, jittered);
  }

  /** Returns as many slots, with rounds and blocks a tenth of the size. */
  public Plant inTenTimesTheRounds() {
    return new Plant(rounds * 10, blockSlots / 10, jittered);
  }

  /** Returns the same points on every call. */
  public Dataset generate() {
    SplittableRandom random = new SplittableRandom(SEED);
    List<Rows> devices = new ArrayList<>();
    List<int[][]> rowsByRound = new ArrayList<>();
    for (int device = 0; device < DEVICES; device++) {
      int[] arrivals = arrivals(random);
      int[][] byRound = groupByRound(arrivals);
      int rows = Arrays.stream(byRound).mapToInt(round -> round.length).sum();
      double[][] values = new double[SENSORS][];
      Arrays.setAll(values, sensor -> walk(arrivals, rows, random));
      devices.add(new Rows(device, times(arrivals, rows, random), values));
      rowsByRound.add(byRound);
    }
    return new Dataset(devices, rowsByRound, START, START + (long) slots() * SLOT);
  }

  private int slots() {
    return rounds * BLOCKS_PER_ROUND * blockSlots;
  }

  /** Returns the round in which each slot arrives. */
  private int[] arrivals(SplittableRandom random) {
    int[] arrivals = new int[slots()];
    for (int block = 0; block < rounds * BLOCKS_PER_ROUND; block++) {
      int due = block / BLOCKS_PER_ROUND;
      double fate = random.nextDouble();
      int round = fate < LOST ? NEVER : fate < LOST + LATE && !jittered ? later(due, random) : due;
      for (int slot = block * blockSlots; slot < (block + 1) * blockSlots; slot++) {
        boolean lateAlone = jittered && round != NEVER && random.nextDouble() < LATE;
        arrivals[slot] = lateAlone ? later(due, random) : round;
      }
    }
    return arrivals;
  }

  /** The last round has no later one, so nothing in it is late. */
  private int later(int round, SplittableRandom random) {
    return round + 1 < rounds ? random.nextInt(round + 1, rounds) : round;
  }

  private int[][] groupByRound(int[] arrivals) {
    int[] counts = new int[rounds];
    for (int round : arrivals) {
      if (round != NEVER) {
        counts[round]++;
      }
    }
    int[][] rows = new int[rounds][];
    Arrays.setAll(rows, round -> new int[counts[round]]);
    int row = 0;
    for (int round : arrivals) {
      if (round != NEVER) {
        rows[round][rows[round].length - counts[round]--] = row++;
      }
    }
    return rows;
  }

  private long[] times(int[] arrivals, int rows, SplittableRandom random) {
    long[] times = new long[rows];
    int row = 0;
    for (int slot = 0; slot < arrivals.length; slot++) {
      if (arrivals[slot] != NEVER) {
        times[row++] = START + (long) slot * SLOT + (jittered ? random.nextInt(SLOT) : 0);
      }
    }
    return times;
  }

  /** The walk goes on during an outage. */
  private double[] walk(int[] arrivals, int rows, SplittableRandom random) {
    double[] values = new double[rows];
    double value = 20;
    int row = 0;
    for (int round : arrivals) {
      if (round != NEVER) {
        values[row++] = value;
      }
      value += random.nextDouble(-MAX_STEP, MAX_STEP);
      if (!jittered) {
        value = Math.round(value * 100) / 100.0;
      }
    }
    return values;
  }
}
