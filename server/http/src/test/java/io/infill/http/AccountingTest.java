package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On every route that writes, each point that is sent is stored, or is reported as refused or as
 * overwritten by its own request. Requests have times of their own, so none overwrites another.
 */
class AccountingTest {
  private static final long SEED = Long.getLong("infill.seed", 1);
  private static final String SUCCESS = "{\"code\":200,";
  private static final int REQUESTS = 30;
  private static final long HOUR = 3_600_000;

  private final ObjectMapper json = new ObjectMapper();
  private final Random random = new Random(SEED);
  private Served server;
  private long base;
  private long sent;
  private long refused;
  private long overwritten;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    server = new Served(folder, "max_http_body", "8m");
    base = server.database.now() - HOUR;
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static long number(String pattern, String text) {
    Matcher found = Pattern.compile(pattern).matcher(text);
    return found.find() ? Long.parseLong(found.group(1)) : 0;
  }

  private boolean rarely() {
    return random.nextInt(12) == 0;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Returns one of a few times of a request, or one that has expired. */
  private long time(int request, int times) {
    return rarely() ? 5 : base + request * 10_000L + random.nextInt(times);
  }

  private void assertBalanced(String counts) throws Exception {
    long stored = 0;
    for (JsonNode count : json.readTree(server.rows(counts)).get(0)) {
      stored += count.asLong();
    }
    assertThat(List.of(stored, refused, overwritten)).allMatch(count -> count > 0);
    assertThat(stored + refused + overwritten).isEqualTo(sent);
  }

  private long metric(String name) throws Exception {
    return number(
        "\ninfill_" + name + "_total (\\d+)", server.send(server.request("/metrics")).body());
  }

  /** What InfluxDB would tell a point by, and its value. */
  private record Point(String identity, long value) {}

  @ParameterizedTest
  @ValueSource(strings = {"/write?db=d", "/api/v2/write?bucket=d"})
  void lineProtocol(String route) throws Exception {
    server.post("sql", "create database d");
    server.post(
        "sql", "create table d.m (k string tag, a int64 field, b double field) with (ttl=1d)");
    Map<String, Point> model = new TreeMap<>();
    for (int request = 0; request < REQUESTS; request++) {
      // The first is stored in more than one batch.
      int size = request == 0 ? 20_000 : 1 + random.nextInt(30);
      StringJoiner body = new StringJoiner("\n");
      for (int line = 0; line < size; line++) {
        body.add(line(time(request, 1 + size / 4), model));
      }
      HttpResponse<String> answer = server.postTo(route, BodyPublishers.ofString(body.toString()));
      long left =
          2 * number("dropped=(\\d+)\"", answer.body())
              + number("skipped_fields=(\\d+)", answer.body());
      assertThat(answer.statusCode() == 204).as(answer.body()).isEqualTo(left == 0);
      refused += left;
      overwritten +=
          number("%20(\\d+)$", answer.headers().firstValue("Infill-Warnings").orElse(""));
    }
    assertBalanced("select count(a), count(b), count(c) from d.m");
    assertThat(2 * metric("refused_lines") + metric("refused_points")).isEqualTo(refused);
    assertThat(metric("overwritten_points")).isEqualTo(overwritten);

    Map<String, Long> stored = new TreeMap<>();
    for (JsonNode row : json.readTree(server.rows("select time, k, a, b, c from d.m"))) {
      for (int i = 2; i < row.size(); i++) {
        if (!row.get(i).isNull()) {
          stored.put(row.get(0) + row.get(1).asText() + "abc".charAt(i - 2), row.get(i).asLong());
        }
      }
    }
    Map<String, Long> expected = new TreeMap<>();
    model.forEach((cell, point) -> expected.put(cell, point.value));
    assertThat(stored).isEqualTo(expected);
  }

  /** Makes a line of two fields, and applies it to a model of the table's cells. */
  private String line(long millis, Map<String, Point> model) {
    String tag = pick("x", "y");
    String series = (rarely() ? "M" : "m") + (rarely() ? ",K=" : ",k=") + tag;
    long nanos = millis * 1_000_000 + (rarely() ? 1000 : 0);
    boolean isBroken = rarely();
    boolean isStored = !isBroken && millis != 5;
    Map<String, Point> cells = new HashMap<>();
    StringJoiner fields = new StringJoiner(",");
    for (String column : pick("a b", "b c", "c a").split(" ", -1)) {
      String key = rarely() ? column.toUpperCase(Locale.ROOT) : column;
      long value = ++sent;
      if (!column.equals("c") && rarely()) {
        fields.add(pick(key + "=\"text\"", key + "=t", "time=1"));
        continue;
      }
      fields.add(key + "=" + value + pick("", "i"));
      Point point = new Point(series + key + nanos, value);
      Point before = model.get(millis + tag + column);
      isStored &= before == null || before.identity.equals(point.identity);
      cells.put(millis + tag + column, point);
    }
    if (isStored) {
      model.putAll(cells);
    }
    return series + " " + fields + (isBroken ? ", " : " ") + nanos;
  }

  private void preparePaths(String group, String... devices) throws Exception {
    for (String device : devices) {
      server.post("sql", "create timeseries %s.%s.a with datatype=INT64".formatted(group, device));
    }
    server.post("sql", "set ttl to %s %d".formatted(group, 24 * HOUR));
  }

  /** Returns a cell of JSON: null, or a value that may not be a number. */
  private Object cell() {
    if (rarely()) {
      return null;
    }
    sent++;
    return rarely() ? "bad" : random.nextInt(2);
  }

  /** Returns a type, which for the series a may be one that it does not take. */
  private String type(String name) {
    return name.equals("a") && rarely() ? "BOOLEAN" : "INT64";
  }

  private String post(String route, Map<String, Object> body) throws Exception {
    return server.postTo(route, BodyPublishers.ofString(json.writeValueAsString(body))).body();
  }

  private void rest(String route, Map<String, Object> body) throws Exception {
    String answer = post(route, body);
    long left = number("points refused: (\\d+)", answer);
    assertThat(answer.startsWith(SUCCESS)).as(answer).isEqualTo(left == 0);
    refused += left;
    overwritten += number("(?:overwritten|same request): (\\d+)", answer);
  }

  @Test
  void restTablets() throws Exception {
    preparePaths("root.g", "x");
    for (int request = 0; request < REQUESTS; request++) {
      List<Long> times = new ArrayList<>();
      for (int left = random.nextInt(40); left >= 0; left--) {
        times.add(time(request, 60));
      }
      List<String> names = List.of("a", pick("b", "`b`", "a"), "b");
      rest(
          "/rest/v2/insertTablet",
          Map.of(
              "device",
              "root.g.x",
              "timestamps",
              times,
              "measurements",
              names,
              "data_types",
              names.stream().map(this::type).toList(),
              "values",
              names.stream().map(name -> times.stream().map(time -> cell()).toList()).toList()));
    }
    assertBalanced("select count(*) from root.g.*");
    assertThat(metric("refused_points")).isEqualTo(refused);
  }

  @Test
  void restRecords() throws Exception {
    preparePaths("root.g", "x", "y");
    for (int request = 0; request < REQUESTS; request++) {
      List<Long> times = new ArrayList<>();
      List<List<String>> names = new ArrayList<>();
      for (int left = random.nextInt(20); left >= 0; left--) {
        times.add(time(request, 10));
        names.add(List.of(pick("a", "b"), pick("b", "c", "d", "e")));
      }
      rest(
          "/rest/v2/insertRecords",
          Map.of(
              "devices",
                  times.stream()
                      .map(time -> rarely() ? "x" : pick("root.g.x", "root.g.y"))
                      .toList(),
              "timestamps", times,
              "measurements_list", names,
              "data_types_list",
                  names.stream()
                      .map(it -> List.of(type(it.get(0)), rarely() ? "REAL" : "DOUBLE"))
                      .toList(),
              "values_list", names.stream().map(it -> Arrays.asList(cell(), ++sent)).toList()));
    }
    assertBalanced("select count(*) from root.g.*");
    assertThat(metric("refused_points")).isEqualTo(refused);
  }

  @Test
  void restTabletsOfTables() throws Exception {
    server.post("sql", "create database d with (ttl=1d)");
    for (int request = 0; request < 4 * REQUESTS; request++) {
      long before = sent;
      List<Long> times = new ArrayList<>();
      for (int left = random.nextInt(4); left >= 0; left--) {
        times.add(time(request, 3));
      }
      Map<String, Object> tablet =
          Map.of(
              "database", "d",
              "table", "t",
              "column_names", List.of("k", "a", "b"),
              "column_categories", List.of("TAG", "FIELD", "FIELD"),
              "data_types", List.of("STRING", "INT64", "DOUBLE"),
              "timestamps", times,
              "values",
                  times.stream().map(it -> Arrays.asList(pick("x", "y"), cell(), cell())).toList());
      String answer = post("/rest/table/v1/insertTablet", tablet);
      refused += answer.startsWith(SUCCESS) ? 0 : sent - before;
      overwritten += number("overwrote (\\d+) value", answer);
    }
    assertBalanced("select count(a), count(b) from d.t");
  }

  @Test
  void axibaseCommands() throws Exception {
    preparePaths("root.atsd", "x", "y");
    for (int request = 0; request < REQUESTS; request++) {
      int size = request == 0 ? 3_000 : 1 + random.nextInt(30);
      StringJoiner body = new StringJoiner("\n");
      for (int line = 0; line < size; line++) {
        String value = rarely() ? pick("1.5", "high") : "1";
        body.add(
            "series e:%s m:a=%s m:%s=2 ms:%d"
                .formatted(pick("x", "X", "y"), value, pick("A", "b", "c"), time(request, size)));
      }
      JsonNode answer = json.readTree(server.post("command", body.toString()).body());
      sent += 2L * size;
      refused += 2 * answer.get("fail").asLong();
      overwritten += number("same request: (\\d+)", answer.path("warnings").toString());
    }
    assertBalanced("select count(*) from root.atsd.*");
    assertThat(2 * metric("refused_lines")).isEqualTo(refused);
    assertThat(metric("overwritten_points")).isEqualTo(overwritten);
  }
}
