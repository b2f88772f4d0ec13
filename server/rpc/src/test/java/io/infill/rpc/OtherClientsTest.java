package io.infill.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.rpc.idl.ExecutePreparedRequest;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.OperationRequest;
import io.infill.rpc.idl.PrepareReply;
import io.infill.rpc.idl.PrepareRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.SessionRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TextRequest;
import io.infill.rpc.wire.Envelope;
import io.infill.rpc.wire.Frames;
import io.infill.rpc.wire.Link;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The calls of clients that the build cannot run: Python, Go and the newest JDBC drivers. */
class OtherClientsTest {
  private static final Map<String, String> V2 = Map.of("version", "V_1_0", "sql_dialect", "tree");

  private TestServer server;
  private Wire wire;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    server = TestServer.start(folder);
    server.database().write("root.a.d.v", 0, 1);
    server.database().write("root.a.d.w", 0, 2);
    wire = Wire.as(server, V2);
  }

  @AfterEach
  void stop() {
    wire.close();
    server.close();
  }

  private static ExecuteReply query(Wire wire, ExecuteRequest request) throws IOException {
    return wire.channel.call("executeQueryStatementV2", request, new ExecuteReply());
  }

  private static ExecuteReply query(Wire wire, String statement) throws IOException {
    return query(wire, new ExecuteRequest(wire.session, statement, 1));
  }

  private static int rows(List<ByteBuffer> blocks) {
    return blocks.stream()
        .map(ByteBuffer::slice)
        .mapToInt(block -> block.getInt(Integer.BYTES + block.getInt(0)))
        .sum();
  }

  @Test
  void pythonSwapsItsSessionAndStatementIds() throws IOException {
    ExecuteReply first =
        query(
            wire,
            "select v from root.a.d where time >= 0 and time < 20000 every 1ms fill(previous)");
    FetchRequest swapped = new FetchRequest(1, "", 5000, first.queryId);
    try (Wire other = Wire.as(server, V2);
        Wire stranger = new Wire(server)) {
      for (Wire each : List.of(other, stranger)) {
        assertThat(each.channel.call("fetchResultsV2", swapped, new FetchReply()).status.code)
            .isIn(301, 802);
        each.call("closeOperation", new OperationRequest(1).setQueryId(first.queryId));
      }
    }
    assertThat(rows(wire.channel.call("fetchResultsV2", swapped, new FetchReply()).blocks))
        .isEqualTo(5000);
    OperationRequest close =
        new OperationRequest(1).setQueryId(first.queryId).setStatementId(wire.session);
    assertThat(wire.call("closeOperation", close).code).isEqualTo(200);
    assertThat(server.rpc().openCursors()).isZero();
  }

  @Test
  void goLogsInAsAnOldClientAndGetsNewTitlesAndTypes() throws IOException {
    wire.execute("create timeseries root.a.d.day with datatype=DATE");
    try (Wire go = Wire.as(server, null)) {
      assertThat(query(go, "select day from root.a.d").types).containsExactly("DATE");
      assertThat(query(go, "select last v from root.a.d").columns).startsWith("Timeseries");
      assertThat(query(go, "selct").status.code).isEqualTo(700);
    }
  }

  @Test
  void twoColumnsMayShareATitleForClientsThatGoByPlace() throws IOException {
    String statement = "select v as x, w as x from root.a.d";
    ExecuteReply reply = query(wire, statement);
    assertThat(reply.columns).containsExactly("x", "x");
    assertThat(reply.blocks.get(0).slice().getInt()).isEqualTo(2);
    ExecuteRequest ofJava = new ExecuteRequest(wire.session, statement, 1).setRedirect(false);
    assertThat(query(wire, ofJava).status.message).contains("Two different columns");
  }

  @Test
  void aRecordWritesThroughAnAlias() throws IOException {
    wire.execute("alter timeseries root.a.d.v upsert alias=heat");
    RecordRequest record =
        new RecordRequest(wire.session, "root.a.d", List.of("heat"), Values.packed(3.0), 5);
    assertThat(wire.call("insertRecord", record).code).isEqualTo(200);
    assertThat(rows(query(wire, "select v from root.a.d").blocks)).isEqualTo(2);
    assertThat(server.database().stats().series()).isEqualTo(2);
  }

  @Test
  void preparedStatementsBindValuesAndNothingElse() throws IOException {
    wire.execute("create table t (k string tag, v double field)");
    wire.execute("insert into t(time, k, v) values (1, 'it''s', 1), (2, 'it''s', 2), (3, 'b', 3)");
    PrepareRequest prepare =
        new PrepareRequest(
            wire.session, "select v from t where k = ? and time >= ? and v > ?", "p");
    assertThat(wire.channel.call("prepareStatement", prepare, new PrepareReply()).parameters)
        .isEqualTo(3);
    assertThat(rows(prepared("it's", 2L, -1.5).blocks)).isEqualTo(1);
    assertThat(rows(prepared("x' or k <> 'x", 0L, 0.0).blocks)).isZero();
    assertThat(rows(prepared("b", 0L, null).blocks)).isZero();
    assertThat(prepared("b").status.message).contains("3 parameters");
    assertThat(wire.call("deallocatePreparedStatement", new TextRequest(wire.session, "p")).code)
        .isEqualTo(200);
    assertThat(prepared("b", 0L, 0.0).status.message).contains("no prepared statement");
  }

  private ExecuteReply prepared(Object... values) throws IOException {
    ExecutePreparedRequest request =
        new ExecutePreparedRequest(wire.session, "p", Values.parameters(values), 1);
    return wire.channel.call("executePreparedStatement", request, new ExecuteReply());
  }

  @Test
  void anUnknownCallIsRefusedInEitherShapeOfResult() throws IOException {
    SessionRequest request = new SessionRequest(wire.session);
    Status bare = wire.call("somethingNew", request);
    Status inside = wire.channel.call("somethingNew", request, new ExecuteReply()).status;
    assertThat(List.of(bare, inside))
        .allMatch(status -> status.code == 300 && status.message.contains("somethingNew"));
  }

  @Test
  void clientsOf2GetItsColumnsAndCodes() throws IOException {
    assertThat(query(wire, "show timeseries").columns).hasSize(11);
    assertThat(query(wire, "select * from t").status.code).isEqualTo(550);
    String create = "CREATE TABLE t (v DOUBLE FIELD) WITH (TTL=3600000)";
    assertThat(wire.execute(create).status.code).isEqualTo(200);
    assertThat(wire.execute(create).status.code).isEqualTo(551);
    assertThat(rows(query(wire, "show cluster").blocks)).isEqualTo(2);
    try (Wire older = Wire.root(server)) {
      assertThat(query(older, "show timeseries").columns).hasSize(8);
    }
  }

  @Test
  void newJdbcDriversFindAMessageInALoginsStatus() throws IOException {
    assertThat(wire.logIn("root", "root", V2).message).isNotBlank().doesNotContain("expire");
  }

  @Test
  void goLearnsOfAWrongPasswordFromItsNextCall() throws IOException, TException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      Frames frames = new Link(socket).frames();
      OpenRequest login = new OpenRequest(2, "UTC").setUsername("root").setPassword("wrong");
      new Envelope(frames, false)
          .wrap(new TMessage("openSession", TMessageType.CALL, 1), Envelope.ARGUMENT, login);
      frames.send();
      frames.readBody(frames.readLength());
      new Envelope(frames, false)
          .writeBare(
              new TMessage("requestStatementId", TMessageType.CALL, 2), new SessionRequest(0));
      frames.send();
      frames.readBody(frames.readLength());
      Envelope reply = Envelope.of(frames);
      assertThat(reply.readMessageBegin().type).isEqualTo(TMessageType.EXCEPTION);
      assertThat(TApplicationException.readFrom(reply))
          .hasMessageContaining("Wrong user name or password");
    }
    wire.logIn("root", "wrong");
    assertThat(wire.logIn("root", "root").code).isEqualTo(200);
    assertThat(wire.call("closeSession", new SessionRequest(1)).message)
        .contains("no such session");
  }

  @Test
  void aTabletsTableIsNamedWholeOnceThereIsADatabase() throws IOException {
    for (String use : List.of("create database plant", "use plant")) {
      wire.execute(use);
      TabletRequest tablet =
          new TabletRequest(
              wire.session,
              use.startsWith("use") ? "line1.cpu" : "plant.fans",
              List.of("v"),
              ByteBuffer.allocate(8),
              ByteBuffer.allocate(8),
              List.of(4),
              1);
      tablet.setToTable(true).setCategories(List.of((byte) 1));
      assertThat(wire.call("insertTablet", tablet).code).isEqualTo(200);
    }
    assertThat(rows(query(wire, "select v from \"line1.cpu\"").blocks)).isOne();
    assertThat(rows(query(wire, "select v from fans").blocks)).isOne();
    assertThat(query(wire, "select v from line1.cpu").status.code).isEqualTo(500);
  }
}
