package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives good and damaged lines to the parser and to an InfluxDB 1.x, whose program the property
 * infill.influxd names. What both take must mean the same; and of the lines that only one takes,
 * each must be of a kind that the manual lists.
 */
@EnabledIfSystemProperty(named = "infill.influxd", matches = ".+")
@Timeout(600)
class BesideInfluxDbTest {
  private static final int LINES = Integer.getInteger("infill.influx.lines", 2000);

  private final HttpClient client = HttpClient.newHttpClient();
  private int port;

  @Test
  void agreesOnWhatLinesMean(@TempDir Path folder) throws Exception {
    Process influx = start(folder);
    try {
      Lines lines = new Lines(3);
      List<String> differences = new ArrayList<>();
      int taken = 0;
      for (int i = 0; i < LINES; i++) {
        String prefix = "m%05d".formatted(i);
        String good = lines.next(prefix).text();
        String line = i % 4 == 0 ? good : lines.damage(good, prefix.length());
        List<Lines.Point> ours = Lines.parse(line.getBytes(UTF_8));
        boolean weTake = !ours.contains(null);
        boolean theyTake = post("/write?db=d", line).statusCode() == 204;
        if (weTake && theyTake) {
          taken++;
          JsonNode theirs = stored(prefix);
          if (!agree(ours.get(0), theirs) && !isAmbiguous(line)) {
            differences.add(line + " means " + theirs);
          }
        } else if (weTake != theyTake && !isListed(line, weTake)) {
          differences.add((weTake ? "only we take " : "only they take ") + line);
        }
      }
      assertThat(String.join("\n", differences)).as("of %d that both take", taken).isEmpty();
      assertThat(taken).isBetween(LINES / 4, LINES - LINES / 4);
    } finally {
      influx.destroyForcibly().waitFor();
    }
  }

  private static boolean isListed(String line, boolean weTake) {
    return isAmbiguous(line)
        || (weTake ? line.matches("(?s).*=\\d+u[ ,].*") : endsStringEarly(line));
  }

  private static boolean isAmbiguous(String line) {
    return line.matches("(?s).*\\\\\\\\[ ,=].*");
  }

  private static boolean endsStringEarly(String line) {
    LineParser parser = new LineParser(line.getBytes(UTF_8), line.getBytes(UTF_8).length);
    try {
      parser.next();
      return false;
    } catch (BadLine e) {
      return e.getMessage().contains("closing quote");
    }
  }

  private JsonNode stored(String prefix) throws Exception {
    String query = URLEncoder.encode("select * from /^" + prefix + "/ group by *", UTF_8);
    return new ObjectMapper()
        .readTree(post("/query?db=d&epoch=ns&q=" + query, "").body())
        .at("/results/0/series/0");
  }

  private static boolean agree(Lines.Point point, JsonNode series) {
    Map<String, String> tags = new TreeMap<>();
    series
        .path("tags")
        .properties()
        .forEach(tag -> tags.put(tag.getKey(), tag.getValue().asText()));
    JsonNode row = series.at("/values/0");
    Map<String, JsonNode> fields = new HashMap<>();
    for (int i = 1; i < row.size(); i++) {
      fields.put(series.get("columns").get(i).asText(), row.get(i));
    }
    return series.path("name").asText().equals(point.measurement())
        && tags.equals(point.tags())
        && (point.time() == null || point.time() == row.path(0).asLong())
        && fields.keySet().equals(point.fields().keySet())
        && fields.entrySet().stream()
            .allMatch(
                field ->
                    point.fields().get(field.getKey()) instanceof Double real
                        ? field.getValue().isNumber() && field.getValue().asDouble() == real
                        : field
                            .getValue()
                            .asText()
                            .equals("" + point.fields().get(field.getKey())));
  }

  private Process start(Path folder) throws Exception {
    port = freePort();
    String settings =
        """
        reporting-enabled = false
        reporting-disabled = true
        bind-address = "127.0.0.1:%d"
        [http]
        bind-address = "127.0.0.1:%d"
        log-enabled = false
        [monitor]
        store-enabled = false
        [meta]
        dir = '%s/meta'
        [data]
        dir = '%<s/data'
        wal-dir = '%<s/wal'
        """;
    Path file =
        Files.writeString(folder.resolve("conf"), settings.formatted(freePort(), port, folder));
    Process influx =
        new ProcessBuilder(System.getProperty("infill.influxd"), "run", "-config", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    while (influx.isAlive()) {
      try {
        post("/query?q=create+database+d", "");
        return influx;
      } catch (IOException notYet) {
        Thread.sleep(100);
      }
    }
    throw new AssertionError(Files.readString(folder.resolve("log")));
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private HttpResponse<String> post(String path, String body) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + port + path);
    return client.send(
        HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofString(body)).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
