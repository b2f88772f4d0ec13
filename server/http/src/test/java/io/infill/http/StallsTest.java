package io.infill.http;

import static io.infill.http.HttpServerTest.assertRefused;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.WriteBatch;
import io.infill.rpc.Role;
import io.infill.rpc.client.Channel;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.OpenReply;
import io.infill.rpc.idl.OpenRequest;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A client that stalls, leaves or asks too much costs no one else anything. */
@Timeout(45)
class StallsTest {
  /** Reads 200,000 points for each of 200,000 windows: minutes of work, in silence. */
  static final String SLOW =
      "explain analyze select sum(v) from root.sg.d where v > 0 group by ([0, 400000), 200000ms, 1ms)";

  private final List<Socket> sockets = new ArrayList<>();
  private Served server;

  @BeforeEach
  void start(@TempDir Path folder) {
    server = new Served(folder, "max_http_body", "1g", "shutdown_timeout", "100ms");
    load(server);
  }

  static void load(Served server) {
    long[] times = LongStream.range(0, 400_000).toArray();
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.sg.d", times).add("v", times);
    server.database.write(batch);
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    server.close();
  }

  static String request(int length, String body) {
    return "POST /api/v1/sql HTTP/1.1\r\nHost: localhost\r\nAuthorization: %s\r\nContent-Length: %d\r\n\r\n%s"
        .formatted(Served.basic("root:root"), length, body);
  }

  private Socket send(int length, String body) throws IOException {
    Socket socket = new Socket(server.http.address().getAddress(), server.http.address().getPort());
    sockets.add(socket);
    socket.getOutputStream().write(request(length, body).getBytes(US_ASCII));
    return socket;
  }

  private static void awaitQuerying(boolean wanted) throws InterruptedException {
    while (wanted
        != Thread.getAllStackTraces().values().stream()
            .flatMap(Arrays::stream)
            .anyMatch(frame -> frame.getClassName().endsWith(".SqlEndpoint"))) {
      Thread.sleep(20);
    }
  }

  @Test
  void stalledUploadsHoldUpNothing() throws Exception {
    for (int i = 0; i < 300; i++) {
      send(i < 70 ? 8 << 20 : 100, "flush" + " ".repeat(i < 3 ? 2 << 20 : 0));
    }
    assertThat(server.send(server.request("/health")).statusCode()).isEqualTo(200);
    assertThat(server.post("sql", "flush" + " ".repeat(3 << 20)).statusCode()).isEqualTo(200);
  }

  @Test
  void hangingUpStopsASilentQuery() throws Exception {
    Socket socket = send(SLOW.length(), SLOW);
    awaitQuerying(true);
    socket.close();
    awaitQuerying(false);
    assertThat(server.rows("select count(v) from root.sg.d")).isEqualTo("[[400000]]");
  }

  @Test
  void aRequestThatIsSentAheadIsNeverHalfRead() throws Exception {
    String timed = "{\"sql\":\"" + SLOW + "\",\"timeout\":\"1500ms\"}";
    Socket socket = send(timed.length(), timed);
    awaitQuerying(true);
    Thread.sleep(200); // Until the body has been read.
    socket.getOutputStream().write('P');
    assertThat(new String(socket.getInputStream().readAllBytes(), US_ASCII))
        .contains(" 503 ", "Connection: close", "1500 ms");
  }

  @Test
  void closingStopsAQuery() throws Exception {
    send(SLOW.length(), SLOW);
    awaitQuerying(true);
    server.http.close();
    awaitQuerying(false);
    assertThat(sockets.get(0).getInputStream().readAllBytes())
        .asString(US_ASCII)
        .doesNotContain("200 OK");
  }

  @Test
  void aQueryOfOnePortIsListedAndKilledFromTheOther() throws Exception {
    server.rpc.users().add("ann", "a".toCharArray(), Role.READ_ONLY);
    Socket socket = send(SLOW.length(), SLOW);
    while (!server.rows("show queries").contains("explain analyze")) {
      Thread.sleep(20);
    }
    String[] ann = {"Authorization", Served.basic("ann:a")};
    assertThat(server.post("sql", "show queries", ann).body()).doesNotContain("explain");
    server.post("sql", "kill all queries", ann);
    assertThat(server.rows("show queries")).contains("explain analyze");
    try (Channel thrift = new Channel("127.0.0.1", server.rpc.address().getPort(), null)) {
      OpenRequest login = new OpenRequest(2, "UTC").setUsername("root").setPassword("root");
      long session = thrift.call("openSession", login, new OpenReply()).sessionId;
      ExecuteRequest kill = new ExecuteRequest(session, "kill all queries", 1);
      Channel.check(thrift.call("executeUpdateStatementV2", kill, new ExecuteReply()).status);
    }
    assertThat(new String(socket.getInputStream().readNBytes(12), US_ASCII)).endsWith(" 503");
  }

  @Test
  void aRequestMayNameATimeout() throws Exception {
    assertRefused(server.post("sql?timeout=50ms", SLOW), 503, "50 ms");
    assertRefused(server.post("sql?timeout=soon", SLOW), 400, "timeout must be a duration");
    assertRefused(server.post("command?timeout=0ms", "series e:a m:b=1"), 503, "timeout");
  }

  @Test
  void errorsOfJsonSpeakOfTheJson() throws Exception {
    for (String body :
        List.of(
            "[".repeat(20),
            "[" + "1,".repeat(1_000_001) + "1]",
            "1".repeat(2000),
            "{\"" + "k".repeat(60_000) + "\":1}",
            "[NaN]",
            "[/* */]",
            "[] []",
            "[1",
            "[1}")) {
      assertThat(server.post("series/query", body).body())
          .contains("JSON")
          .doesNotContain("`", "Feature", "Stream", "jackson", "Source");
    }
  }
}
