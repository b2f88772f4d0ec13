package io.infill.rpc.client;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.fill.Rows;
import io.infill.fill.table.Tablet;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import io.infill.rpc.idl.OpenReply;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.OperationRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.wire.Codes;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.apache.thrift.TSerializable;
import org.jspecify.annotations.Nullable;

/**
 * Infill's own client, which gets exact types, the marks of filled cells and the places of syntax
 * errors. For one thread, except {@link #cancel}. It logs in again after a lost connection, but
 * never repeats a call.
 */
public final class RemoteSession implements AutoCloseable {
  private static final int PAGE_ROWS = 20_000;
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** Where and as whom to log in. */
  public record Login(
      String host, int port, @Nullable SSLContext tls, String user, String password) {
    @Override
    public String toString() {
      return host + " port " + port;
    }
  }

  private final Login login;
  private final Map<String, String> configuration =
      new HashMap<>(Map.of("version", "V_1_0", Codes.INFILL_CLIENT, "1"));
  private ZoneId zone;
  private TimePrecision precision = TimePrecision.MILLISECONDS;
  private List<String> warnings = List.of();
  private long sessionId;
  private long lastCall;
  private volatile @Nullable Channel channel;
  private volatile boolean calling;
  private volatile boolean cancelled;

  /** Logs in. */
  public RemoteSession(Login login, ZoneId zone) {
    this.login = login;
    this.zone = zone;
    connect();
  }

  /** Returns the unit of the database's times. */
  public TimePrecision precision() {
    return precision;
  }

  /** Returns the session's zone. */
  public ZoneId zone() {
    return zone;
  }

  /** Runs a statement. The rows of a query must be closed before the next call. */
  public Optional<Rows> execute(String statement) {
    warnings = List.of();
    begin();
    ExecuteRequest request = new ExecuteRequest(sessionId, statement, 0).setFetchSize(PAGE_ROWS);
    ExecuteReply reply = call("executeStatementV2", request, new ExecuteReply());
    Channel.check(reply.status);
    warnings = Objects.requireNonNullElse(reply.status.message, "").lines().toList();
    if (reply.isSetColumns()) {
      return Optional.of(new RemoteRows(this, reply));
    }
    if (reply.isSetZone()) {
      zone = ZoneId.of(reply.zone);
    }
    if (reply.isSetTableModel()) {
      configuration.put(Codes.DIALECT, reply.tableModel ? "table" : "tree");
    }
    configuration.put(Codes.DATABASE, Objects.requireNonNullElse(reply.database, ""));
    return Optional.empty();
  }

  /** Returns what the latest statement warned of. */
  public List<String> warnings() {
    return warnings;
  }

  /** Writes all of some devices' tablets or none. */
  public void write(List<Tablet> tablets) {
    TabletsRequest request = TabletEncoder.ofDevices(tablets);
    if (request.isSetDevices()) {
      begin();
      Channel.check(call("insertTablets", request.setSessionId(sessionId), new Status()));
    }
  }

  /** Writes all of some rows to a table or none. */
  public void writeTable(Tablet tablet) {
    TabletRequest request = TabletEncoder.ofTable(tablet);
    begin();
    Channel.check(call("insertTablet", request.setSessionId(sessionId), new Status()));
  }

  /** Stops the running statement or the reading of its rows. Hanging up stops the server's work. */
  public void cancel() {
    cancelled = true;
    if (calling) {
      close();
    }
  }

  FetchReply fetch(long queryId) {
    FetchRequest request = new FetchRequest(sessionId, "", PAGE_ROWS, queryId);
    FetchReply reply = call("fetchResultsV2", request, new FetchReply());
    Channel.check(reply.status);
    return reply;
  }

  void closeQuery(long queryId) {
    Channel current = channel;
    try {
      if (current != null) {
        OperationRequest request = new OperationRequest(sessionId).setQueryId(queryId);
        current.call("closeOperation", request, new Status());
      }
    } catch (IOException lost) {
      // The server frees the results of a lost connection.
      close();
    }
  }

  void requireNotCancelled() {
    if (cancelled) {
      throw new InfillException(Kind.CANCELLED, "The query was cancelled");
    }
  }

  private void begin() {
    cancelled = false;
    Channel current = channel;
    if (current == null || (System.nanoTime() - lastCall > QUIET_NANOS && current.isHungUp())) {
      close();
      connect();
    }
  }

  private void connect() {
    OpenRequest request = new OpenRequest(Codes.PROTOCOL, zone.getId());
    request.setUsername(login.user()).setPassword(login.password()).setConfiguration(configuration);
    boolean loggedIn = false;
    try {
      Channel opened = new Channel(login.host(), login.port(), login.tls());
      channel = opened;
      OpenReply reply = opened.call("openSession", request, new OpenReply());
      Channel.check(reply.status);
      opened.waitForEver();
      sessionId = reply.sessionId;
      precision = precisionOf(reply);
      lastCall = System.nanoTime();
      loggedIn = true;
    } catch (IOException e) {
      String why = e instanceof UnknownHostException ? "there is no such host" : e.getMessage();
      String hint = channel != null && login.tls() == null ? ". Does it need TLS?" : "";
      throw new InfillException(Kind.IO, "Cannot log in to " + login + ": " + why + hint, e);
    } finally {
      if (!loggedIn) {
        close();
      }
    }
  }

  private TimePrecision precisionOf(OpenReply reply) {
    if (!reply.isSetConfiguration() || !reply.configuration.containsKey(Codes.INFILL_CLIENT)) {
      throw new InfillException(Kind.UNSUPPORTED, "The server at " + login + " is not Infill");
    }
    String symbol = reply.configuration.getOrDefault(Codes.PRECISION, "ms");
    return Settings.defaults().with("precision", symbol).precision().orElseThrow();
  }

  private <R extends TSerializable> R call(String method, TSerializable request, R result) {
    calling = true;
    try {
      requireNotCancelled();
      Channel current = channel;
      if (current == null) {
        throw new IOException("it was closed");
      }
      return current.call(method, request, result);
    } catch (IOException e) {
      close();
      String doubt = "; a change that was under way may have been applied";
      throw cancelled
          ? new InfillException(Kind.CANCELLED, "The statement was cancelled" + doubt, e)
          : new InfillException(Kind.IO, "Lost the connection to " + login + doubt, e);
    } finally {
      calling = false;
      lastCall = System.nanoTime();
    }
  }

  @Override
  public void close() {
    Channel current = channel;
    channel = null;
    if (current != null) {
      current.close();
    }
  }
}
