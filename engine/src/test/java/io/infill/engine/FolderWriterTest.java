package io.infill.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.core.Engine;
import io.infill.engine.detached.FolderExcerpt;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.FolderWriter;
import io.infill.engine.detached.ObjectStore;
import io.infill.engine.detached.SeriesChoice;
import io.infill.engine.read.SeriesScan;
import io.infill.engine.reserved.StagedWrite;
import io.infill.engine.trust.TestBudget;
import io.infill.tsfile.value.PointBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderWriterTest {
  private static final class LocalStore implements ObjectStore {
    @Override
    public Map<String, Long> list(String folder) throws IOException {
      try (Stream<Path> files = Files.list(Path.of(folder))) {
        return files.collect(
            toMap(file -> file.toFile().getName(), file -> file.toFile().length()));
      }
    }

    @Override
    public long length(String file) throws IOException {
      return Files.size(Path.of(file));
    }

    @Override
    public RangeReader open(String file, long length) throws IOException {
      byte[] content = Files.readAllBytes(Path.of(file));
      return new RangeReader() {
        @Override
        public void read(long position, byte[] into, int offset, int count) {
          System.arraycopy(content, (int) position, into, offset, count);
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public OutputStream create(String file) throws IOException {
      return Files.newOutputStream(Path.of(file));
    }
  }

  private final ObjectStore store = new LocalStore();

  @TempDir Path folder;
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"1, 100000000, false", "2, 200000, true", "3, 12000, true"})
  void pointsInAnyOrderBecomeAFolderInWhichTheLastWins(long seed, long memory, boolean spills)
      throws IOException {
    Random random = new Random(seed);
    Map<String, Map<Long, String>> model = new TreeMap<>();

    try (FolderWriter writer =
        new FolderWriter(null, TimePrecision.MILLISECONDS, scratch, memory)) {
      for (int row = 0; row < 4000; row++) {
        int device = random.nextInt(4);
        long time = device == 0 ? row : random.nextInt(1500) - 700;
        for (int sensor = 0; sensor < 20; sensor += device == 0 ? 1 : 1 + random.nextInt(6)) {
          String path = "root.a.d" + device + ".s" + sensor;
          boolean isText = sensor % 9 == 4;
          int id = FolderImage.id(writer.provide(path, isText ? DataType.TEXT : DataType.INT64));
          long value = random.nextInt(1000);
          if (isText) {
            writer.add(id, time, Long.toString(value).getBytes(UTF_8));
          } else {
            writer.add(id, time, value);
          }
          model.computeIfAbsent(path, key -> new TreeMap<>()).put(time, Long.toString(value));
        }
        writer.makeRoom();
      }
      assertThat(store.list(scratch.toString()).size()).isBetween(spills ? 1 : 0, spills ? 32 : 0);
      writer.finish(store, folder.toString(), 16 << 10);
      model.forEach(
          (path, points) ->
              assertThat(
                      writer.pointsStored(FolderImage.id(writer.schema().findSeries(path).get())))
                  .isEqualTo(points.size()));
    }
    assertThat(scratch).isEmptyDirectory();
    assertThat(FolderCheck.run(folder).problems()).isEmpty();
    FolderImage image = FolderImage.read(store, folder.toString(), store.list(folder.toString()));
    assertThat(image.files()).hasSizeGreaterThan(1);
    SeriesChoice all = new SeriesChoice(image);
    image.schema().listSeries(PathPattern.parse("root.**")).forEach(all::add);
    try (Database db = new FolderExcerpt(all, Instant.EPOCH, file -> true).open(store);
        Snapshot snapshot = db.snapshot()) {
      model.forEach(
          (path, points) -> assertThat(read(snapshot, db.series(path))).isEqualTo(points));
    }
  }

  @Test
  void anImageHasAllOfAStagedWriteOrNothing(@TempDir Path folder) throws IOException {
    WriteBatch batch = WriteBatch.create();
    try (Database db = Database.open(folder, Settings.defaults().with("compaction", "false"));
        StagedWrite write = ((Engine) db).stage(batch, new TestBudget(0))) {
      db.write("root.g.d.v", 1, 1);
      db.write("root.g.d.v", 2, 1);
      batch.row("root.g.d", 1).add("v", 2.0).add("w", 2.0);
      write.overwritten(device -> true, name -> true);
      assertThat(imaged(folder)).isEqualTo(Map.of("v", Map.of(1L, 1.0, 2L, 1.0)));
      write.commit();
      db.write("root.g.d.w", 1, 3);
      assertThat(imaged(folder))
          .isEqualTo(Map.of("v", Map.of(1L, 2.0, 2L, 1.0), "w", Map.of(1L, 3.0)));
    }
  }

  private Map<String, Map<Long, Object>> imaged(Path folder) throws IOException {
    FolderImage image = FolderImage.read(store, folder.toString(), store.list(folder.toString()));
    SeriesChoice all = new SeriesChoice(image);
    List<Series> series = image.schema().listSeries(PathPattern.parse("root.**"));
    series.forEach(all::add);
    try (Database db = new FolderExcerpt(all, Instant.EPOCH, file -> true).open(store)) {
      return series.stream()
          .collect(toMap(Series::measurement, one -> Stored.points(db, one.path())));
    }
  }

  private static Map<Long, String> read(Snapshot snapshot, Series series) {
    Map<Long, String> found = new TreeMap<>();
    SeriesScan scan = new SeriesScan(snapshot, series, false, null);
    scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    while (scan.nextPoints()) {
      PointBuffer points = scan.points();
      for (int i = scan.start(); i < scan.end(); i++) {
        found.put(
            points.times[i],
            series.type().isBytes()
                ? new String(points.texts[i], UTF_8)
                : Long.toString(points.values[i]));
      }
    }
    return found;
  }
}
