package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.cache.Caches;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthTest {
  private static final String INSERT = "insert into root.sg.d(time, v) values (1, 1.5)";

  @Test
  void servesWithoutTheThriftPort(@TempDir Path folder) throws Exception {
    try (Served server = new Served(folder, "port", "-1")) {
      assertThat(server.post("sql", INSERT).statusCode()).isEqualTo(200);
      assertThat(server.rows("select v from root.sg.d")).isEqualTo("[[1,1.5]]");
      assertThat(server.post("sql", "show cluster").statusCode()).isEqualTo(200);
      assertThat(server.send(server.request("/metrics")).body())
          .contains("infill_sessions 0.0", "infill_query_seconds_count{protocol=\"thrift\"} 0");
      ServerSettings off = ServerSettings.defaults().with("port", "-1");
      assertThatThrownBy(() -> RpcServer.start(server.database, off, Users.in(folder)))
          .hasMessageContaining("turns the Thrift port off");
    }
  }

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

  @Test
  void metricsHaveEveryCacheAlsoOneThatIsMadeLater(@TempDir Path folder) throws Exception {
    try (Served server = new Served(folder)) {
      assertThat(server.send(server.request("/metrics")).body())
          .contains(
              "infill_cache_hits_total ",
              "infill_caches_bytes{cache=\"logins\"}",
              "infill_caches_entries{cache=\"tokens\"}");
      Cache<Integer, String> late =
          Caches.of(server.database).create("late", 100, (key, text) -> text.length());
      for (int hits = 0; hits < 2; hits++) {
        assertThat(late.get(1, key -> "four")).isEqualTo("four");
        assertThat(server.send(server.request("/metrics")).body())
            .contains(
                "infill_caches_hits_total{cache=\"late\"} " + hits + ".0",
                "infill_caches_misses_total{cache=\"late\"} 1.0",
                "infill_caches_evictions_total{cache=\"late\"} 0.0",
                "infill_caches_bytes{cache=\"late\"} 4.0");
      }
      assertThat(late.estimatedSize()).isOne();
    }
  }
}
