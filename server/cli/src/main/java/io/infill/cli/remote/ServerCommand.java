package io.infill.cli.remote;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.engine.Database;
import io.infill.http.HttpServer;
import io.infill.rpc.RpcServer;
import io.infill.rpc.Users;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code infill server}. */
@Command(
    name = "server",
    description = "Serve a database to IoTDB clients, and over HTTP.",
    footer = "%nIt runs until SIGTERM or Ctrl-C, and then lets running calls finish.")
public final class ServerCommand implements Callable<Integer> {
  private final Console console;

  @Spec private CommandSpec command = CommandSpec.create();

  @Mixin private DataOptions data = new DataOptions();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file of settings; options and --set override it.")
  private @Nullable Path config;

  @Option(
      names = {"--bind", "--host"},
      paramLabel = "ADDRESS",
      description = "The address to listen on; 127.0.0.1 by default.")
  private @Nullable String bind;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port for IoTDB clients; 6667 by default.")
  private @Nullable Integer port;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The port for /health, /metrics and the HTTP API; off by default.")
  private @Nullable Integer httpPort;

  /** Makes the command. */
  public ServerCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder =
        data.folder()
            .orElseThrow(
                () ->
                    new ParameterException(command.commandLine(), "Name a folder with --data DIR"));
    Configuration settings = Configuration.of(given());
    try (StopSignal stop = new StopSignal();
        Database database = DataOptions.open(folder, settings.database(), console);
        RpcServer rpc = RpcServer.start(database, settings.server(), Users.in(folder));
        HttpServer http = settings.server().httpPort().isPresent() ? HttpServer.start(rpc) : null) {
      announce(rpc, http);
      stop.await();
      console.note("Stopping");
      drain(rpc, http);
    }
    return ExitStatus.OK;
  }

  private Map<String, String> given() throws IOException {
    Map<String, String> given = new LinkedHashMap<>();
    if (config != null) {
      given.putAll(Configuration.read(config));
    }
    console
        .variable("INFILL_KEYSTORE_PASSWORD")
        .ifPresent(password -> given.put("tls_keystore_password", password));
    given.putAll(data.overrides());
    override(given, "bind", bind);
    override(given, "port", port);
    override(given, "http_port", httpPort);
    return given;
  }

  private static void override(Map<String, String> given, String key, @Nullable Object option) {
    if (option != null) {
      given.put(key, option.toString());
    }
  }

  private void announce(RpcServer rpc, @Nullable HttpServer http) {
    boolean hasTls = rpc.settings().tlsKeystore().isPresent();
    String line = "Listening on " + spell(rpc.address()) + (hasTls ? " with TLS" : "");
    if (http != null) {
      line += " and " + (hasTls ? "https://" : "http://") + spell(http.address());
    }
    console.out().println(line);
    console.out().flush();
    if (!hasTls && !rpc.address().getAddress().isLoopbackAddress()) {
      console.note("Without tls_keystore, passwords and data cross the network in the clear.");
    }
  }

  private static String spell(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  /** Drains both ports at once, so that neither takes new work while the other waits. */
  private static void drain(RpcServer rpc, @Nullable HttpServer http) throws InterruptedException {
    if (http != null) {
      Thread closer = new Thread(http::close, "infill-http-close");
      closer.start();
      rpc.close();
      closer.join();
    }
  }
}
