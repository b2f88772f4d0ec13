package io.infill.rpc;

import static io.infill.rpc.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.WriteBatch;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.OperationRequest;
import io.infill.rpc.idl.SessionRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TextRequest;
import io.infill.rpc.idl.TextsRequest;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each limit refuses clearly, and what goes wrong on one connection stays there. */
@Timeout(120)
class LimitsTest {
  private static final String MANY_ROWS =
      "select v from root.sg.d where time >= 0 and time < 1000000 every 1ms fill(previous)";

  /** Reads 200,000 points for each of 200,000 windows: minutes of work for the first page. */
  private static final String SLOW =
      "select sum(v) from root.sg.d where v > 0 group by ([0, 400000), 200000ms, 1ms)";

  @TempDir Path folder;
  private final ExecutorService background = Executors.newSingleThreadExecutor();

  @AfterEach
  void stopBackground() {
    background.shutdownNow();
  }

  private TestServer start(String... settings) {
    TestServer server = TestServer.start(folder, settings);
    long[] times = LongStream.range(0, 400_000).toArray();
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.sg.d", times).add("v", times);
    server.database().write(batch);
    return server;
  }

  @Test
  void malformedBytesCostOnlyTheirOwnConnection() throws IOException {
    String open = "80010001 0000000b 6f70656e53657373696f6e 00000001 0c0001";
    List<String> frames =
        List.of(
            "ffffffff",
            "00000000",
            "00004001", // One byte too long for a stranger.
            "474554202f20485454502f312e310d0a", // HTTP
            framed("01020304"),
            framed("80010001 7fffffff"),
            framed("80010001 ffffffff"),
            framed(open + "0b0002 7fffffff"),
            framed(open + "0d0005 0b0b 7fffffff"),
            framed(open + "0c0063".repeat(5000)),
            framed(open + "0f0063" + "0f00000001".repeat(3000)),
            framed(open + "0000"));
    try (TestServer server = start();
        Wire bystander = Wire.root(server)) {
      for (String frame : frames) {
        try (Socket socket = new Socket(server.rpc().address().getAddress(), server.port())) {
          socket.setSoTimeout(5000);
          socket.getOutputStream().write(HexFormat.of().parseHex(frame.replace(" ", "")));
          assertThat(firstByte(socket)).as(frame).isEqualTo(-1);
        }
      }
      assertThat(bystander.execute("show timeseries").blocks).hasSize(1);
    }
  }

  private static String framed(String hex) {
    return "%08x%s".formatted(hex.replace(" ", "").length() / 2, hex);
  }

  private static int firstByte(Socket socket) throws IOException {
    try {
      return socket.getInputStream().read();
    } catch (SocketException reset) {
      return -1;
    }
  }

  @Test
  void aFrameThatIsTooLargeGetsAStatus() throws IOException {
    try (TestServer server = start("max_frame_size", "64k");
        Wire wire = Wire.root(server)) {
      assertThat(wire.execute("flush" + " ".repeat(70_000)).status.message)
          .contains("65536", "max_frame_size");
      assertThat(wire.execute("flush" + " ".repeat(60_000)).status.code).isEqualTo(200);
    }
  }

  @Test
  void aStatementIsMeasuredBeforeItIsDecoded() throws IOException {
    try (TestServer server = start();
        Wire wire = Wire.root(server)) {
      // This call takes no statement, so only the reader of the frame can be what refuses.
      TextRequest request = new TextRequest(wire.session, "x".repeat((32 << 20) + 1));
      assertThat(wire.call("setTimeZone", request).message).contains("33554432 characters");
      assertThat(wire.execute("flush").status.code).isEqualTo(200);
    }
  }

  @Test
  void declaredSizesAreNotBelieved() throws IOException {
    try (TestServer server = start();
        Wire wire = Wire.root(server)) {
      ByteBuffer eight = ByteBuffer.allocate(8);
      TabletRequest tablet =
          new TabletRequest(wire.session, "root.sg.d", List.of("v"), eight, eight, List.of(2), 0);
      assertThat(wire.call("insertTablet", tablet.setRows(Integer.MAX_VALUE)).kind)
          .isEqualTo("LIMIT");
      assertThat(wire.call("insertTablet", tablet.setRows(2)).message).contains("ends early");
      assertThat(wire.call("insertTablet", tablet.setRows(1)).code).isEqualTo(200);
      TextsRequest many = new TextsRequest(wire.session, Collections.nCopies((8 << 20) + 1, ""));
      assertThat(wire.call("executeBatchStatement", many).message).contains("list entries");
      assertThat(wire.call("noSuchCall", new SessionRequest(wire.session)).code).isEqualTo(300);
    }
  }

  @Test
  void sessionsAreCounted() throws Exception {
    try (TestServer server = start("max_connections", "1");
        Wire second = new Wire(server)) {
      Wire first = Wire.root(server);
      assertThat(second.logIn("root", "root").message).contains("max_connections");
      first.close();
      eventually(() -> server.rpc().sessions() == 0);
      assertThat(second.logIn("root", "root").code).isEqualTo(200);
    }
  }

  @Test
  void cursorsAreCountedAndFreedWithTheirConnection() throws Exception {
    try (TestServer server = start("max_cursors", "2")) {
      try (Wire wire = Wire.root(server)) {
        long first = wire.execute(new ExecuteRequest(wire.session, MANY_ROWS, 1)).queryId;
        wire.execute(new ExecuteRequest(wire.session, MANY_ROWS, 2));
        assertThat(wire.execute(new ExecuteRequest(wire.session, MANY_ROWS, 3)).status.message)
            .contains("max_cursors");
        assertThat(wire.execute("show timeseries").status.code).isEqualTo(200);
        wire.call("closeOperation", new OperationRequest(wire.session).setQueryId(first));
        assertThat(wire.fetch(first).status.kind).isEqualTo("CLOSED");
        assertThat(wire.execute(new ExecuteRequest(wire.session, MANY_ROWS, 3)).moreData).isTrue();
        assertThat(server.rpc().openCursors()).isEqualTo(2);
      }
      eventually(() -> server.rpc().sessions() == 0);
    }
  }

  @Test
  void pagesAreLimitedInBytes() throws IOException {
    try (TestServer server = start();
        Wire wire = Wire.root(server)) {
      FetchReply page = wire.fetch(wire.execute(MANY_ROWS).queryId);
      assertThat(page.moreData).isTrue();
      assertThat(page.blocks.stream().mapToInt(ByteBuffer::remaining).sum())
          .isBetween(2 << 20, 4 << 20);

      WriteBatch batch = WriteBatch.create();
      batch.row("root.sg.t", 1).add("s", "x".repeat(5 << 20));
      batch.row("root.sg.t", 2).add("s", "y");
      server.database().write(batch);
      ExecuteReply first = wire.execute("select s from root.sg.t");
      assertThat(first.blocks).hasSize(1);
      assertThat(first.moreData).isTrue();
    }
  }

  @Test
  void anIdleSessionIsClosed() throws Exception {
    try (TestServer server = start("idle_timeout", "200ms");
        Wire wire = Wire.root(server)) {
      eventually(() -> server.rpc().sessions() == 0);
      assertThatThrownBy(() -> wire.execute("flush")).isInstanceOf(IOException.class);
    }
  }

  @Test
  void aClientsTimeoutStopsItsQuery() throws IOException {
    try (TestServer server = start();
        Wire wire = Wire.root(server)) {
      Status status = wire.execute(slow(wire).setTimeout(50)).status;
      assertThat(status.kind).isEqualTo("TIMEOUT");
      assertThat(wire.execute(MANY_ROWS).status.code).isEqualTo(200);
    }
  }

  private static ExecuteRequest slow(Wire wire) {
    return new ExecuteRequest(wire.session, SLOW, 1).setFetchSize(Integer.MAX_VALUE);
  }

  @Test
  void hangingUpStopsARunningQuery() throws Exception {
    try (TestServer server = start()) {
      Wire wire = Wire.root(server);
      Future<ExecuteReply> reply = background.submit(() -> wire.execute(slow(wire)));
      eventually(LimitsTest::isQuerying);
      wire.close();
      assertThatThrownBy(reply::get).hasCauseInstanceOf(IOException.class);
      eventually(() -> server.rpc().sessions() == 0);
    }
  }

  private static boolean isQuerying() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().endsWith(".Pager"));
  }

  @Test
  void closingLetsARunningCallAnswer() throws Exception {
    try (TestServer server = start("shutdown_timeout", "1m");
        Wire busy = Wire.root(server);
        Wire idle = Wire.root(server)) {
      Future<ExecuteReply> reply =
          background.submit(() -> busy.execute(slow(busy).setTimeout(1500)));
      eventually(LimitsTest::isQuerying);
      server.rpc().close();
      assertThat(reply.get().status.kind).isEqualTo("TIMEOUT");
      assertThat(server.rpc().sessions()).isZero();
      assertThatThrownBy(() -> idle.execute("flush")).isInstanceOf(IOException.class);
    }
  }

  @Test
  void closingCancelsACallThatTakesTooLong() throws Exception {
    try (TestServer server = start("shutdown_timeout", "100ms");
        Wire busy = Wire.root(server)) {
      Future<ExecuteReply> reply = background.submit(() -> busy.execute(slow(busy)));
      eventually(LimitsTest::isQuerying);
      server.rpc().close();
      assertThatThrownBy(reply::get).hasCauseInstanceOf(IOException.class);
    }
  }
}
