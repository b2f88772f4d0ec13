package io.infill.benchmark.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All the points of a workload and the round in which each arrives. Series {@code n} is sensor
 * {@code n % sensors} of device {@code n / sensors}.
 */
public final class Dataset {
  private final List<Rows> devices;
  private final List<int[][]> rowsByRound;
  private final long start;
  private final long end;

  Dataset(List<Rows> devices, List<int[][]> rowsByRound, long start, long end) {
    this.devices = devices;
    this.rowsByRound = rowsByRound;
    this.start = start;
    this.end = end;
  }

  public int devices() {
    return devices.size();
  }

  public int sensors() {
    return devices.get(0).sensors();
  }

  public int series() {
    return devices() * sensors();
  }

  public long points() {
    return devices.stream().mapToLong(Rows::size).sum() * sensors();
  }

  /** Returns a time at or before the first point. */
  public long start() {
    return start;
  }

  /** Returns a time after the last point. */
  public long end() {
    return end;
  }

  public long[] times(int series) {
    return devices.get(series / sensors()).times();
  }

  public double[] values(int series) {
    return devices.get(series / sensors()).values(series % sensors());
  }

  public int rounds() {
    return rowsByRound.get(0).length;
  }

  /** Returns a batch for each device that sends anything in a round, its late rows first. */
  public List<Rows> round(int round) {
    List<Rows> batches = new ArrayList<>();
    for (Rows device : devices) {
      int[] rows = rowsByRound.get(device.device())[round];
      if (rows.length > 0) {
        batches.add(device.select(rows));
      }
    }
    return batches;
  }

  /** Returns the batches of every round, in the order in which they arrive. */
  public List<Rows> batches() {
    return IntStream.range(0, rounds()).mapToObj(this::round).flatMap(List::stream).toList();
  }
}
