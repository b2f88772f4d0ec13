package io.infill.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.io.LocalDirectory;
import io.infill.engine.read.SeriesScan;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.TsFiles;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long texts and blobs, with the default memory, in the heap of 256 MB that these tests have. */
class LongTextsTest {
  private static final String DEVICE = "root.g.d";
  private static final Settings SETTINGS = Settings.defaults().with("compaction", "off");

  @TempDir Path folder;

  /** Letters that do not compress, and differ from seed to seed. */
  private static byte[] text(long seed, int length) {
    byte[] text = new byte[length];
    new SplittableRandom(seed).nextBytes(text);
    for (int i = 0; i < length; i++) {
      text[i] = (byte) (48 + (text[i] & 63));
    }
    return text;
  }

  private static void write(Database database, DataType type, int sensor, long time, byte[] text) {
    WriteBatch batch = WriteBatch.create();
    batch.row(DEVICE, time).addBytes("s" + sensor, type, text);
    database.write(batch);
  }

  /** Returns the hash of the text at each time. */
  private static Map<Long, Integer> hashes(Database database, String path) {
    Map<Long, Integer> found = new TreeMap<>();
    try (Snapshot snapshot = database.snapshot()) {
      SeriesScan scan = new SeriesScan(snapshot, database.series(path), false, null);
      scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
      while (scan.nextPoints()) {
        for (int i = scan.start(); i < scan.end(); i++) {
          assertThat(found.put(scan.points().times[i], Arrays.hashCode(scan.points().texts[i])))
              .isNull();
        }
      }
    }
    return found;
  }

  private static void assertHolds(Database database, Map<String, Map<Long, Integer>> model) {
    model.forEach((path, points) -> assertThat(hashes(database, path)).as(path).isEqualTo(points));
  }

  private static void note(
      Map<String, Map<Long, Integer>> model, String path, long time, byte[] text) {
    model.computeIfAbsent(path, unused -> new TreeMap<>()).put(time, Arrays.hashCode(text));
  }

  @ParameterizedTest
  @CsvSource({"TEXT, 16, 1, 6", "TEXT, 16, 12, 1", "BLOB, 2, 16, 3"})
  void goThroughFlushCompactionAndCheck(DataType type, int sensors, int mebibytes, int rows) {
    Map<String, Map<Long, Integer>> model = new HashMap<>();
    byte[] text = text(1, mebibytes << 20);
    try (Database database = Database.open(folder, SETTINGS)) {
      for (int i = 0; i < rows * sensors; i++) {
        Arrays.fill(text, 0, 8, (byte) (32 + i % 90));
        text[text.length - 1] = (byte) ('a' + i / 90);
        write(database, type, i % sensors, i / sensors, text);
        note(model, DEVICE + ".s" + i % sensors, i / sensors, text);
      }
      database.compact();
      assertThat(database.stats().bytesCompacted()).isGreaterThan(database.stats().fileBytes() / 2);
      assertHolds(database, model);
    }
    FolderCheck check = FolderCheck.run(folder);
    assertThat(check.problems()).isEmpty();
    assertThat(check.points()).isEqualTo((long) rows * sensors);
  }

  @Test
  void aLogOfThemIsReplayedAndARepairLosesOneText(@TempDir Path copy) throws IOException {
    Map<String, Map<Long, Integer>> model = new HashMap<>();
    try (Database database = Database.open(folder, SETTINGS.with("memory", "256m"))) {
      for (int i = 0; i < 24; i++) {
        byte[] text = text(i, 1 << 20);
        write(database, DataType.TEXT, i % 12, i / 12, text);
        note(model, DEVICE + ".s" + i % 12, i / 12, text);
      }
      assertThat(database.stats().fileBytes()).isZero();
      for (Path file : files(folder, "MANIFEST", ".wal", ".schema")) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    try (Database database = Database.open(copy, SETTINGS)) {
      assertHolds(database, model);
    }
    try (RandomAccessFile file =
        new RandomAccessFile(files(copy, ".infill").get(0).toFile(), "rw")) {
      file.seek(1000);
      file.write(0);
    }
    List<FolderCheck.Loss> losses = FolderCheck.repair(copy).problems().get(0).losses();
    assertThat(losses).containsExactly(new FolderCheck.Loss(DEVICE + ".s0", 0, 0));
    model.get(DEVICE + ".s0").remove(0L);
    try (Database database = Database.open(copy, SETTINGS)) {
      assertHolds(database, model);
    }
  }

  private static List<Path> files(Path in, String... ends) throws IOException {
    try (Stream<Path> all = Files.list(in)) {
      return all.filter(file -> Stream.of(ends).anyMatch(file.toString()::endsWith))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void ofAnyLengthLateAndOverwrittenAgreeWithAModel(int seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, Map<Long, Integer>> model = new HashMap<>();
    int longest = 3 << 20;
    try (Database database = Database.open(folder, SETTINGS.with("target_file_size", "4m"))) {
      for (int step = 0; step < 40; step++) {
        String device = DEVICE + random.nextInt(2);
        long time = random.nextInt(4) == 0 ? random.nextInt(step + 1) : step;
        WriteBatch batch = WriteBatch.create();
        for (int sensor = random.nextInt(3); sensor < 18; sensor += 1 + random.nextInt(3)) {
          int length = random.nextInt(longest >> random.nextInt(16));
          byte[] text =
              random.nextBoolean() ? text(step, length) : "r".repeat(length).getBytes(UTF_8);
          batch.row(device, time).addBytes("s" + sensor, DataType.TEXT, text);
          note(model, device + ".s" + sensor, time, text);
        }
        database.write(batch);
        if (random.nextInt(12) == 0) {
          database.flush();
        }
      }
      database.flush();
      assertHolds(database, model);
      database.compact();
      assertHolds(database, model);
      assertThat(database.stats().unsequenceFiles()).isZero();
    }
    assertThat(FolderCheck.run(folder).problems()).isEmpty();
    LocalDirectory directory = new LocalDirectory(folder);
    for (FileEntry entry : Manifest.read(directory).files()) {
      try (FileInput in = directory.open(entry.name())) {
        TileIndex tiles = ((TileFile) TsFiles.open(in)).readTileIndex();
        for (int tile = 0; tile < tiles.count(); tile++) {
          int lanes = Integer.bitCount(tiles.bounds(tile).lanes());
          assertThat(tiles.loadedBytes(tile)).isLessThan((lanes > 1 ? 1 << 20 : longest) + 4096);
        }
      }
    }
  }
}
