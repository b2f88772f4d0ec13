package io.infill.engine.trust;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Random batches of every kind of change, each with the state that it must lead to. */
final class Workload {
  /** How the points come: as columns of a few series, or as rows from many devices. */
  enum Shape {
    COLUMNS,
    FLEET
  }

  /** A batch and the state after it. */
  record Step(WriteBatch batch, Model after) {}

  private static final List<String> GROUPS = List.of("root.a", "root.b");
  private static final List<String> NAMES = List.of("x", "y", "z");
  private static final List<DataType> TYPES =
      List.of(DataType.INT64, DataType.DOUBLE, DataType.TEXT);

  private final Random random;
  private final Shape shape;
  private final Fleet fleet;
  private long head = 10;

  Workload(Random random, Shape shape) {
    this.random = random;
    this.shape = shape;
    this.fleet = new Fleet(random, GROUPS);
  }

  Step next(Database database, Model before) {
    Step step = new Step(WriteBatch.create(), before.copy());
    String group = pick(GROUPS);
    if (shape == Shape.FLEET) {
      List<String> paths = before.series(group + ".");
      if (!paths.isEmpty() && !fleet.deleteFromMany(step, database, pick(paths), head)) {
        change(step, group, database.series(pick(paths)));
      }
      head = fleet.report(step, head);
    } else {
      String path = group + "." + pick(NAMES);
      if (before.type(path).isPresent()) {
        change(step, group, database.series(path));
      }
      for (int left = random.nextInt(4); left > 0; left--) {
        insert(step, pick(GROUPS));
      }
    }
    // Last, so that a batch which is cut short is not taken for any whole one.
    String mark = Integer.toString(random.nextInt());
    step.batch.putMetadata("mark", mark);
    step.after.putMetadata("mark", mark);
    return step;
  }

  private void change(Step step, String group, Series series) {
    int choice = random.nextInt(24);
    if (choice < 7) {
      long from = random.nextLong(head);
      long to = from + random.nextLong(head / 3);
      step.batch.delete(List.of(series), from, to);
      step.after.delete(series.path(), from, to);
    } else if (choice < 10) {
      long ttl = 1 + random.nextLong(head);
      step.batch.setTtl(group, ttl);
      step.after.putGroup(group, ttl);
    } else if (choice == 10) {
      step.batch.unsetTtl(group);
      step.after.putGroup(group, 0);
    } else if (choice < 13) {
      step.batch.alterSeries(series, Map.of("unit", "u" + head), List.of());
      step.after.putProperty(series.path(), "unit", "u" + head);
    } else if (choice < 15) {
      step.batch.dropSeries(series);
      step.after.drop(series.path());
    } else if (choice == 15) {
      step.batch.dropStorageGroup(group);
      step.after.drop(group);
    }
  }

  private void insert(Step step, String group) {
    boolean late = random.nextInt(3) == 0;
    long[] times = new long[1 + random.nextInt(10)];
    for (int row = 0; row < times.length; row++) {
      head += late ? 0 : 1 + random.nextInt(2);
      times[row] = late ? random.nextLong(head) : head;
    }
    step.after.putGroup(group, Math.max(0, step.after.ttl(group)));
    WriteBatch.Columns columns = step.batch.columns(group, times);
    for (String name : NAMES.subList(random.nextInt(NAMES.size()), NAMES.size())) {
      String path = group + "." + name;
      DataType type = step.after.type(path).orElseGet(() -> pick(TYPES));
      step.after.putSeries(path, type);
      long[] values = random.longs(times.length, 0, 100_000).toArray();
      String[] texts = Arrays.stream(values).mapToObj(Long::toString).toArray(String[]::new);
      if (type.isBytes()) {
        columns.add(name, texts);
      } else {
        columns.addBits(name, type, values, null);
      }
      for (int row = 0; row < times.length; row++) {
        step.after.putPoint(path, times[row], texts[row]);
      }
    }
  }

  /** Returns a time from which a TTL reaches back into the data. */
  long now() {
    return head;
  }

  /** Returns a state less what has expired by {@link #now}. */
  Model expire(Model before) {
    Model after = before.copy();
    for (String group : GROUPS) {
      long ttl = before.ttl(group);
      if (ttl > 0) {
        before.series(group + ".").forEach(path -> after.delete(path, 0, head - ttl - 1));
      }
    }
    return after;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
