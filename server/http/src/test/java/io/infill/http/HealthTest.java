package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthTest {
  private static final String INSERT = "insert into root.sg.d(time, v) values (1, 1.5)";

  @Test
  void isDownWhileTheLogCannotBeWritten(@TempDir Path folder) throws Exception {
    try (Served server = new Served(folder)) {
      Path obstacle = Files.createDirectories(folder.resolve("00000001.wal/in the way"));
      assertThat(server.post("sql", INSERT).statusCode()).isEqualTo(500);
      assertThat(server.send(server.request("/health")).statusCode()).isEqualTo(503);

      Files.delete(obstacle);
      assertThat(server.send(server.request("/health")).statusCode()).isEqualTo(200);
      assertThat(server.post("sql", INSERT).statusCode()).isEqualTo(200);
    }
  }
}
