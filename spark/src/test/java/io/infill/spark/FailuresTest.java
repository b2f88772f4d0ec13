package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static io.infill.spark.LocalSpark.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.detached.FolderExcerpt;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.SeriesChoice;
import io.infill.fill.FillQueryExecutor;
import io.infill.spark.store.HadoopStore;
import io.infill.spark.store.LoadPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad options, damaged folders, and folders that change after the load. */
class FailuresTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          evry=1s                                | did you mean 'every'?
          every=0s                               | longer than zero
          every=fast                             | Option every is 'fast'
          every=1us                              | finer than the database's precision
          fill=linear                            | needs the option every or window
          every=1s fill=cubic                    | must be previous,
          every=1s fill=next before=1s           | Option before needs
          every=1s fill=previous after=1s        | Option after needs
          every=1s fill=previous maxGap=1s       | Option maxGap needs fill linear
          every=1s fill=nearest before=1s        | the same distance
          window=1s                              | needs the option aggregate
          aggregate=avg                          | needs the option window
          window=1s aggregate=median             | one of count, sum
          start=5 end=4                          | must not be after
          start=soon                             | Option start is 'soon'
          timeZone=Mars                          | Unknown time zone
          timeType=text                          | one of timestamp, long
          rowsPerPartition=0                     | a whole number from 1
          series=root.b.*                        | No series matches root.b.*
          """)
  void aBadOptionFailsTheLoad(String options, String cause) {
    Histories.simple(folder, "ms", 1);
    assertThatThrownBy(() -> load(options, folder))
        .isInstanceOf(InfillException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aHugeGridIsRefusedUnlessAFilterNarrowsIt() {
    Histories.simple(folder, "ms", 0, 1L << 60);
    Dataset<Row> rows = load("window=1ms aggregate=max_value fill=linear timeType=long", folder);
    assertThatThrownBy(rows::count).hasStackTraceContaining("limit of 1000000 partitions");
    assertThat(lines(rows.where("time = " + (1L << 59)).select("value")))
        .containsExactly(Double.toString(0x1p59));
  }

  @Test
  void aLogMayDeleteAllThatItWroteOfASeries() {
    try (Database db = Histories.open(folder)) {
      WriteBatch batch = WriteBatch.create();
      batch.columns("root.a.d", LongStream.range(0, 100).toArray()).add("s", new double[100]);
      db.write(batch);
      db.write("root.a.d.t", 1, 1.0);
      db.write("root.a.d.u", 2, 2.0);
      db.write(
          WriteBatch.create()
              .delete(List.of(db.series("root.a.d.s"), db.series("root.a.d.t")), 0, 100));
      for (String options : List.of("", "every=1ms fill=previous")) {
        assertThat(lines(load(options, folder).select("path", "value")))
            .containsExactly("root.a.d.u 2.0");
      }
    }
  }

  @Test
  void onlyDatabasesLoad() {
    assertThatThrownBy(() -> load("")).hasMessageContaining("Name the folders");
    assertThatThrownBy(() -> load("", folder)).hasMessageContaining("There is no database in");
    assertThatThrownBy(() -> load("", folder.resolve("x"))).hasMessageContaining("no folder");
  }

  private Path firstDataFile() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".seq.infill"))
          .sorted()
          .findFirst()
          .get();
    }
  }

  @Test
  void aDamagedOrMissingFileFailsTheJobsThatNeedIt() throws IOException {
    Histories.simple(folder, "ms", 1, 2, 5, 9);
    Histories.simple(folder, "ms", 100);
    Path file = firstDataFile();
    byte[] bytes = Files.readAllBytes(file);
    bytes[20] ^= 1;
    Files.write(file, bytes);
    Dataset<Row> rows = load("timeType=long", folder);
    assertThatThrownBy(rows::collectAsList).hasStackTraceContaining(file + " is corrupt");
    Files.delete(file);
    assertThatThrownBy(rows::count).hasStackTraceContaining(file + " is missing");
    assertThat(lines(rows.where("time > 50").select("value"))).containsExactly("100.0");
  }

  @Test
  void laterWritesAreNotSeenAndACompactionFailsTheJob() {
    Histories.simple(folder, "ms", 1);
    try (Database db = Histories.open(folder)) {
      db.write("root.a.d.s", 2, 2.0);
      Dataset<Row> rows = load("", folder);
      db.write("root.a.d.s", 1, -1.0);
      assertThat(lines(rows.select("value"))).containsExactly("1.0", "2.0");
      Dataset<Row> planned = rows.select("path", "value");
      assertThat(LocalSpark.partitions(planned)).isEqualTo(1);
      db.compact();
      assertThatThrownBy(planned::collectAsList)
          .hasStackTraceContaining("has changed since it was");
      assertThat(lines(load("", folder).select("value"))).containsExactly("-1.0", "2.0");
    }
  }

  @Test
  void theClockOfTheLoadDecidesWhatHasExpired() {
    Instant then = Instant.ofEpochMilli(1000);
    Settings settings = Settings.defaults().withClock(Clock.fixed(then, ZoneOffset.UTC));
    try (Database db = Database.open(folder, settings)) {
      db.write("root.a.d.s", 900, 1.0);
      db.write(WriteBatch.create().setTtl("root.a", 500));
    }
    assertThat(lines(load("", folder))).isEmpty();
    HadoopStore store = new HadoopStore(new Configuration());
    FolderImage site = LoadPaths.load(List.of(folder.toString()), store).get(0);
    SeriesChoice slice = new SeriesChoice(site);
    slice.add(site.schema().findSeries("root.a.d.s").orElseThrow());
    try (Database db = new FolderExcerpt(slice, then, file -> true).open(store)) {
      assertThat(LoadRequest.extent(new FillQueryExecutor(db), db.series("root.a.d.s")))
          .isEqualTo(new Range(900, 900));
    }
  }
}
