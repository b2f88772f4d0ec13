package io.infill.spark;

import static io.infill.spark.LocalSpark.load;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.read.InputPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the driver tells Spark, and what it sends a task. */
class PlanningTest {
  @TempDir Path folder;

  private static WriteBatch tick(long time) {
    WriteBatch batch = WriteBatch.create();
    for (int device = 0; device < 1000; device++) {
      batch.row("root.a.d" + device, time).add("s", 1.0).add("t", 2.0);
    }
    return batch;
  }

  @Test
  void aTaskHasOnlyItsOwnSeriesAndReadsOnlyDataFiles() throws IOException {
    Dataset<Row> rows;
    Load load;
    try (Database db = Histories.open(folder)) {
      db.write(tick(0));
      db.flush();
      db.write(tick(1));
      rows = load("", folder);
      load =
          new Load(
              LocalSpark.session(), Map.of("path", folder.toString(), "rowsPerPartition", "400"));
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> !path.toString().endsWith(".infill")).toList()) {
        Files.delete(file);
      }
    }
    assertThat(rows.count()).isEqualTo(4000);

    InputPartition[] partitions = new Pushdown(load).build().toBatch().planInputPartitions();
    assertThat(partitions).hasSize(10);
    try (Database own = ((Partition) partitions[3]).excerpt().open(load.store);
        Snapshot snapshot = own.snapshot()) {
      assertThat(snapshot.listSeries(PathPattern.parse("root.**"))).hasSize(200);
    }
  }

  @Test
  void equalScansAreReusedAndSmallOnesBroadcast() {
    try (Database db = Histories.open(folder)) {
      List.of(0L, 1L, 2L).forEach(time -> db.write(tick(time)));
    }
    Dataset<Row> rows = load("timeType=long", folder);
    assertThat(rows.queryExecution().optimizedPlan().stats().sizeInBytes().longValue())
        .isEqualTo(6000L * (8 + rows.schema().defaultSize()));

    Dataset<Row> counts = rows.where("time > 0").groupBy("path").count();
    Dataset<Row> twice = counts.union(counts);
    assertThat(twice.collectAsList()).hasSize(4000);
    assertThat(twice.queryExecution().executedPlan().toString()).contains("ReusedExchange");
    Dataset<Row> unlike = counts.union(rows.where("time > 1").groupBy("path").count());
    assertThat(LocalSpark.lines(unlike.select("count").distinct())).containsOnly("1", "2");

    Dataset<Row> large = load("timeType=long start=0 end=1000000 every=1ms", folder);
    assertThat(large.join(rows, "path").queryExecution().executedPlan().toString())
        .contains("BroadcastHashJoin", "BuildRight");
  }
}
