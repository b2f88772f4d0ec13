package io.infill.cli.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.cli.Run;
import io.infill.cli.backend.Backend;
import io.infill.cli.console.Console;
import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.fill.table.Tablet;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shell against a server must show what it shows on a folder. */
class RemoteTest {
  private static final Map<String, String> ROOT = Map.of("INFILL_PASSWORD", "root");

  @TempDir Path folder;
  private Database database;
  private RpcServer server;

  @BeforeEach
  void start() {
    database = Database.open(folder.resolve("a"), Settings.defaults().with("precision", "us"));
    listen(0);
  }

  private void listen(int port) {
    ServerSettings settings = ServerSettings.defaults().with("port", "" + port);
    server = RpcServer.start(database, settings, Users.in(folder));
  }

  @AfterEach
  void stop() {
    server.close();
    database.close();
  }

  private Run remote(Map<String, String> environment, String script) {
    int port = server.address().getPort();
    return Run.infillWith(
        new byte[0],
        environment,
        "sql",
        "--port",
        port,
        "--zone=+02:00",
        "--keep-going",
        "-e",
        script);
  }

  private Backend backend() {
    OutputStream none = OutputStream.nullOutputStream();
    Console console = new Console(InputStream.nullInputStream(), none, none, ROOT);
    ServerAddress address =
        new ServerAddress("127.0.0.1", server.address().getPort(), "root", ZoneOffset.UTC);
    return RemoteBackend.connect(address, new TlsOptions(), console);
  }

  @Test
  void showsWarningsAsAFolderDoes() {
    String script =
        "create table t (v double field); insert into t(time, v) values (1, 1), (1, 2); select v from t";
    Run local = Run.infill("sql", "--data", folder.resolve("b"), "-e", script);
    Run remote = remote(ROOT, script);
    assertThat(remote.err().lines()).hasSize(2).allMatch(line -> line.startsWith("warning: "));
    assertThat(local.err()).endsWith(remote.err());
  }

  @Test
  void showsTypesFilledMarksAndErrorsAsAFolderDoes() {
    String script =
        """
        create timeseries root.sg.d.f with datatype=FLOAT;
        create timeseries root.sg.d.day with datatype=DATE;
        create timeseries root.sg.d.raw with datatype=BLOB;
        create timeseries root.sg.d.seen with datatype=TIMESTAMP;
        insert into root.sg.d(time, f, day, raw, seen, ok, s)
          values (10, 21.93, '2024-02-29', X'cafe', 77, true, 'é'), (30, 1, null, null, null, false, null);
        select * from root.sg.d where time in (0, 10, 20, 30) fill(previous);
        select count(f) from root.sg.d;
        select f from root.sg.d where time >= 0 and time < 50000 every 1us fill(previous) ;
          select f frm root.sg.d;
        insert into root.sg.d(time, f) values (1, 'x');
        """;
    Run local =
        Run.infill(
            "sql",
            "--data",
            folder.resolve("b"),
            "--set=precision=us",
            "--zone=+02:00",
            "--keep-going",
            "-e",
            script);
    Run remote = remote(ROOT, script);
    assertThat(remote.out())
        .contains("21.93*", "0xcafe", "10 filled cells", "2024-02-29")
        .isEqualTo(local.out());
    assertThat(remote.err()).contains("line 10");
    assertThat(local.err()).endsWith(remote.err());
    assertThat(remote.status()).isEqualTo(1);
  }

  @Test
  void saysWhyItCannotLogIn() {
    assertThat(remote(Map.of("INFILL_PASSWORD", "x"), "flush").err()).contains("Wrong user name");
    assertThat(remote(Map.of(), "flush").err()).contains("Set INFILL_PASSWORD");
  }

  @Test
  void writesColumnsWithNullsAndAnyName() {
    Cells numbers = Tablet.cells(DataType.INT32, new long[] {-1, 9, 3, 9});
    numbers.setNull(1);
    Cells blobs = new Cells(DataType.BLOB, 4);
    blobs.set(1, new byte[] {1});
    blobs.set(2, new byte[0]);
    blobs.set(3, new byte[] {9});
    try (Backend backend = backend()) {
      backend.write(
          List.of(
              new Tablet.Builder("root.sg.d", new long[] {1, 2, 3, 9}, 3)
                  .addField("`a.b`", numbers)
                  .addField("t", blobs)
                  .build(),
              new Tablet.Builder("root.sg.e", new long[] {1}, 1)
                  .addField("`a.b`", numbers)
                  .addField("t", blobs)
                  .build()));
      try (Rows rows = backend.execute("select ```a.b```, t from root.sg.d").orElseThrow()) {
        Batch batch = rows.next();
        assertThat(batch.size()).isEqualTo(3);
        assertThat(List.of(0, 1, 2)).map(batch.column(0)::get).containsExactly(-1, null, 3);
        assertThat(List.of(0, 1, 2))
            .map(batch.column(1)::get)
            .containsExactly(null, new byte[] {1}, new byte[0]);
      }
      assertThat(database.findSeries("root.sg.e.```a.b```")).isPresent();
    }
  }

  @Test
  void goesOnAfterACancelAndAfterARestart() throws InterruptedException {
    database.write("root.sg.d.v", 0, 1);
    String many =
        "select v from root.sg.d where time >= 0 and time < 900000 every 1us fill(previous)";
    try (Backend backend = backend()) {
      try (Rows rows = backend.execute(many).orElseThrow()) {
        backend.cancel();
        assertThatThrownBy(rows::next).hasMessageContaining("cancelled");
      }
      assertThat(server.openCursors()).isZero();

      int port = server.address().getPort();
      server.close();
      listen(port);
      Thread.sleep(600);
      assertThat(backend.execute("flush")).isEmpty();
    }
  }
}
