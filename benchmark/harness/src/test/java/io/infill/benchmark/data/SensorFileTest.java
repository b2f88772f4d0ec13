package io.infill.benchmark.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SensorFileTest {
  @TempDir Path folder;

  @Test
  void sortsRowsAndKeepsTheLastValueOfATime() throws IOException {
    Dataset data =
        read("1970-01-01 00:00:02,5\r\n1970-01-01T00:00:01,6\n1970-01-01 00:00:02,7\n\n");

    assertThat(data.times(0)).containsExactly(1_000, 2_000);
    assertThat(data.values(0)).containsExactly(6, 7);
    assertThat(data.batches()).hasSize(1);
  }

  @Test
  void namesTheLineThatItCannotRead() {
    assertThatThrownBy(() -> read("1970-01-01 00:00:02,5\nnoon,6\n"))
        .hasMessageContaining("sensor.csv, line 3");
    assertThatThrownBy(() -> read("1970-01-01 00:00:02,5,6\n")).hasMessageContaining("line 2");
    assertThatThrownBy(() -> read("")).hasMessageContaining("no rows");
  }

  private Dataset read(String rows) throws IOException {
    return SensorFile.read(Files.writeString(folder.resolve("sensor.csv"), "time,value\n" + rows));
  }
}
