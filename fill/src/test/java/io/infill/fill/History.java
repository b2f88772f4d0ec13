package io.infill.fill;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** A database with one series of each type, and the sorted maps that it must agree with. */
final class History implements AutoCloseable {
  static final List<DataType> TYPES =
      List.of(
          DataType.BOOLEAN,
          DataType.INT32,
          DataType.INT64,
          DataType.FLOAT,
          DataType.DOUBLE,
          DataType.TEXT);

  final Random random;

  /** Most times lie in [base, base + extent]. */
  final long base;

  final int extent;

  /** Whether a few points lie at the very ends of time. */
  final boolean hasOutliers;

  private final Map<DataType, NavigableMap<Long, Object>> points = new EnumMap<>(DataType.class);
  private final Path folder;
  private final Settings settings;
  private final boolean mayExpire;
  private long liveFrom = Long.MIN_VALUE;
  private Database database;

  History(Path folder, long seed) {
    this.folder = folder;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    extent = seed % 4 == 3 ? 5000 : 400;
    base = new long[] {0, -200, Long.MIN_VALUE, Long.MAX_VALUE - extent, 0}[(int) (seed % 5)];
    hasOutliers = seed % 3 == 1;
    mayExpire = seed % 5 == 4;
    settings =
        Settings.defaults()
            .with("page_points", pick(List.of("2", "3", "8", "64", "1024")))
            .with("compaction", "off")
            .withClock(Clock.fixed(Instant.ofEpochMilli(extent), ZoneOffset.UTC));
    database = Database.open(folder, settings);
    WriteBatch batch = WriteBatch.create().createStorageGroup("root.g");
    for (DataType type : TYPES) {
      batch.createSeries("root.g.d." + type, type);
      points.put(type, new TreeMap<>());
    }
    database.write(batch);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  FillQueryExecutor executor() {
    return new FillQueryExecutor(database);
  }

  Series series(DataType type) {
    return database.series("root.g.d." + type);
  }

  NavigableMap<Long, Object> points(DataType type) {
    return points.get(type);
  }

  long time() {
    return base + random.nextInt(extent + 1);
  }

  /** Returns a time at most a distance after another, within the usual times. */
  long timeAfter(long time, int most) {
    return base + Math.min(extent, time - base + random.nextInt(most + 1));
  }

  void change() {
    int dice = random.nextInt(20);
    if (dice < 10) {
      write();
    } else if (dice < 13) {
      delete();
    } else if (dice < 17) {
      database.flush();
    } else if (dice == 17) {
      database.compact();
    } else if (dice == 18) {
      database.close();
      database = Database.open(folder, settings);
    } else if (mayExpire) {
      liveFrom = Math.max(liveFrom, random.nextInt(extent / 2));
      database.write(WriteBatch.create().setTtl("root.g", extent - liveFrom));
      points.values().forEach(map -> map.headMap(liveFrom).clear());
    }
  }

  private void write() {
    List<Long> times = new ArrayList<>();
    int stride = pick(List.of(1, 1, 3, 40));
    long time = time();
    for (int left = random.nextInt(extent / 2); left >= 0 && time - base < extent; left -= stride) {
      times.add(time);
      time = timeAfter(time + 1, stride - 1);
    }
    if (hasOutliers && random.nextInt(3) == 0) {
      times.add(
          pick(List.of(Long.MIN_VALUE, Long.MIN_VALUE + 7, Long.MAX_VALUE - 7, Long.MAX_VALUE)));
    }
    times.removeIf(each -> each < liveFrom);
    WriteBatch batch = WriteBatch.create();
    for (DataType type : TYPES) {
      int share = pick(List.of(0, 5, 10, 10));
      for (long each : times) {
        if (random.nextInt(10) < share) {
          put(batch, type, each, value(type));
        }
      }
    }
    database.write(batch);
  }

  private void put(WriteBatch batch, DataType type, long time, Object value) {
    Cells cell = new Cells(type, 1);
    cell.set(0, value);
    WriteBatch.Row row = batch.row("root.g.d", time);
    if (type.isBytes()) {
      row.addBytes(type.name(), type, cell.bytes(0));
    } else {
      row.addBits(type.name(), type, cell.bits(0));
    }
    points.get(type).put(time, value);
  }

  Object value(DataType type) {
    int small = random.nextInt(201) - 100;
    boolean odd = random.nextInt(100) == 0;
    return switch (type) {
      case BOOLEAN -> Boolean.valueOf(small > 0);
      case INT32 -> Integer.valueOf(odd ? random.nextInt() : small);
      case INT64 -> Long.valueOf(odd ? random.nextLong() : small);
      case FLOAT -> Float.valueOf(small / 10f);
      case DOUBLE -> Double.valueOf(odd ? Double.NaN : small / 100.0);
      default -> "t" + small;
    };
  }

  private void delete() {
    long from = time();
    long to = timeAfter(from, pick(List.of(0, 10, extent / 3)));
    List<DataType> types = TYPES.stream().filter(type -> random.nextBoolean()).toList();
    database.write(WriteBatch.create().delete(types.stream().map(this::series).toList(), from, to));
    types.forEach(type -> points.get(type).subMap(from, true, to, true).clear());
  }

  @Override
  public void close() {
    database.close();
  }
}
