package io.infill.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;

/** A database with its ports on loopback, and a client for it. */
final class Served implements AutoCloseable {
  final Database database;
  final RpcServer rpc;
  final HttpServer http;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Takes server settings as key, value, key, value. */
  Served(Path folder, String... keysAndValues) {
    this(folder, Settings.defaults(), keysAndValues);
  }

  Served(Path folder, Settings ofDatabase, String... keysAndValues) {
    database = Database.open(folder, ofDatabase);
    ServerSettings settings =
        ServerSettings.defaults()
            .with("port", "0")
            .with("http_port", "0")
            .with("max_http_body", "1m");
    for (int i = 0; i < keysAndValues.length; i += 2) {
      settings = settings.with(keysAndValues[i], keysAndValues[i + 1]);
    }
    Users users = Users.in(folder);
    rpc = settings.port() < 0 ? null : RpcServer.start(database, settings, users);
    http = rpc == null ? HttpServer.start(database, settings, users) : HttpServer.start(rpc);
  }

  static String basic(String credentials) {
    return "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(
        URI.create("http://127.0.0.1:" + http.address().getPort() + path));
  }

  HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
  }

  /** Posts as root, unless the headers, given as name and value, say otherwise. */
  HttpResponse<String> post(String path, String body, String... headers)
      throws IOException, InterruptedException {
    return postTo("/api/v1/" + path, HttpRequest.BodyPublishers.ofString(body, UTF_8), headers);
  }

  HttpResponse<String> postTo(String path, HttpRequest.BodyPublisher body, String... headers)
      throws IOException, InterruptedException {
    HttpRequest.Builder request = request(path).header("Authorization", basic("root:root"));
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return send(request.POST(body));
  }

  /** Returns a result's rows as JSON, with times as numbers. */
  String rows(String query) throws IOException, InterruptedException {
    HttpResponse<String> answer = post("sql?time_format=epoch", query);
    if (answer.statusCode() != 200) {
      throw new AssertionError(answer.body());
    }
    return new ObjectMapper().readTree(answer.body()).get("rows").toString();
  }

  @Override
  public void close() {
    http.close();
    if (rpc != null) {
      rpc.close();
    }
    database.close();
  }
}
