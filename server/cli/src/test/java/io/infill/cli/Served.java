package io.infill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.Database;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.http.HttpServer;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import io.infill.sql.SqlExecutor;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a running server says that it has: its routes, its metrics and the functions of SQL. */
final class Served {
  private final HttpClient http = HttpClient.newHttpClient();
  private final int port;
  private final BiConsumer<String, String> facts;

  private Served(int port, BiConsumer<String, String> facts) {
    this.port = port;
    this.facts = facts;
  }

  /** Starts a server on an empty folder, and gives each subject and fact. */
  static void list(BiConsumer<String, String> facts) throws Exception {
    Path folder = Files.createTempDirectory("infill-surface");
    ServerSettings settings = ServerSettings.defaults().with("port", "0").with("http_port", "0");
    try (Database db = Database.open(folder);
        RpcServer rpc = RpcServer.start(db, settings, Users.in(folder));
        HttpServer server = HttpServer.start(rpc)) {
      Served served = new Served(server.address().getPort(), facts);
      served.listRoutes();
      served.listMetrics();
      served.listFunctions(db);
    } finally {
      delete(folder);
    }
  }

  /** A wrong path is answered with the right ones, and a wrong method likewise. */
  private void listRoutes() throws Exception {
    for (MatchResult route : find("/[\\w/]*", send("GET", "/nothing").body())) {
      String allowed = send("TRACE", route.group()).headers().firstValue("Allow").orElse("");
      for (MatchResult method : find("\\w+", allowed)) {
        facts.accept("route " + route.group(), "takes " + method.group());
      }
    }
  }

  private void listMetrics() throws Exception {
    String text = send("GET", "/metrics").body();
    for (MatchResult type : find("(?m)^# TYPE (infill_\\w+) (\\w+)$", text)) {
      facts.accept("metric " + type.group(1), "is a " + type.group(2));
    }
    for (MatchResult sample : find("(?m)^(infill_\\w+)\\{([^}]*)}", text)) {
      for (MatchResult label : find("(?<!\\w)(?!le=)\\w+=\"[^\"]*\"", sample.group(2))) {
        facts.accept("metric " + sample.group(1), "has the label " + label.group());
      }
    }
  }

  private void listFunctions(Database db) {
    try (Rows rows = new SqlExecutor(db).newSession().query("show functions")) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          String name = String.valueOf(batch.column(0).get(row));
          facts.accept("sql", "has the function " + name.toLowerCase(Locale.ROOT));
        }
      }
    }
  }

  private HttpResponse<String> send(String method, String route) throws Exception {
    URI address = URI.create("http://127.0.0.1:" + port + route);
    return http.send(
        HttpRequest.newBuilder(address).method(method, BodyPublishers.noBody()).build(),
        BodyHandlers.ofString(UTF_8));
  }

  private static List<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(each);
      }
    }
  }
}
