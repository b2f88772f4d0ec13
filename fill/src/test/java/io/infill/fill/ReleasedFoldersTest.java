package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.FolderCheck;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A folder of each released format must open, whole, for ever, and go on working. */
class ReleasedFoldersTest {
  private static final Path RELEASED = Path.of("../engine/src/test/resources/released");

  /** The folders were written at the epoch, so a day earlier no TTL hides anything. */
  private static final Settings SETTINGS = at(Instant.EPOCH.minus(Duration.ofDays(1)));

  @TempDir Path scratch;
  private Path folder;
  private Facts facts;

  static List<String> fixtures() throws IOException {
    try (Stream<Path> all = Files.walk(RELEASED)) {
      return all.filter(path -> path.endsWith("facts.tsv.gz"))
          .map(path -> RELEASED.relativize(path.getParent()).toString())
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("fixtures")
  void isReadCheckedAndCopiedWithoutAChange(String fixture) throws IOException {
    unpack(fixture);
    Map<Path, ByteBuffer> before = contents(folder);
    Path copy = scratch.resolve("copy");
    try (Database db = Database.open(folder, SETTINGS.with("read_only", "on"))) {
      facts.require(db);
      db.backup(copy);
    }
    assertThat(FolderCheck.run(folder).problems()).isEmpty();
    assertThat(contents(folder)).isEqualTo(before);
    requireWhole(copy);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("fixtures")
  void isCompactedAsItIs(String fixture) throws IOException {
    unpack(fixture);
    assertThat(FolderCheck.repair(folder).problems()).isEmpty();
    try (Database db = Database.open(folder, SETTINGS.with("memory", "256k"))) {
      db.compact();
    }
    requireWhole(folder);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("fixtures")
  void takesWritesAndDeletionsAndIsThenCompacted(String fixture) throws IOException {
    unpack(fixture);
    Random random = new Random(1);
    try (Database db = Database.open(folder, SETTINGS)) {
      change(db, random, "first");
      facts.require(db);
    }
    requireWhole(folder);
    try (Database db = Database.open(folder, SETTINGS.with("compaction", "on"))) {
      change(db, random, "second");
      db.compact();
      facts.require(db);
      assertThat(db.stats().unsequenceFiles()).isZero();
    }
    requireWhole(folder);
  }

  @Test
  void keepsTheTimeToLive() throws IOException {
    unpack("format-1/small");
    Map<Long, String> expired = facts.series.get("root.mortal.d.s").points().headMap(-100L);
    assertThat(expired).isNotEmpty();
    expired.clear();
    try (Database db = Database.open(folder, at(Instant.EPOCH))) {
      facts.require(db);
      db.compact();
    }
    requireWhole(folder);
  }

  /** Overwrites, late and punctual points, deletions, drops and new sensors of old devices. */
  private void change(Database db, Random random, String newSensor) {
    WriteBatch batch = WriteBatch.create();
    for (String path : List.copyOf(facts.series.keySet())) {
      Facts.Held held = facts.series.get(path);
      List<Long> times = new ArrayList<>(held.points().keySet());
      if (times.isEmpty() || random.nextInt(4) == 0) {
        continue;
      }
      Series series = db.series(path);
      long some = times.get(random.nextInt(times.size()));
      for (long time : new long[] {some, some + 1, held.points().lastKey() + 1000}) {
        put(batch, series, time, held.points().get(times.get(random.nextInt(times.size()))));
      }
      int first = random.nextInt(times.size());
      long from = times.get(first);
      long to = times.get(Math.min(first + random.nextInt(4), times.size() - 1));
      batch.delete(List.of(series), from, to);
      held.points().subMap(from, true, to, true).clear();
      String added = series.device() + "." + newSensor;
      if (random.nextInt(12) == 0 && times.size() < 100) {
        batch.dropSeries(series);
        facts.series.remove(path);
      } else if (random.nextInt(4) == 0 && !facts.series.containsKey(added)) {
        batch.row(series.device(), some).add(newSensor, 7L);
        facts.add(added, DataType.INT64).points().put(some, "7");
      }
    }
    db.write(batch);
  }

  private void put(WriteBatch batch, Series series, long time, String value) {
    WriteBatch.Row row = batch.row(series.device(), time);
    if (series.type().isBytes()) {
      row.addBytes(series.measurement(), series.type(), HexFormat.of().parseHex(value));
    } else {
      row.addBits(series.measurement(), series.type(), Long.parseLong(value));
    }
    facts.series.get(series.path()).points().put(time, value);
  }

  private void requireWhole(Path place) {
    assertThat(FolderCheck.run(place).problems()).isEmpty();
    try (Database db = Database.open(place, SETTINGS.with("read_only", "on"))) {
      facts.require(db);
    }
  }

  private void unpack(String fixture) throws IOException {
    facts = new Facts(RELEASED.resolve(fixture).resolve("facts.tsv.gz"));
    folder = Files.createDirectory(scratch.resolve("db"));
    for (Map.Entry<Path, ByteBuffer> file :
        contents(RELEASED.resolve(fixture).resolve("folder")).entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue().array());
    }
  }

  private static Map<Path, ByteBuffer> contents(Path place) throws IOException {
    Map<Path, ByteBuffer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(place)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName(), ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  private static Settings at(Instant now) {
    return Settings.defaults()
        .with("compaction", "off")
        .withClock(Clock.fixed(now, ZoneOffset.UTC));
  }
}
