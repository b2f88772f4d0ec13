package io.infill.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.change.SchemaFiles;
import io.infill.engine.folder.BulkWriter;
import io.infill.engine.io.Directory;
import io.infill.engine.io.LocalDirectory;
import io.infill.engine.read.SeriesScan;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.Manifest;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.value.PointBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BulkWriterTest {
  @TempDir Path folder;
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"1, 100000000, false", "2, 200000, true", "3, 12000, true"})
  void pointsInAnyOrderBecomeAFolderInWhichTheLastWins(long seed, long memory, boolean spills)
      throws IOException {
    Random random = new Random(seed);
    Map<String, Map<Long, String>> model = new TreeMap<>();
    Directory target = new LocalDirectory(folder);
    Directory spare = new LocalDirectory(scratch);
    try (BulkWriter writer = new BulkWriter(Catalog.empty(), spare, memory)) {
      for (int row = 0; row < 4000; row++) {
        int device = random.nextInt(4);
        long time = device == 0 ? row : random.nextInt(1500) - 700;
        for (int sensor = 0; sensor < 20; sensor += device == 0 ? 1 : 1 + random.nextInt(6)) {
          String path = "root.a.d" + device + ".s" + sensor;
          boolean isText = sensor % 9 == 4;
          if (writer.catalog().find(path) == null) {
            DataType type = isText ? DataType.TEXT : DataType.INT64;
            writer.define(WriteBatch.create().createSeries(path, type));
          }
          int id = writer.catalog().find(path).id();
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
      assertThat(spare.list().size()).isBetween(spills ? 1 : 0, spills ? 32 : 0);
      List<FileEntry> files = writer.finish(target, 16 << 10);
      assertThat(files).hasSizeGreaterThan(1);
      var schema = List.of(SchemaFiles.writeWhole(target, 1000, writer.catalog()));
      new Manifest(TimePrecision.MILLISECONDS, 1, 1001, schema, files, TombstoneMap.none())
          .publish(target);
    }
    assertThat(scratch).isEmptyDirectory();
    assertThat(FolderCheck.run(folder).problems()).isEmpty();
    try (Database db = Database.open(folder);
        Snapshot snapshot = db.snapshot()) {
      model.forEach(
          (path, points) -> assertThat(read(snapshot, db.series(path))).isEqualTo(points));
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
