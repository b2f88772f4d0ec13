package io.infill.rpc;

import static io.infill.rpc.TestServer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.cache.Caches;
import io.infill.rpc.idl.CreateSeriesRequest;
import io.infill.rpc.idl.DeleteDataRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.SessionRequest;
import io.infill.rpc.idl.TextRecordRequest;
import io.infill.rpc.idl.TextsRequest;
import io.infill.service.users.Logins;
import io.infill.sql.SqlExecutor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessTest {
  @TempDir Path folder;

  @Test
  void aSessionWorksOnlyOnItsOwnConnection() throws IOException {
    try (TestServer server = TestServer.start(folder);
        Wire owner = Wire.root(server);
        Wire other = Wire.root(server);
        Wire stranger = new Wire(server)) {
      server.database().write("root.sg.d.v", 1, 1);
      long query = owner.execute("select v from root.sg.d").queryId;
      assertThat(other.fetch(query).status.kind).isEqualTo("CLOSED");
      for (Wire wire : List.of(other, stranger)) {
        wire.session = owner.session;
        assertThat(wire.execute("flush").status.code).isEqualTo(802);
        assertThat(wire.call("closeSession", new SessionRequest(owner.session)).code)
            .isEqualTo(802);
      }
      assertThat(owner.call("closeSession", new SessionRequest(owner.session)).code).isEqualTo(200);
      assertThat(owner.execute("flush").status.code).isEqualTo(802);
    }
  }

  @Test
  void aReadOnlyUserChangesNothingAndFollowsTheFile() throws Exception {
    try (TestServer server = TestServer.start(folder);
        Wire wire = new Wire(server);
        Wire root = Wire.root(server)) {
      server.database().write("root.sg.d.v", 1, 1);
      Users.in(folder).add("ann", "sécret".toCharArray(), Role.READ_ONLY);
      assertThat(wire.logIn("ann", "secret").code).isEqualTo(801);
      assertThat(wire.logIn("ann", "sécret").code).isEqualTo(200);
      long id = wire.session;
      List<String> v = List.of("v");
      ByteBuffer truth = ByteBuffer.wrap(new byte[] {0, 1});
      assertThat(
              List.of(
                  wire.execute("delete timeseries root.sg.d.v").status,
                  wire.call("insertRecord", new RecordRequest(id, "root.sg.e", v, truth, 1)),
                  wire.call("insertStringRecord", new TextRecordRequest(id, "root.sg.e", v, v, 1)),
                  wire.call("createTimeseries", new CreateSeriesRequest(id, "root.a.b", 1, 0, 0)),
                  wire.call("deleteData", new DeleteDataRequest(id, List.of("root.**"), 0, 9)),
                  wire.call("executeBatchStatement", new TextsRequest(id, List.of("flush")))
                      .subStatus
                      .get(0)))
          .allMatch(status -> status.code == 803);
      assertThat(wire.execute("select v from root.sg.d").blocks).hasSize(1);

      Users.in(folder).remove("ann");
      eventually(() -> server.rpc().sessions() == 1);
      assertThatThrownBy(() -> wire.execute("show timeseries")).isInstanceOf(IOException.class);
      assertThat(root.execute("flush").status.code).isEqualTo(200);
    }
  }

  /** Only the rule is asked about the address; nothing listens on it. */
  @Test
  void onlyLoopbackTakesTheDefaultPassword() throws IOException {
    InetAddress everywhere = InetAddress.getByAddress(new byte[4]);
    Users users = Users.in(folder);
    assertThatThrownBy(() -> new Logins(users.file(), everywhere, new Caches()))
        .hasMessageContaining("infill user password root");
    users.setPassword("root", "root".toCharArray());
    assertThatThrownBy(() -> new Logins(users.file(), everywhere, new Caches()))
        .hasMessageContaining("default password");

    users.setPassword("root", "better".toCharArray());
    Logins logins = new Logins(users.file(), everywhere, new Caches());
    assertThat(logins.logIn("root", "better").isReadOnly()).isFalse();
    Files.delete(users.file());
    assertThatThrownBy(() -> logins.logIn("root", "root")).hasMessageContaining("Wrong");
    assertThatThrownBy(() -> logins.logIn("root", "better")).hasMessageContaining("Wrong");
  }

  @Test
  void usersAreKeptAsSaltedHashes() throws IOException {
    Users users = Users.in(folder);
    users.add("a", "same".toCharArray(), Role.READ_ONLY);
    users.add("b", "same".toCharArray(), Role.READ_ONLY);
    users.setRole("b", Role.READ_WRITE);
    users.remove("root");
    assertThat(users.list()).isEqualTo(Map.of("a", Role.READ_ONLY, "b", Role.READ_WRITE));
    List<String> lines = Files.readAllLines(users.file());
    assertThat(lines).noneMatch(line -> line.contains("same"));
    assertThat(lines.stream().skip(1).map(line -> line.substring(line.lastIndexOf('$'))))
        .doesNotHaveDuplicates();
    assertThatThrownBy(() -> users.add("x y", "p".toCharArray(), Role.READ_ONLY))
        .hasMessageContaining("user name");
    assertThatThrownBy(() -> users.setPassword("a", new char[0])).hasMessageContaining("password");

    Logins logins = new Logins(users.file(), InetAddress.getLoopbackAddress(), new Caches());
    assertThatThrownBy(() -> logins.logIn("root", "root")).hasMessageContaining("Wrong");
    Files.writeString(users.file(), lines.get(0) + "\na READ_ONLY default\n");
    assertThatThrownBy(users::list).hasMessageContaining("Line 2");
    assertThatThrownBy(() -> logins.logIn("a", "root")).hasMessageContaining("cannot read");
  }

  @Test
  void aRestoredSnapshotKeepsItsUsersAndAFirstPasswordIsWarnedOf() throws IOException {
    PrintStream before = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    try {
      System.setErr(new PrintStream(log, true, UTF_8));
      try (TestServer server = TestServer.start(folder.resolve("live"))) {
        assertThat(log.toString(UTF_8)).contains("root still has its default password");
        log.reset();
        server.rpc().users().setPassword("root", "better".toCharArray());
        new SqlExecutor(server.database())
            .newSession()
            .execute("snapshot to '" + folder.resolve("copy") + "'");
      }
      try (TestServer restored = TestServer.start(folder.resolve("copy"));
          Wire wire = new Wire(restored)) {
        assertThat(log.toString(UTF_8)).doesNotContain("default password");
        assertThat(wire.logIn("root", "root").code).isEqualTo(801);
        assertThat(wire.logIn("root", "better").code).isEqualTo(200);
      }
    } finally {
      System.setErr(before);
    }
  }
}
