package io.infill.rpc;

import io.infill.rpc.client.Channel;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import io.infill.rpc.idl.OpenReply;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.Status;
import java.io.IOException;
import java.util.Map;
import org.apache.thrift.TSerializable;

/** A connection that sends whatever a test likes. */
final class Wire implements AutoCloseable {
  final Channel channel;
  long session;

  Wire(TestServer server) throws IOException {
    channel = new Channel("127.0.0.1", server.port(), null);
  }

  static Wire root(TestServer server) throws IOException {
    Wire wire = new Wire(server);
    Channel.check(wire.logIn("root", "root"));
    return wire;
  }

  Status logIn(String user, String password) throws IOException {
    return logIn(user, password, Map.of("version", "V_1_0"));
  }

  Status logIn(String user, String password, Map<String, String> configuration) throws IOException {
    OpenRequest request = new OpenRequest(2, "UTC").setUsername(user).setPassword(password);
    request.setConfiguration(configuration);
    OpenReply reply = channel.call("openSession", request, new OpenReply());
    session = reply.sessionId;
    return reply.status;
  }

  /** Logs in as root with the configuration of some client, or with none. */
  static Wire as(TestServer server, Map<String, String> configuration) throws IOException {
    Wire wire = new Wire(server);
    Channel.check(wire.logIn("root", "root", configuration));
    return wire;
  }

  Status call(String method, TSerializable request) throws IOException {
    return channel.call(method, request, new Status());
  }

  ExecuteReply execute(String statement) throws IOException {
    return execute(new ExecuteRequest(session, statement, 1).setFetchSize(10));
  }

  ExecuteReply execute(ExecuteRequest request) throws IOException {
    return channel.call("executeStatementV2", request, new ExecuteReply());
  }

  FetchReply fetch(long queryId) throws IOException {
    FetchRequest request = new FetchRequest(session, "", Integer.MAX_VALUE, queryId);
    return channel.call("fetchResultsV2", request, new FetchReply());
  }

  @Override
  public void close() {
    channel.close();
  }
}
