package io.infill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.http.HttpServer;
import io.infill.rpc.Role;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A program written against a release works in every later one. The listings are never edited. */
class ReleasedSurfaceTest {
  private static final Path FOLDER =
      Path.of("../sql/src/test/resources/released/format-1-tables/folder");

  /** This module exported nothing to programs, so they lose nothing with it. */
  private static final String INNER_MODULE = "io.infill.query";

  private static final String ROOT = "root:first secret";
  private static final String VIEWER = "viewer:größe";

  static List<Path> releases() throws IOException {
    return list(Path.of("src/test/resources/released"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("releases")
  void everyLineOfTheListingStillHolds(Path release) throws Exception {
    assertThat(breaks(Set.copyOf(Files.readAllLines(release)), Surface.current())).isEmpty();
  }

  @Test
  void theListingsAreAsTheirReleasesPrintedThem() throws IOException {
    Map<String, Long> sums = new HashMap<>();
    for (Path release : releases()) {
      CRC32 sum = new CRC32();
      Files.readAllLines(release).forEach(line -> sum.update((line + "\n").getBytes(UTF_8)));
      sums.put(release.getFileName().toString(), sum.getValue());
    }
    assertThat(sums).isEqualTo(Map.of("0.1.0.tsv", 3961492081L, "0.1.0-48ac902.tsv", 1471481304L));
  }

  @Test
  void aLossOrANewDemandIsABreakButAnAdditionIsNot() {
    Set<String> released = Set.of("A\thas f()", "A\thas g()", "A\tneeds f()", "A\tneeds g()");
    Set<String> now = Set.of("A\thas f()", "A\thas h()", "A\tneeds h()", "B\tneeds f()");
    assertThat(breaks(released, now)).containsExactly("gone: A\thas g()", "new: A\tneeds h()");
  }

  private static List<String> breaks(Set<String> released, Set<String> now) {
    String demand = "\t" + Surface.NEEDS;
    Set<String> subjects =
        released.stream().map(ReleasedSurfaceTest::subject).collect(Collectors.toSet());
    List<String> breaks = new ArrayList<>();
    released.stream()
        .filter(line -> !line.contains(demand) && !now.contains(line))
        .filter(line -> !line.contains(INNER_MODULE))
        .forEach(line -> breaks.add("gone: " + line));
    now.stream()
        .filter(line -> line.contains(demand) && !released.contains(line))
        .filter(line -> subjects.contains(subject(line)))
        .forEach(line -> breaks.add("new: " + line));
    return breaks.stream().sorted().toList();
  }

  private static String subject(String line) {
    return line.substring(0, line.indexOf('\t'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "precision=ms us ns",
        "durability=process sync",
        "read_only=on off true false",
        "compaction=on off true false",
        "memory=16384 16k 256m 1g 1t",
        "max_open_files=4 1048576",
        "page_points=2 65536",
        "target_file_size=256 4m 1g",
        "default_fill_interval=-1 1ns 1us 1ms 1s 1h30m 1d 1w",
        "max_windows=1 9223372036854775807",
        "query_timeout=-1 30s",
        "query_memory=1m 256m 1t",
        "compatibility=infill iotdb",
        "bind=127.0.0.1 0.0.0.0",
        "port=0 65535",
        "http_port=-1 0 65535",
        "max_connections=1 100000",
        "max_cursors=1 100000",
        "max_frame_size=16k 1g",
        "max_http_body=16k 1g",
        "idle_timeout=-1 1h",
        "slow_query=-1 1ms",
        "shutdown_timeout=-1 10s"
      })
  void everySettingTakesTheValuesThatItTook(String setting) {
    String[] words = setting.split("[= ]", -1);
    String key = words[0];
    for (String value : List.of(words).subList(1, words.length)) {
      assertThatNoException()
          .isThrownBy(
              Settings.keys().contains(key)
                  ? () -> Settings.defaults().with(key, value)
                  : () -> ServerSettings.defaults().with(key, value));
    }
  }

  @Test
  void everyRouteAnswersTheUsersOfAReleasedFolder(@TempDir Path folder) throws Exception {
    for (Path file : list(FOLDER)) {
      Files.copy(file, folder.resolve(file.getFileName()));
    }
    Users users = Users.in(folder);
    assertThat(users.list()).isEqualTo(Map.of("root", Role.READ_WRITE, "viewer", Role.READ_ONLY));
    ServerSettings settings = ServerSettings.defaults().with("port", "0").with("http_port", "0");
    try (Database db = Database.open(folder);
        RpcServer rpc = RpcServer.start(db, settings, users);
        HttpServer server = HttpServer.start(rpc)) {
      Client client = new Client(HttpClient.newHttpClient(), server.address().getPort());
      assertThat(client.send(null, "/health", null)).startsWith("200").contains("\"UP\"");
      assertThat(client.send(null, "/metrics", null)).startsWith("200").contains("infill_");

      String options = "?format=csv&time_format=epoch&zone=UTC&database=works&dialect=table";
      assertThat(client.send(VIEWER, "/api/v1/sql" + options, "select ts, n from kinds"))
          .startsWith("200")
          .contains("1,-5");
      String object = "{\"sql\":\"select s from root.paths.d\",\"format\":\"json\"}";
      assertThat(client.send(VIEWER, "/api/v1/sql", object))
          .startsWith("200")
          .contains("[\"2023-11-14T22:13:20.000000001Z\",1.0]");
      assertThat(client.send("root:root", "/api/v1/sql", object)).startsWith("401");

      String command = "series e:host m:cpu=2 d:2017-01-01T00:30:00Z";
      assertThat(client.send(VIEWER, "/api/v1/command", command)).startsWith("403");
      assertThat(client.send(ROOT, "/api/v1/command", command)).contains("\"success\":1");
      String query =
          """
          [{"startDate":"2017-01-01T00:00:00Z", "endDate":"2017-01-01T02:00:00Z",
            "entity":"host", "metric":"cpu"}]\
          """;
      assertThat(client.send(VIEWER, "/api/v1/series/query", query))
          .startsWith("200")
          .contains("\"v\":2");
    }
  }

  @Test
  void theRoutesOfInfluxDbAndIotdbTakeTheirRequests(@TempDir Path folder) throws Exception {
    ServerSettings settings = ServerSettings.defaults().with("port", "0").with("http_port", "0");
    try (Database db = Database.open(folder);
        RpcServer rpc = RpcServer.start(db, settings, Users.in(folder));
        HttpServer server = HttpServer.start(rpc)) {
      Client client = new Client(HttpClient.newHttpClient(), server.address().getPort());
      assertThat(client.send(null, "/ping", null)).startsWith("204");
      for (String line : Files.readAllLines(Path.of("src/test/resources/released-requests.tsv"))) {
        String[] parts = line.split("\t", -1);
        assertThat(client.send("root:root", parts[0], parts[1]))
            .as(line)
            .startsWith(parts[2])
            .contains(parts[3]);
      }
    }
  }

  private record Client(HttpClient http, int port) {
    /** Returns the status and the body of a POST, or without a login of a GET. */
    String send(String login, String route, String body) throws Exception {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route));
      if (login != null) {
        String encoded = Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
        request.header("Authorization", "Basic " + encoded).POST(BodyPublishers.ofString(body));
      }
      HttpResponse<String> response = http.send(request.build(), BodyHandlers.ofString());
      return response.statusCode() + " " + response.body();
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }
}
