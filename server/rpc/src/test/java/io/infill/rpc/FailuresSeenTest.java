package io.infill.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException;
import io.infill.rpc.idl.CreateSeriesRequest;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.RecordsRequest;
import io.infill.rpc.idl.SessionRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TextsRequest;
import io.infill.service.IotdbCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever fails, the check that each client makes of a status must find a failure. */
class FailuresSeenTest {
  /** How a client logs in, and the two codes besides 200 that it does not take for failures. */
  @SuppressWarnings("ImmutableEnumChecker") // Never changed.
  enum Client {
    JAVA_0_12(Map.of(), false, 707, 506),
    JAVA_0_13(Map.of("version", "V_0_13"), false, 707, 506),
    GO_1(null, true, 400, 302),
    JAVA_1_POSING_AS_0_13(Map.of("version", "V_0_13"), true, 400, 302),
    JAVA_1(Map.of("version", "V_1_0"), true, 400, 302),
    ANY_2(Map.of("version", "V_1_0", "sql_dialect", "tree"), true, 400, 302);

    final Map<String, String> configuration;
    final boolean hasV2;
    final int redirect;
    final int several;

    Client(Map<String, String> configuration, boolean hasV2, int redirect, int several) {
      this.configuration = configuration;
      this.hasV2 = hasV2;
      this.redirect = redirect;
      this.several = several;
    }

    /** A client reads the parts of a status, and a message of each, without asking for nulls. */
    boolean seesFailure(Status status) {
      if (status.code == several) {
        return status.subStatus.stream()
            .anyMatch(part -> part.code != 200 && part.code != redirect && !part.message.isEmpty());
      }
      return status.code != 200 && status.code != redirect && !status.message.isEmpty();
    }
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void noKindOfFailureHasACodeOfSuccess(Client client) {
    for (InfillException.Kind kind : InfillException.Kind.values()) {
      IotdbCode code = IotdbCode.of(new InfillException(kind, ""));
      assertThat(code.oldCode()).isNotIn(200, client.redirect, client.several);
      if (client.hasV2) {
        assertThat(code.code()).isNotIn(200, client.redirect, client.several);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyRefusedCallIsSeen(Client client) throws IOException {
    try (TestServer server =
            TestServer.start(folder, "max_frame_size", "16k", "compatibility", "iotdb");
        Wire wire = Wire.as(server, client.configuration);
        Wire stranger = new Wire(server)) {
      server.database().write("root.a.d.v", 1, 1);
      Map<String, Status> seen = new LinkedHashMap<>();
      // Writes come first: until it queries, a later client may be taken for 0.13.
      refuseWrites(wire, seen, "at first, ");
      refuseQueries(wire, client.hasV2 ? "V2" : "", seen);
      refuseWrites(wire, seen, "after a query, ");
      seen.put("wrong password", stranger.logIn("root", "x", client.configuration));
      seen.put("no login", stranger.call("insertRecord", record(stranger, "root.a.d", 1, 1.0)));
      try (Wire fresh = Wire.as(server, client.configuration)) {
        server.database().close();
        seen.put("closed", fresh.call("insertRecord", record(fresh, "root.a.d", 1, 1.0)));
      }
      seen.forEach(
          (what, status) ->
              assertThat(client.seesFailure(status)).as(what + ": " + status).isTrue());
    }
  }

  private static void refuseWrites(Wire wire, Map<String, Status> seen, String when)
      throws IOException {
    long id = wire.session;
    seen.put(when + "type", wire.call("insertRecord", record(wire, "root.a.d", 2, "text")));
    seen.put(when + "path", wire.call("insertRecord", record(wire, "a..b", 2, 1.0)));
    seen.put(when + "time", wire.call("insertRecord", record(wire, "root.a.d", 1L << 60, 1.0)));
    seen.put(when + "size", wire.call("insertRecord", record(wire, "x".repeat(20_000), 2, 1.0)));
    List<String> v = List.of("v");
    RecordsRequest two =
        new RecordsRequest(
            id,
            List.of("root.a.d", "root.a.d"),
            List.of(v, v),
            List.of(Values.packed("x"), Values.packed("y")),
            List.of(3L, 4L));
    seen.put(when + "parts", wire.call("insertRecords", two));
    seen.put(when + "lists", wire.call("insertRecords", two.setTimes(List.of(3L))));
    CreateSeriesRequest again = new CreateSeriesRequest(id, "root.a.d.v", 4, 0, 0);
    seen.put(when + "exists", wire.call("createTimeseries", again));
    TextsRequest batch = new TextsRequest(id, List.of("flush", "(".repeat(300)));
    seen.put(when + "batch", wire.call("executeBatchStatement", batch));
    seen.put(when + "unknown", wire.call("createSchemaTemplate", new SessionRequest(id)));
  }

  private static void refuseQueries(Wire wire, String suffix, Map<String, Status> seen)
      throws IOException {
    for (String statement :
        List.of(
            "selct",
            "(".repeat(300),
            "select * from missing",
            "select v from root.a.d where time = 1 fill(nothing)",
            "snapshot to 'there'",
            "create database root.a",
            "grant all")) {
      ExecuteRequest request = new ExecuteRequest(wire.session, statement, 1);
      seen.put(
          statement,
          wire.channel.call("executeStatement" + suffix, request, new ExecuteReply()).status);
    }
    FetchRequest lost = new FetchRequest(wire.session, "", 1, 7);
    seen.put("lost", wire.channel.call("fetchResults" + suffix, lost, new FetchReply()).status);
  }

  private static RecordRequest record(Wire wire, String device, long time, Object value) {
    return new RecordRequest(wire.session, device, List.of("v"), Values.packed(value), time);
  }
}
