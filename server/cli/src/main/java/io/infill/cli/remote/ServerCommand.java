package io.infill.cli.remote;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.engine.Database;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.io.IOException;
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
      description = "The port for IoTDB clients; 6667 by default, and -1 turns it off.")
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
    if (settings.server().port() < 0 && settings.server().httpPort().isEmpty()) {
      throw new ParameterException(
          command.commandLine(), "Every port is off; give --port or --http-port a number");
    }
    try (StopSignal stop = new StopSignal();
        Database database = DataOptions.open(folder, settings.database(), console);
        OpenPorts ports = new OpenPorts(database, settings.server(), Users.in(folder))) {
      announce(ports, settings.server());
      stop.await();
      console.note("Stopping");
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

  private void announce(OpenPorts ports, ServerSettings settings) {
    console.out().println("Listening on " + String.join(" and ", ports.addresses()));
    console.out().flush();
    if (settings.tlsKeystore().isEmpty() && !settings.bind().isLoopbackAddress()) {
      console.note("Without tls_keystore, passwords and data cross the network in the clear.");
    }
  }
}
