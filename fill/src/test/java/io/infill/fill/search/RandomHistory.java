package io.infill.fill.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.inspect.FolderView;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/** Does random things to a database under random settings, and the same to sorted maps. */
final class RandomHistory implements AutoCloseable {
  private static final List<String> PATHS =
      List.of("root.a.d.n", "root.a.d.text", "root.a.e.n", "root.b.d.n");
  private static final String MORTAL = "root.b";
  private static final long TTL = 1000;

  /** A snapshot, and the live points that it must show for ever. */
  record Moment(Snapshot snapshot, Map<String, NavigableMap<Long, Long>> points) {}

  private final Map<String, NavigableMap<Long, Long>> model = new TreeMap<>();
  private final Random random;
  private final Path root;
  private final int span;
  private final boolean extremes;
  private final AtomicLong now = new AtomicLong(TTL - 50);
  private Database database;
  private int copies;
  private long frontier;
  private long nextValue;

  RandomHistory(Path root, Random random) {
    this.root = root;
    this.random = random;
    span = List.of(30, 300, 3000).get(random.nextInt(3));
    extremes = random.nextInt(4) == 0;
    database = open();
    database.write(WriteBatch.create().createStorageGroup(MORTAL).setTtl(MORTAL, TTL));
  }

  /** Texts spell their number, so that one model serves both kinds of series. */
  static long read(long bits, byte[] text) {
    return text == null ? bits : Long.parseLong(new String(text, UTF_8));
  }

  private Database open() {
    return Database.open(
        root.resolve("db" + copies),
        Settings.defaults()
            .withClock(new TestClock())
            .with("page_points", pick("2", "3", "8", "1024"))
            .with("memory", pick("16k", "40k", "64m"))
            .with("target_file_size", pick("256", "2k", "4m"))
            .with("max_open_files", pick("4", "256"))
            .with("compaction", pick("on", "off", "off")));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  Database database() {
    return database;
  }

  long time() {
    if (extremes && random.nextInt(12) == 0) {
      return random.nextBoolean()
          ? Long.MIN_VALUE + random.nextInt(3)
          : Long.MAX_VALUE - random.nextInt(3);
    }
    return random.nextInt((int) Math.max(span, frontier) + 20) - 10L;
  }

  Moment moment() {
    Map<String, NavigableMap<Long, Long>> live = new TreeMap<>();
    model.forEach((path, all) -> live.put(path, new TreeMap<>(all.tailMap(liveFrom(path), true))));
    return new Moment(database.snapshot(), live);
  }

  private long liveFrom(String path) {
    return path.startsWith(MORTAL) ? now.get() - TTL : Long.MIN_VALUE;
  }

  /** Takes one step, and returns whether it reopened the database. */
  boolean step() {
    int dice = random.nextInt(100);
    if (dice < 55) {
      WriteBatch batch = WriteBatch.create();
      for (int i = random.nextInt(4); i >= 0; i--) {
        insert(batch, PATHS.get(random.nextInt(PATHS.size())));
      }
      database.write(batch);
    } else if (dice < 70) {
      delete(PATHS.get(random.nextInt(PATHS.size())), dice == 69);
    } else if (dice < 90) {
      database.flush();
    } else if (dice < 92) {
      database.compact();
    } else if (dice < 96) {
      now.addAndGet(random.nextInt(span / 5));
    } else {
      if (dice == 99) {
        database.backup(root.resolve("db" + ++copies));
      }
      database.close();
      database = open();
      return true;
    }
    return false;
  }

  private void insert(WriteBatch batch, String path) {
    int rows = 1 + random.nextInt(random.nextInt(5) == 0 ? 150 : 8);
    long[] times = new long[rows];
    long[] values = new long[rows];
    String[] texts = new String[rows];
    BitSet absent = new BitSet();
    int shape = random.nextInt(3);
    long burst = random.nextInt(span);
    for (int row = 0; row < rows; row++) {
      frontier += shape == 0 ? 1 + random.nextInt(2) : 0;
      times[row] = shape == 0 ? frontier : shape == 1 ? burst + row : time();
      values[row] = nextValue++;
      if (times[row] < liveFrom(path) || random.nextInt(10) == 0) {
        absent.set(row);
      } else {
        texts[row] = Long.toString(values[row]);
        model.computeIfAbsent(path, p -> new TreeMap<>()).put(times[row], values[row]);
      }
    }
    WriteBatch.Columns columns = batch.columns(path.substring(0, path.lastIndexOf('.')), times);
    if (path.endsWith("text")) {
      columns.add("text", texts);
    } else {
      columns.addBits("n", DataType.INT64, values, absent);
    }
  }

  private void delete(String path, boolean drop) {
    NavigableMap<Long, Long> points = model.get(path);
    if (points == null) {
      return;
    }
    Series series = database.series(path);
    if (drop) {
      database.write(WriteBatch.create().dropSeries(series));
      model.remove(path);
      return;
    }
    long a = time();
    long b = random.nextInt(3) == 0 || a > Long.MAX_VALUE - 9 ? time() : a + random.nextInt(9);
    database.write(WriteBatch.create().delete(List.of(series), Math.min(a, b), Math.max(a, b)));
    points.subMap(Math.min(a, b), true, Math.max(a, b), true).clear();
  }

  void compactAndCheckThatNothingDeadIsLeft() {
    database.compact();
    Moment moment = moment();
    List<FolderView.FileInfo> files = new FolderView(moment.snapshot()).files();
    assertThat(files).noneMatch(FolderView.FileInfo::late);
    assertThat(files.stream().mapToLong(FolderView.FileInfo::points).sum())
        .isEqualTo(moment.points().values().stream().mapToLong(Map::size).sum());
  }

  @Override
  public void close() {
    database.close();
  }

  private final class TestClock extends Clock {
    @Override
    public Instant instant() {
      return Instant.ofEpochMilli(now.get());
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }
}
