package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.SeriesPath;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import io.infill.rpc.idl.ConnectionInfo;
import io.infill.rpc.idl.ConnectionsReply;
import io.infill.rpc.idl.OldServerProperties;
import io.infill.rpc.idl.ServerProperties;
import io.infill.rpc.idl.TextReply;
import io.infill.rpc.idl.TextRequest;
import io.infill.service.Service.Manner;
import io.infill.service.ServiceSettings;
import io.infill.sql.client.Task;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.thrift.TSerializable;

/** The calls by which a JDBC tool learns about the server. */
final class Metadata {
  private static final List<String> TIME_AGGREGATES = List.of("max_time", "min_time");

  /** What a series takes as a node, and then as text. */
  private static final int NODE_BYTES = 256;

  /** A level of the tree of paths; only a series has a type. */
  private static final class Node {
    final SortedMap<String, Node> children = new TreeMap<>();
    String type = "";
  }

  private Metadata() {}

  static TSerializable properties(ClientSession session) {
    ServiceSettings settings = session.host.settings();
    String precision = session.host.database().precision().symbol();
    boolean readOnly =
        session.account.isReadOnly() || session.host.database().settings().readOnly();
    if (session.peer.generation() == Generation.V0) {
      // The old driver needs a watermark, and at this rate it leaves the numbers alone.
      return new OldServerProperties(version(session), TIME_AGGREGATES, precision)
          .setMaxClients(settings.maxConnections())
          .setWatermarkKey("k")
          .setWatermarkBits("0")
          .setWatermarkRate(Integer.MAX_VALUE)
          .setWatermarkMaxBit(1)
          .setMaxFrame(settings.maxFrameSize())
          .setReadOnly(readOnly);
    }
    return new ServerProperties(version(session), TIME_AGGREGATES, precision)
        .setMaxClients(settings.maxConnections())
        .setMaxFrame(settings.maxFrameSize())
        .setReadOnly(readOnly)
        .setBuild("Infill");
  }

  private static String version(ClientSession session) {
    try (Rows rows =
        session.host.service().session(session.account, Manner.AS_SET).query("SHOW VERSION")) {
      return Objects.requireNonNull(rows.next()).column(0).getString(0);
    }
  }

  /** Lists the sessions of the user who asks. */
  static ConnectionsReply connections(ClientSession session) {
    String user = session.account.name();
    return new ConnectionsReply(
        session.host.sessions.stream()
            .filter(other -> other.account.name().equals(user))
            .map(other -> new ConnectionInfo(user, other.loginTime, other.peer.address, 0))
            .toList());
  }

  /** Returns every series, as nested JSON objects. */
  static TextReply tree(ClientSession session, TextRequest request) {
    if (!request.text.equals("METADATA_IN_JSON")) {
      throw new InfillException(
          InfillException.Kind.UNSUPPORTED, "fetchMetadata supports only METADATA_IN_JSON");
    }
    Node top = new Node();
    try (Task task =
        new Task(
            session.host.service().session(session.account, Manner.AS_SET),
            "A client's call for the tree of all series")) {
      task.series(PathPattern.parse("root.**"))
          .forEach(
              series -> {
                task.hold(NODE_BYTES + 4L * series.measurement().length());
                Node node = top;
                for (String level : SeriesPath.parse(series.path()).levels()) {
                  node = node.children.computeIfAbsent(level, name -> new Node());
                }
                node.type = series.type().name();
              });
      return new TextReply(Outcome.success()).setText(JsonWriter.text(json -> write(json, top)));
    }
  }

  private static void write(JsonWriter json, Node node) {
    json.beginObject();
    if (!node.type.isEmpty()) {
      json.key("DataType").value(node.type);
    }
    node.children.forEach((name, child) -> write(json.key(name), child));
    json.endObject();
  }
}
