package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static io.infill.spark.LocalSpark.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColumnsTest {
  @TempDir Path folder;

  @Test
  void eachTypeKeepsItsOwnColumn() {
    try (Database db = Histories.open(folder)) {
      WriteBatch batch = WriteBatch.create();
      batch
          .row("root.a.d", 0)
          .add("a", true)
          .add("b", -7)
          .add("c", Long.MAX_VALUE)
          .add("d", -1.5f)
          .add("e", Double.NaN)
          .add("f", "größe")
          .addBytes("g", DataType.BLOB, new byte[] {-1, 0})
          .addBits("h", DataType.TIMESTAMP, 1500)
          .addBits("i", DataType.DATE, 20240229);
      db.write(batch);
    }
    Dataset<Row> rows = load("start=-1 end=2 every=1ms fill=previous", folder);
    assertThat(
            lines(
                rows.where("filled")
                    .selectExpr(
                        "concat_ws('|', string(value_boolean), string(value_integer),"
                            + " string(value_long), string(value_float), string(value_double),"
                            + " value_string, hex(value_binary), string(value_timestamp),"
                            + " string(value_date))")))
        .containsExactlyInAnyOrder(
            "true",
            "-7",
            "9223372036854775807",
            "-1.5",
            "NaN",
            "größe",
            "FF00",
            "1970-01-01 00:00:01.5",
            "2024-02-29");
    assertThat(
            lines(
                load("series=root.*.d.f start=-1 every=1ms fill='it''s'", folder).select("value")))
        .containsExactly("it's", "größe");

    Dataset<Row> averages = load("window=1s aggregate=avg", folder);
    assertThat(lines(averages.where("path = 'root.a.d.b'").select("value")))
        .containsExactly("-7.0");
    assertThatThrownBy(averages::count).hasStackTraceContaining("avg does not suit root.a.d.a");
  }

  @Test
  void rowsNameTheirFolderAndOneSiteNeverFillsAnother() {
    Path north = Histories.simple(folder.resolve("north [1]"), "ms", 0);
    Path south = Histories.simple(folder.resolve("south"), "ms", 1);
    String options = "start=0 end=2 every=1ms fill=previous timeType=long";
    String[] expected = {
      "file:" + north + " root.a.d.s 0 0.0 false",
      "file:" + north + " root.a.d.s 1 0.0 true",
      "file:" + south + " root.a.d.s 0 null false",
      "file:" + south + " root.a.d.s 1 1.0 false"
    };
    assertThat(lines(load(options, north, south, south))).containsExactly(expected);
    assertThat(lines(load(options, folder.resolve("*")))).containsExactlyInAnyOrder(expected);
  }

  @Test
  void noTimeIsRoundedOrWrapped() {
    Path ms = Histories.simple(folder.resolve("ms"), "ms", Long.MIN_VALUE, -1, Long.MAX_VALUE);
    Path us = Histories.simple(folder.resolve("us"), "us", -1);
    Path ns = Histories.simple(folder.resolve("ns"), "ns", -1000, 1);
    assertThat(lines(load("timeType=long rowsPerPartition=1", ms).select("time")))
        .containsExactly("" + Long.MIN_VALUE, "-1", "" + Long.MAX_VALUE);
    assertThatThrownBy(() -> load("", ms).collectAsList())
        .hasStackTraceContaining("cannot hold the time " + Long.MIN_VALUE + " ms");
    assertThatThrownBy(() -> load("start=9223372036854775000 window=1s aggregate=sum", ms).count())
        .hasStackTraceContaining("No window can hold");
    String microBefore = Instant.EPOCH.minusNanos(1000).toString();
    assertThat(lines(load("", us).select("time"))).containsExactly(microBefore);
    assertThat(lines(load("", ns).select("time"))).containsExactly("-1000", "1");
    Dataset<Row> stamps = load("timeType=timestamp", ns).select("time");
    assertThat(lines(stamps.where("time between '0001-01-01' and '1970-01-01'")))
        .containsExactly(microBefore);
    assertThatThrownBy(stamps::collectAsList).hasStackTraceContaining("cannot hold the time 1 ns");
    assertThatThrownBy(() -> load("", ms, ns)).hasMessageContaining("load them apart");
  }

  @Test
  void daysAndMonthsFollowTheCalendarAcrossPartitions() {
    long noon = Instant.parse("2024-03-30T12:00:00Z").toEpochMilli();
    Histories.simple(folder, "ms", noon, noon + 2 * 86_400_000);
    String cut = " timeZone=Europe/Berlin rowsPerPartition=1";
    assertThat(lines(load("window=1d aggregate=count" + cut, folder).select("time", "value")))
        .containsExactly(
            "2024-03-29T23:00:00Z 1", "2024-03-30T23:00:00Z 0", "2024-03-31T22:00:00Z 1");
    assertThat(
            lines(load("start=2024-01-31 end=2024-04-01 every=1mo" + cut, folder).select("time")))
        .containsExactly("2024-01-30T23:00:00Z", "2024-02-28T23:00:00Z", "2024-03-30T23:00:00Z");
  }

  @Test
  void sqlReadsItToo() {
    Histories.simple(folder, "ms", 0, 4);
    LocalSpark.session()
        .sql(
            "CREATE TEMPORARY VIEW plant USING infill OPTIONS (path '%s', every '2ms', fill 'linear')"
                .formatted(folder));
    assertThat(lines(LocalSpark.session().sql("SELECT value FROM plant WHERE filled")))
        .containsExactly("2.0");
  }

  @Test
  void aGivenSchemaChoosesColumnsAndConvertsNone() {
    String path = Histories.simple(folder, "ms", 4).toString();
    SparkSession spark = LocalSpark.session();
    assertThat(lines(spark.read().format("infill").schema("value double, path string").load(path)))
        .containsExactly("4.0 root.a.d.s");
    assertThatThrownBy(() -> spark.read().format("infill").schema("value int").load(path))
        .hasMessageContaining("The given schema has value INT");
  }

  @Test
  void aTableOfTheCatalogReadsIt() {
    SparkSession spark = LocalSpark.session();
    Histories.simple(folder, "ms", 4);
    spark.sql("CREATE TABLE kept USING infill OPTIONS (path '%s')".formatted(folder));
    assertThat(lines(spark.sql("SELECT value FROM kept"))).containsExactly("4.0");
  }

  @Test
  void anEmptyDatabaseHasNoRows() {
    assertThat(lines(load("every=1s", Histories.simple(folder, "ms")).select("value"))).isEmpty();
  }
}
