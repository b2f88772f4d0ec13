package io.infill.cli.remote;

import io.infill.cli.backend.Backend;
import io.infill.cli.console.Console;
import io.infill.engine.TimePrecision;
import io.infill.fill.Rows;
import io.infill.fill.table.Tablet;
import io.infill.rpc.client.RemoteSession;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** A session on a server. */
public final class RemoteBackend implements Backend {
  private final RemoteSession session;

  private RemoteBackend(RemoteSession session) {
    this.session = session;
  }

  /** Gets the password and logs in. */
  public static RemoteBackend connect(ServerAddress server, TlsOptions tls, Console console) {
    SSLContext context = tls.context();
    String password = Passwords.toLogIn(console, server.user());
    RemoteSession.Login login =
        new RemoteSession.Login(server.host(), server.port(), context, server.user(), password);
    return new RemoteBackend(new RemoteSession(login, server.zone()));
  }

  @Override
  public TimePrecision precision() {
    return session.precision();
  }

  @Override
  public ZoneId zone() {
    return session.zone();
  }

  @Override
  public Optional<Rows> execute(String statement) {
    return session.execute(statement);
  }

  @Override
  public List<String> warnings() {
    return session.warnings();
  }

  @Override
  public void write(List<Tablet> tablets) {
    session.write(tablets);
  }

  @Override
  public void writeTable(Tablet tablet) {
    session.writeTable(tablet);
  }

  @Override
  public void cancel() {
    session.cancel();
  }

  @Override
  public void close() {
    session.close();
  }
}
