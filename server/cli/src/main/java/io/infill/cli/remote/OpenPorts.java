package io.infill.cli.remote;

import io.infill.engine.Database;
import io.infill.http.port.HttpPort;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import io.infill.rpc.serve.ThriftPort;
import io.infill.service.Port;
import io.infill.service.Service;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The ports that the settings turn on, over one service. */
final class OpenPorts implements AutoCloseable {
  private final List<Port> ports = new ArrayList<>();
  private final List<String> addresses = new ArrayList<>();

  /** Starts all of them or none. */
  OpenPorts(Database database, ServerSettings settings, Users users) {
    Service service = new Service(database, settings, users.file());
    boolean hasTls = service.tls().isPresent();
    try {
      if (settings.port() >= 0) {
        add(ThriftPort.start(service), hasTls ? "%s with TLS" : "%s");
      }
      if (settings.httpPort().isPresent()) {
        add(HttpPort.start(service), hasTls ? "https://%s" : "http://%s");
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private void add(Port port, String form) {
    ports.add(port);
    InetSocketAddress address = port.address();
    String host = address.getAddress().getHostAddress();
    addresses.add(
        form.formatted((host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort()));
  }

  /** Returns where each listens, for a user to read. */
  List<String> addresses() {
    return addresses;
  }

  /** Drains them all at once, so that none takes new work while another waits. */
  @Override
  public void close() {
    CompletableFuture.allOf(
            ports.stream()
                .map(port -> CompletableFuture.runAsync(port::close, OpenPorts::onOwnThread))
                .toArray(CompletableFuture<?>[]::new))
        .join();
  }

  private static void onOwnThread(Runnable work) {
    new Thread(work, "infill-close").start();
  }
}
