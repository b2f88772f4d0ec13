package io.infill.spark;

import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.save;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.fill.Query;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Released folders, with their logs, late files and deletions, read as in the engine. */
class ReleasedFoldersTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "format-1/small",
        "format-1/fleet",
        "format-1/encodings",
        "format-2/small",
        "format-2/fleet",
        "format-2/encodings",
        "48ac902/wide-fleet",
        "48ac902/shapes",
        "48ac902/half-converted"
      })
  void series(String name) {
    Path folder = Path.of("../engine/src/test/resources/released", name, "folder");
    try (Database db = Answers.readOnly(folder)) {
      assertThat(Answers.ofPoints(load("timeType=long rowsPerPartition=5000", folder)))
          .hasSizeGreaterThan(100)
          .isEqualTo(Answers.ofPoints(db, Query::select));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "format-1-tables, works.pumps",
    "format-1-tables, works.kinds",
    "format-2-lines, plant.air",
    "format-2-lines, plant.pumps"
  })
  void tables(String name, String table) {
    Path folder = Path.of("../server/sql/src/test/resources/released", name, "folder");
    try (Database db = Answers.readOnly(folder)) {
      assertThat(Answers.ofTable(load("timeType=long table=" + table, folder)))
          .hasSizeGreaterThan(1)
          .isEqualTo(Answers.ofSql(db, "SELECT * FROM " + table));
    }
  }

  @Test
  void aDataSetIsReadAppendedToAndWrittenOverItself(@TempDir Path set) throws IOException {
    Path released = Path.of("src/test/resources/released/48ac902");
    FileUtils.copyDirectory(released.resolve("set").toFile(), set.toFile());
    List<String> points = new ArrayList<>(Files.readAllLines(released.resolve("points.txt")));
    List<String> pumps = new ArrayList<>(Files.readAllLines(released.resolve("pumps.txt")));
    String table = "table=works.pumps ";
    assertThat(Answers.ofPoints(load("timeType=long", set)))
        .containsExactlyInAnyOrderElementsOf(points);
    assertThat(Answers.ofTable(load(table + "timeType=long", set)))
        .containsExactlyInAnyOrderElementsOf(pumps);

    // Each row must find the part and the series that it has there, or there would be two.
    save(load("", set).withColumn("value", functions.lit(0.5)), "append", "", set);
    save(load(table, set).withColumn("state", functions.lit("off")), "append", table, set);
    points.replaceAll(line -> line.replaceFirst("\\S+$", "0.5"));
    pumps.replaceAll(line -> line.replaceFirst("\\S+$", "off"));
    assertThat(Answers.ofPoints(load("timeType=long", set)))
        .containsExactlyInAnyOrderElementsOf(points);
    save(load(table, set), "overwrite", table + "tags=site,pump attributes=model", set);
    assertThat(Answers.ofTable(load(table + "timeType=long", set)))
        .containsExactlyInAnyOrderElementsOf(pumps);
  }
}
