package io.infill.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.rpc.Role;
import io.infill.rpc.Users;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes behind the console's page. */
class ConsoleTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;
  private Served server;
  private String token = "";

  @BeforeEach
  void start() throws Exception {
    server = new Served(folder);
    signIn("root", "root");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private void signIn(String user, String password) throws Exception {
    token =
        JSON.readTree(post("sign-in", Map.of("user", user, "password", password)).body())
            .get("token")
            .asText();
  }

  private HttpRequest.Builder call(String path) {
    return server.request("/console/api/" + path).header("Authorization", "Bearer " + token);
  }

  private HttpResponse<String> post(String path, Map<String, ?> body) throws Exception {
    return server.send(
        call(path).POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body))));
  }

  /** Takes parameters as name, value, name, value. */
  private HttpResponse<String> get(String path, String... parameters) throws Exception {
    StringBuilder address = new StringBuilder(path + "?");
    for (int i = 0; i < parameters.length; i += 2) {
      address
          .append(parameters[i])
          .append('=')
          .append(URLEncoder.encode(parameters[i + 1], UTF_8))
          .append('&');
    }
    return server.send(call(address.toString()));
  }

  private static List<JsonNode> events(HttpResponse<String> answer, String name)
      throws IOException {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(answer.body()).readAll().stream()
        .filter(event -> event.path("event").asText().equals(name))
        .toList();
  }

  private static JsonNode json(HttpResponse<String> answer) throws IOException {
    return events(answer, "").get(0);
  }

  private HttpResponse<String> script(String sql) throws Exception {
    return post("script", Map.of("sql", sql, "zone", "UTC"));
  }

  /**
   * Writes each second's number as its value, for a hundred seconds without those in [from, to).
   */
  private void write(String device, String sensor, int from, int to) {
    WriteBatch batch = WriteBatch.create();
    long second = server.database.precision().ticksPerSecond();
    LongStream.range(0, 100)
        .filter(i -> i < from || i >= to)
        .forEach(i -> batch.row(device, i * second).add(sensor, (double) i));
    server.database.write(batch);
  }

  @Test
  void thePageComesFromTheJarUnderAStrictPolicy() throws Exception {
    HttpResponse<String> page = server.send(server.request("/"));

    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'", "require-trusted-types-for")
        .doesNotContain("unsafe");
    List<String> files =
        Pattern.compile("(?:src|href)=\"([^\"]+)")
            .matcher(page.body())
            .results()
            .map(each -> each.group(1))
            .toList();
    assertThat(files).anyMatch(file -> file.contains("uPlot"));
    for (String file : files) {
      assertThat(server.send(server.request("/" + file)).statusCode()).as(file).isEqualTo(200);
    }
    assertThat(server.send(server.request("/console/files/Tokens.class")).statusCode())
        .isEqualTo(404);
  }

  @Test
  void anotherSiteCanLinkToThePageAndDoNothingElse() throws Exception {
    String[] link = {"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"};
    HttpRequest.BodyPublisher drop =
        HttpRequest.BodyPublishers.ofString("{\"sql\":\"flush\",\"zone\":\"UTC\"}");

    assertThat(server.send(server.request("/").headers(link)).statusCode()).isEqualTo(200);
    assertThat(server.send(server.request("/metrics").headers(link)).statusCode()).isEqualTo(403);
    assertThat(server.send(call("script").headers(link).POST(drop)).statusCode()).isEqualTo(403);
    assertThat(
            server
                .send(call("script").header("Origin", "http://127.0.0.1:1").POST(drop))
                .statusCode())
        .isEqualTo(403);
    assertThat(server.send(call("map").header("Sec-Fetch-Site", "same-site")).statusCode())
        .isEqualTo(403);
    // A password that the browser remembers from another route opens nothing here.
    HttpResponse<String> basic =
        server.send(call("map").setHeader("Authorization", Served.basic("root:root")));
    assertThat(basic.statusCode()).isEqualTo(401);
    assertThat(basic.headers().firstValue("WWW-Authenticate")).isEmpty();
  }

  @Test
  void aTokenFollowsItsUsersRoleAndEndsWithItsPassword() throws Exception {
    Users users = Users.in(folder);
    users.add("ann", "first".toCharArray(), Role.READ_WRITE);
    signIn("ann", "first");
    assertThat(post("upload", Map.of("name", "a.csv", "size", 1)).statusCode()).isEqualTo(200);

    users.setRole("ann", Role.READ_ONLY);
    assertThat(post("upload", Map.of("name", "a.csv", "size", 1)).statusCode()).isEqualTo(403);
    assertThat(events(script("insert into root.a.b(time, v) values (1, 1)"), "failed")).hasSize(1);
    assertThat(get("examples").body()).contains("show timeseries").doesNotContain("insert");

    users.setPassword("ann", "second".toCharArray());
    assertThat(get("map").statusCode()).isEqualTo(401);

    signIn("root", "root");
    post("sign-out", Map.of());
    assertThat(get("map").statusCode()).isEqualTo(401);
  }

  @Test
  void aDeadFleetIsMissingUpToNowWhateverAWrongClockSends() throws Exception {
    write("root.a.one", "v", 0, 0);
    write("root.a.two", "v", 0, 0);
    JsonNode archive = json(get("map", "end", "data"));
    server.database.write("root.a.two.v", server.database.now() + 1_000_000_000_000L, 1.0);

    JsonNode map = json(get("map", "last", "3600000"));

    assertThat(archive.at("/total/share").asDouble()).isZero();
    assertThat(map.at("/total/share").asDouble()).isCloseTo(1, within(1e-9));
    assertThat(map.get("silent").asInt()).isEqualTo(2);
  }

  @Test
  void timeThatIsOffIsNeitherMissingNorSilent() throws Exception {
    write("root.a.parked", "v", 50, 100);
    server.post("sql", "mark root.a.parked.v off at 60000");

    JsonNode map = json(get("map", "from", "0", "to", "100000", "columns", "5"));

    assertThat(map.at("/rows/0/cells").toString()).isEqualTo("[0,0,500,-1,-1]");
    assertThat(map.get("silent").asInt()).isZero();
  }

  @Test
  void theMapObeysDeclaredSteps() throws Exception {
    write("root.a.slow", "v", 0, 0);
    write("root.a.events", "v", 40, 60);
    server.post("sql", "alter timeseries root.a.slow.v add attributes step='250ms'");
    server.post("sql", "alter timeseries root.a.events.v add attributes step='none'");

    JsonNode map = json(get("map", "from", "0", "to", "100000", "columns", "2"));

    assertThat(map.at("/rows/0/cells").toString()).isEqualTo("[750,750]");
    assertThat(map.at("/rows/1/cells").toString()).isEqualTo("[0,0]");
  }

  @Test
  void theMapPutsTheWorstFirstAndACellLeadsToItsGap() throws Exception {
    write("root.a.fine", "v", 0, 0);
    write("root.a.one", "v", 0, 0);
    write("root.a.one", "w", 40, 60);
    write("root.a.dead", "v", 70, 100);

    JsonNode map = json(get("map", "from", "0", "to", "100000", "columns", "5"));
    JsonNode gap = json(get("gap", "device", "root.a.one", "from", "45000", "to", "50000"));

    assertThat(map.get("rows").findValuesAsText("name"))
        .containsExactly("root.a.dead", "root.a.one", "root.a.fine");
    assertThat(map.at("/rows/0/cells").toString()).isEqualTo("[0,0,0,500,1000]");
    assertThat(map.at("/rows/1/cells").toString()).isEqualTo("[0,0,500,0,0]");
    assertThat(List.of(map.get("withGaps").asInt(), map.get("silent").asInt()))
        .containsExactly(2, 1);
    assertThat(gap.get("sensor").asText()).isEqualTo("w");
    assertThat(List.of(gap.get("from").asInt(), gap.get("to").asInt()))
        .containsExactly(39_000, 60_000);
    assertThat(json(get("map", "sensor", "=w")).get("rows")).hasSize(1);
    assertThat(json(get("map", "q", "DEAD a.")).get("rows")).hasSize(1);
    assertThat(get("map", "from", "5", "to", "5").body()).contains("must end after it starts");
    assertThat(get("map", "rows", "1e9").body()).contains("rows must be from 1 to");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ms", "ns"})
  void theQueryBehindAChartGivesItsValuesWhateverTheNames(String precision, @TempDir Path other)
      throws Exception {
    server.close();
    server = new Served(other, Settings.defaults().with("precision", precision));
    signIn("root", "root");
    write("root.a.`x;' ``y`", "from", 40, 43);
    script("create database plant");
    String lines =
        IntStream.range(0, 100)
            .filter(i -> i < 40 || i >= 43)
            .mapToObj(
                i ->
                    "air\"x,room=it's\\ `a` se\"lect="
                        + i
                        + " "
                        + i
                        + "\nair\"x,room=b,wing=c se\"lect=-1 "
                        + i)
            .collect(Collectors.joining("\n"));
    assertThat(
            server
                .postTo("/write?db=plant&precision=s", HttpRequest.BodyPublishers.ofString(lines))
                .statusCode())
        .isEqualTo(204);

    for (String words : List.of("FROM root", "it's lect")) {
      JsonNode found = json(get("search", "q", words)).get("series");
      assertThat(found).hasSize(1);
      for (String pixels : List.of("1000", "20")) {
        HttpResponse<String> chart =
            get(
                "chart",
                "device",
                found.at("/0/device").asText(),
                "sensor",
                found.at("/0/sensor").asText(),
                "methods",
                "linear,previous",
                "pixels",
                pixels);
        HttpResponse<String> run = script(events(chart, "measured").get(0).get("sql").asText());

        assertThat(events(run, "done")).as(run.body()).hasSize(3);
        assertThat(run.body()).contains("\"99.0\"").doesNotContain("-1.0");
        if (pixels.equals("1000")) {
          assertThat(events(chart, "filled").stream().map(each -> each.get("values").toString()))
              .containsExactly("[39.0,39.0,39.0]", "[40.0,41.0,42.0]");
          assertThat(run.body()).contains("{\"filled\":\"39.0\"}", "{\"filled\":\"41.0\"}");
        }
      }
    }
    for (JsonNode found : json(get("search")).get("series")) {
      String all = "previous,next,nearest,linear,circular,estimate";
      HttpResponse<String> chart =
          get(
              "chart",
              "device",
              found.get("device").asText(),
              "sensor",
              found.get("sensor").asText(),
              "methods",
              all,
              "reach",
              "5000");
      assertThat(events(chart, "filled")).hasSize(6);
      assertThat(events(script(events(chart, "measured").get(0).get("sql").asText()), "failed"))
          .isEmpty();
    }
    for (String first : List.of("flush", "drop database root.a; drop database root.scratch")) {
      script(first);
      List<String> examples = JSON.readTree(get("examples").body()).findValuesAsText("sql");
      assertThat(examples).hasSizeGreaterThan(5);
      assertThat(events(script(String.join(";", examples)), "failed")).isEmpty();
    }
    assertThat(json(get("map", "fleet", "*")).get("rows").findValuesAsText("name"))
        .contains("plant.air\"x room=it's `a`");
  }

  @Test
  void aScriptStopsAtItsFirstErrorAndADownloadRepeatsNoWrite() throws Exception {
    HttpResponse<String> run =
        script(
            "insert into root.a.b(time, v) values (1, 9007199254740993);\nselect v from root.a.b;\n select v form root.a.b; flush");
    HttpResponse<String> many =
        script("select v from root.a.b where time >= 0 and time < 20000 every 1ms fill(previous)");

    assertThat(events(run, "done")).hasSize(2);
    assertThat(run.body()).contains("\"9007199254740993\"", "\"line\":3,\"column\":11");
    assertThat(events(many, "rows").stream().mapToInt(each -> each.get("rows").size()).sum())
        .isEqualTo(10_000);
    assertThat(many.body()).contains("\"isCut\":true");
    assertThat(post("csv", Map.of("sql", "delete from root.a.b.v", "format", "csv")).statusCode())
        .isEqualTo(403);
  }

  @Test
  void aFileIsStoredOnlyWholeAndOnlyWhenAsked() throws Exception {
    String file = "time,v\n2024-05-01T00:00:00Z,1\nnever,2\n2024-05-01T00:02:00Z,3\n";
    String id =
        "?id="
            + json(post("upload", Map.of("name", "my log.csv", "size", file.length())))
                .get("id")
                .asText();
    Map<String, Object> read = new HashMap<>(Map.of("zone", "UTC", "options", Map.of()));

    assertThat(piece(id, 0, file.substring(0, 9))).isEqualTo(200);
    assertThat(piece(id, 0, file.substring(0, 9))).isEqualTo(409);
    assertThat(post("upload/read" + id, read).body()).contains("Not all of the file");
    assertThat(piece(id, 9, file.substring(9))).isEqualTo(200);

    assertThat(post("upload/read" + id, read).body())
        .contains("my log.csv: line 3", "\"goodRows\":2,\"badRows\":1");
    read.put("store", true);
    assertThat(post("upload/read" + id, read).body()).contains("nothing was stored");
    assertThat(server.database.findSeries("root.imported.my_log.v")).isEmpty();

    read.put("skipBadRows", true);
    assertThat(post("upload/read" + id, read).body())
        .contains("Imported 2 rows", "my log.rejects.csv")
        .doesNotContain("infill-upload");
    assertThat(server.rows("select count(v) from root.imported.my_log")).isEqualTo("[[2]]");
    assertThat(server.send(call("upload/rejects" + id)).body()).contains("never,2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"devices", "columns", "a long row"})
  void anImportIsWithinTheMemoryOfQueries(String growing) throws Exception {
    server.close();
    server = new Served(folder.resolve("small"), Settings.defaults().with("query_memory", "2m"));
    signIn("root", "root");
    assertThat(store(csv(growing, 1000))).contains("query_memory", "Nothing was stored");
    assertThat(server.database.stats().series()).isZero();
    // Each holds a good part of the budget, and must give it back.
    for (int round = 0; round < 8; round++) {
      assertThat(store(csv(growing, 100))).contains("Imported");
    }
  }

  private static String csv(String growing, int size) {
    int columns = growing.equals("columns") ? size : 1;
    StringBuilder text = new StringBuilder("time,device");
    IntStream.range(0, columns).forEach(column -> text.append(",v").append(column));
    for (int device = 0; device < (growing.equals("devices") ? 2 * size : 1); device++) {
      String value = growing.equals("a long row") ? "x".repeat(300 * size) : "1.5";
      text.append("\n2024-05-01T00:00:00Z,d").append(device).append(("," + value).repeat(columns));
    }
    return text.toString();
  }

  private String store(String file) throws Exception {
    String id =
        "?id="
            + json(post("upload", Map.of("name", "f.csv", "size", file.length())))
                .get("id")
                .asText();
    assertThat(piece(id, 0, file)).isEqualTo(200);
    return post("upload/read" + id, Map.of("zone", "UTC", "options", Map.of(), "store", true))
        .body();
  }

  private int piece(String id, int offset, String text) throws Exception {
    return server
        .send(
            call("upload/piece" + id + "&offset=" + offset)
                .POST(HttpRequest.BodyPublishers.ofString(text)))
        .statusCode();
  }
}
