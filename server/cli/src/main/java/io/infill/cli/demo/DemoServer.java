package io.infill.cli.demo;

import io.infill.cli.console.Console;
import io.infill.cli.remote.StopSignal;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.http.HttpServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code demo --serve}, and the server that they start. Use as a mixin. */
final class DemoServer {
  private static final int USUAL_PORT = 8080;

  @Option(names = "--serve", description = "Open the console on a made-up fleet, until Ctrl-C.")
  private boolean isWanted;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The console's port; 8080 by default, or any free one if that is taken.")
  private @Nullable Integer port;

  @Option(names = "--no-browser", description = "Print the console's address, and open nothing.")
  private boolean skipsBrowser;

  boolean isWanted() {
    if (!isWanted && (port != null || skipsBrowser)) {
      throw new InfillException(
          InfillException.Kind.INVALID, "--http-port and --no-browser go with --serve");
    }
    return isWanted;
  }

  void serve(Path folder, Console console) {
    ServerSettings settings =
        ServerSettings.defaults()
            .with("http_port", Integer.toString(port == null ? freePort() : port));
    try (StopSignal stop = new StopSignal();
        Database database = Database.open(folder)) {
      int devices = DemoFleet.writeTo(database);
      try (HttpServer http = HttpServer.start(database, settings, Users.in(folder))) {
        String address = "http://127.0.0.1:" + http.address().getPort() + "/";
        console
            .out()
            .println("Two weeks of " + devices + " made-up heating stations are at " + address);
        console.out().println("Ctrl-C stops the server.");
        console.out().flush();
        if (!skipsBrowser && console.isTerminal(Console.Stream.OUT)) {
          browse(address, console);
        }
        stop.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static int freePort() {
    try (ServerSocket probe = new ServerSocket(USUAL_PORT, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException taken) {
      return 0;
    }
  }

  private static void browse(String address, Console console) {
    String system = System.getProperty("os.name", "");
    String opener =
        system.startsWith("Windows") ? "explorer" : system.startsWith("Mac") ? "open" : "xdg-open";
    try {
      new ProcessBuilder(opener, address)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      console.note("Open that address in a browser.");
    }
  }
}
