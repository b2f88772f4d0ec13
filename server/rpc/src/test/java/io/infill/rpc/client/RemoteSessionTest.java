package io.infill.rpc.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.Tablet;
import io.infill.rpc.TestServer;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoteSessionTest {
  @Test
  void writesATableAndKeepsItsDatabaseOverANewLogin(@TempDir Path folder) {
    List<TableColumn> columns =
        List.of(
            new TableColumn("the site", DataType.STRING, TableColumn.Role.TAG),
            new TableColumn("v", DataType.FLOAT, TableColumn.Role.FIELD));
    Batch.Builder rows =
        Batch.builder(columns.stream().map(c -> new Column(c.name(), c.type())).toList(), true);
    rows.addAt(1, "a", -1.5f).addAt(2, null, 2f).addAt(3, "a", null);
    try (TestServer server = TestServer.start(folder);
        RemoteSession session =
            new RemoteSession(
                new RemoteSession.Login("127.0.0.1", server.port(), null, "root", "root"),
                ZoneOffset.UTC)) {
      session.execute("create database plant");
      session.execute("use plant");
      session.writeTable(new Tablet("t", columns, rows.build()));
      session.close();
      try (Rows read =
          session.execute("select \"the site\", v from t order by time").orElseThrow()) {
        Batch batch = read.next();
        assertThat(IntStream.range(0, batch.size()))
            .map(row -> batch.column(0).get(row) + " " + batch.column(1).get(row))
            .containsExactly("a -1.5", "null 2.0", "a null");
      }
    }
  }
}
