package io.infill.tsfile.write;

import io.infill.tsfile.value.Bundle;
import java.util.Arrays;

/**
 * Finds the time columns of a page. Lanes that have mostly the same times share the union of them,
 * and each marks the rows that it has. A lane with times of its own keeps them to itself.
 */
final class SharedTimes {
  /** A lane with under one in so many of the rows is smaller with a time column of its own. */
  private static final int SPARSEST = 4;

  /** One time column: the times in [from, from + count). */
  static final class Column {
    long[] times = {};
    int from;
    int count;
    private long[] own = {};
  }

  private final int capacity;
  private final Column[] columns = new Column[Bundle.LANES];
  private final int[] columnOfLane = new int[Bundle.LANES];
  private long[] spare = {};
  private int size;

  SharedTimes(int capacity) {
    this.capacity = capacity;
    Arrays.setAll(columns, unused -> new Column());
  }

  int size() {
    return size;
  }

  Column column(int index) {
    return columns[index];
  }

  int columnOf(int lane) {
    return columnOfLane[lane];
  }

  void find(WriteLane[] lanes, int mask) {
    int densest = Bundle.first(mask);
    for (int left = mask; left != 0; left &= left - 1) {
      densest =
          lanes[Bundle.first(left)].count() > lanes[densest].count() ? Bundle.first(left) : densest;
    }
    size = 0;
    columnOfLane[densest] = place(lanes[densest]);
    for (int left = mask & ~(1 << densest); left != 0; left &= left - 1) {
      WriteLane lane = lanes[Bundle.first(left)];
      columnOfLane[Bundle.first(left)] = lane.hasSameTimes(lanes[densest]) ? 0 : place(lane);
    }
  }

  private int place(WriteLane lane) {
    for (int index = 0; index < size; index++) {
      if (join(columns[index], lane)) {
        return index;
      }
    }
    columns[size].times = lane.times;
    columns[size].from = lane.from;
    columns[size].count = lane.count();
    return size++;
  }

  /** Adds a lane's times to a column, unless too many of them are new to it. */
  private boolean join(Column column, WriteLane lane) {
    long[] times = column.times;
    int end = column.from + column.count;
    if (Arrays.equals(times, column.from, end, lane.times, lane.from, lane.to)) {
      return true;
    }
    if (lane.count() * SPARSEST < column.count) {
      return false;
    }
    spare = spare.length == 0 ? new long[capacity] : spare;
    long[] union = spare;
    int room = Math.min(lane.count() / 2, capacity - column.count);
    int count = 0;
    int at = column.from;
    for (int i = lane.from; i < lane.to; i++) {
      while (at < end && times[at] < lane.times[i]) {
        union[count++] = times[at++];
      }
      if (at == end || times[at] != lane.times[i]) {
        if (--room < 0) {
          return false;
        }
        union[count++] = lane.times[i];
      }
    }
    System.arraycopy(times, at, union, count, end - at);
    spare = column.own;
    column.own = union;
    column.times = union;
    column.from = 0;
    column.count = count + end - at;
    return true;
  }
}
