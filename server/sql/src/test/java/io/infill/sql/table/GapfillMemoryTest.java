package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gap filling in a heap too small for its result. With {@code -Dinfill.tables.full=true} it takes
 * 10,000 groups and ten million rows under -Xmx256m.
 */
class GapfillMemoryTest {
  @Test
  void manyGroupsFitASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
    boolean full = Boolean.getBoolean("infill.tables.full");
    int groups = full ? 10_000 : 2_000;
    int rows = full ? 1_000 : 200;
    List<String> output =
        SmallHeap.run(
            folder,
            full ? "256m" : "64m",
            GapfillLoad.class,
            folder.resolve("data").toString(),
            Integer.toString(groups),
            Integer.toString(rows));

    int bins = rows / 10 * 11;
    assertThat(output)
        .contains(
            "by group: " + groups * bins + " rows",
            "sorted by bin: " + groups * bins + " rows",
            "all groups in one: " + bins + " rows");
  }
}
