package io.infill.sql.oracle;

import io.infill.sql.SqlSession;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One random history, written to the devices root.p.*, to the table t and to a sorted map. It has
 * late rows, overwrites, deletions, a device that dies early and one that starts late.
 */
final class Fleet {
  static final int TIMES = 1_200;
  static final List<String> DEVICES = IntStream.range(10, 22).mapToObj(i -> "d" + i).toList();
  private static final int ROUNDS = 6;

  /** The DOUBLE v is a quarter, so that sums are exact in any order. Either may be null. */
  record Reading(Double v, Integer n) {
    Double get(String field) {
      return field.equals("v") ? v : n == null ? null : Double.valueOf(n);
    }
  }

  /** Where the rows lie at the end. */
  enum Storage {
    MEMORY,
    FILES_AND_MEMORY,
    FILES,
    COMPACTED
  }

  private final SqlSession session;
  private final Random random;
  private final NavigableMap<String, NavigableMap<Long, Reading>> model = new TreeMap<>();

  Fleet(SqlSession session, Random random, Storage storage) {
    this.session = session;
    this.random = random;
    session.execute(
        "create table t (time timestamp time, id string tag, v double field, n int32 field)");
    for (String device : DEVICES) {
      session.execute("create aligned timeseries root.p." + device + "(v double, n int32)");
      model.put(device, new TreeMap<>());
    }
    for (int round = 0; round < ROUNDS; round++) {
      if (storage != Storage.MEMORY) {
        session.execute("flush");
      }
      for (String device : DEVICES) {
        boolean dead = device.equals(DEVICES.get(1)) && round > 0;
        boolean unborn = device.equals(DEVICES.get(2)) && round < ROUNDS - 1;
        if (!dead && !unborn) {
          live(device, round * TIMES / ROUNDS, (round + 1) * TIMES / ROUNDS);
        }
      }
    }
    if (storage == Storage.FILES || storage == Storage.COMPACTED) {
      session.execute("flush");
    }
    if (storage == Storage.COMPACTED) {
      session.execute("merge");
    }
  }

  NavigableMap<Long, Reading> rows(String device) {
    return model.get(device);
  }

  private void live(String device, int from, int to) {
    int silence = from + random.nextInt(to - from);
    int length = random.nextInt(90);
    int step = 1 + random.nextInt(3);
    write(
        device,
        IntStream.range(from, to)
            .filter(time -> time % step == 0 && (time < silence || time > silence + length)));
    if (random.nextInt(3) == 0) {
      long start = random.nextInt(to);
      long end = start + 1 + random.nextInt(80);
      String range = "time >= " + start + " and time < " + end;
      session.execute("delete from root.p." + device + ".* where " + range);
      session.execute("delete from t where id = '" + device + "' and " + range);
      rows(device).subMap(start, end).clear();
    }
    if (random.nextBoolean()) {
      int start = random.nextInt(to);
      write(device, random.ints(12, start, Math.min(to, start + 60)).distinct());
    }
  }

  private void write(String device, IntStream times) {
    List<String> onPath = new ArrayList<>();
    List<String> inTable = new ArrayList<>();
    for (long time : times.toArray()) {
      int lacks = random.nextInt(8);
      Double v =
          lacks == 0
              ? null
              : Double.valueOf(Math.floorDiv(time, 60) + random.nextInt(40) / 4.0 - 15);
      Integer n = lacks == 1 ? null : Integer.valueOf(random.nextInt(19) - 9);
      onPath.add("(" + time + ", " + v + ", " + n + ")");
      inTable.add("(" + time + ", '" + device + "', " + v + ", " + n + ")");
      rows(device)
          .merge(
              time,
              new Reading(v, n),
              (old, given) -> new Reading(v == null ? old.v() : v, n == null ? old.n() : n));
    }
    session.execute(
        "insert into root.p." + device + "(time, v, n) values " + String.join(", ", onPath));
    session.execute("insert into t values " + String.join(", ", inTable));
  }
}
