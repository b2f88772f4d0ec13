package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class YearSoakTest {
  @Test
  void fourWeeksStayLevel(@TempDir Path folder) throws IOException, InterruptedException {
    assertThat(SmallHeap.run(folder, "256m", YearSoak.class, "short"))
        .filteredOn(line -> line.contains(" is level: "))
        .hasSize(6);
  }
}
