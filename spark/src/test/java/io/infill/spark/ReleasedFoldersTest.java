package io.infill.spark;

import static io.infill.spark.LocalSpark.load;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.fill.Query;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders of format 1, with their logs, late files and deletions, read as in the engine. */
class ReleasedFoldersTest {
  @ParameterizedTest
  @ValueSource(strings = {"small", "fleet", "encodings"})
  void series(String name) {
    Path folder = Path.of("../engine/src/test/resources/released/format-1", name, "folder");
    try (Database db = Answers.readOnly(folder)) {
      assertThat(Answers.ofPoints(load("timeType=long rowsPerPartition=5000", folder)))
          .hasSizeGreaterThan(100)
          .isEqualTo(Answers.ofPoints(db, Query::select));
    }
  }

  @Test
  void tables() {
    Path folder = Path.of("../server/sql/src/test/resources/released/format-1-tables/folder");
    try (Database db = Answers.readOnly(folder)) {
      for (String table : new String[] {"works.pumps", "works.kinds"}) {
        assertThat(Answers.ofTable(load("table=" + table, folder)))
            .hasSizeGreaterThan(1)
            .isEqualTo(Answers.ofSql(db, "SELECT * FROM " + table));
      }
    }
  }
}
