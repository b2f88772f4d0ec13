package io.infill.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.rpc.Role;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpServerTest {
  private Served server;

  @BeforeEach
  void start(@TempDir Path folder) {
    server = new Served(folder);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void reportsHealthAndMetrics() throws Exception {
    server.database.write("root.sg.d.v", 1, 1);
    server.database.flush();
    server.post("sql", "select v from root.sg.d");
    assertThat(server.send(server.request("/metrics")).body())
        .contains(
            "infill_points_written_total 1.0",
            "infill_sequence_files 1.0",
            "infill_query_seconds_count{protocol=\"http\"} 1",
            "infill_query_seconds_bucket{protocol=\"thrift\"",
            "infill_cache_hits_total",
            "infill_compaction_backlog_bytes");
    assertThat(server.send(server.request("/health")).body()).isEqualTo("{\"status\":\"UP\"}\n");
    server.database.close();
    assertThat(server.send(server.request("/health")).statusCode()).isEqualTo(503);
  }

  @Test
  void countsTheSilentDevicesOfEachTableThatDeclaresAStep() throws Exception {
    for (String table : List.of("pumps with (step=1h)", "doors with (step='none')", "plain")) {
      server.post(
          "sql",
          "create table " + table.replaceFirst("\\w+", "$0 (id string tag, v double field)"));
      String rows = " values (0, 'a', 1), (0, 'b', 1), (now(), 'c', 1)";
      assertThat(server.post("sql", "insert into " + table.split(" ", -1)[0] + rows).statusCode())
          .isEqualTo(200);
    }
    String gauge = "infill_silent_devices{database=\"public\",table=\"pumps\"} ";

    assertThat(silentDevices()).containsExactly(gauge + "2.0");
    server.post("sql", "insert into pumps values (now(), 'a', 1)");
    assertThat(silentDevices()).containsExactly(gauge + "1.0");
    server.post("sql", "drop table pumps");
    assertThat(silentDevices()).isEmpty();
  }

  private List<String> silentDevices() throws Exception {
    String metrics = server.send(server.request("/metrics")).body();
    return metrics.lines().filter(line -> line.startsWith("infill_silent")).toList();
  }

  @Test
  void answersSqlAsJsonAndCsv() throws Exception {
    String insert = "insert into root.sg.d(time, v, t) values (0, 1.5, '=1,\"é\"'), (2, NaN, null)";
    assertThat(server.post("sql", insert).body()).isEqualTo("{\"ok\":true}\n");
    String select = "select v, t from root.sg.d";
    assertThat(server.post("sql?time_format=epoch", select).body())
        .isEqualTo(
            """
            {"columns":["Time","root.sg.d.v","root.sg.d.t"],\
            "rows":[[0,1.5,"=1,\\"é\\""],[2,"NaN",null]]}
            """);
    String csv =
        """
        Time,root.sg.d.v,root.sg.d.t
        1970-01-01T08:00:00.000+08:00,1.5,"'=1,""é\"""
        1970-01-01T08:00:00.002+08:00,NaN,
        """;
    assertThat(server.post("sql?zone=%2B08:00", select, "Accept", "text/csv").body())
        .isEqualTo(csv);
    String json = "{\"sql\":\"" + select + "\",\"format\":\"csv\",\"zone\":\"Asia/Shanghai\"}";
    assertThat(server.post("sql", json).body()).isEqualTo(csv);
  }

  @Test
  void streamsALongResult() throws Exception {
    server.database.write("root.sg.d.v", 0, 1);
    HttpResponse<String> answer =
        server.post(
            "sql",
            "select v from root.sg.d where time >= 0 and time < 50000 every 1ms fill(previous)");
    assertThat(answer.headers().firstValue("Transfer-Encoding")).contains("chunked");
    assertThat(new ObjectMapper().readTree(answer.body()).get("rows")).hasSize(50_000);
  }

  @Test
  void parametersAreBoundAndNotPasted() throws Exception {
    String insert =
        """
        {"sql": "insert into root.bound.d(time, v, s) values (?, ?, ?), (?, ?, ?)",
         "params": ["1970-01-01T00:00:01Z", 1.5, "a'), (5, 5, 'b", 3000, 3.5, null]}\
        """;
    assertThat(server.post("sql", insert).body()).contains("true");
    String select =
        """
        {"sql": "select v, s from root.bound.d where time >= $1 and time <= $1 + 1000 every $2 fill(previous)",
         "params": [2000, "1s"], "time_format": "epoch"}\
        """;
    assertThat(server.post("sql", select).body())
        .contains("[2000,1.5,\"a'), (5, 5, 'b\"],[3000,3.5,");
    assertRefused(
        server.post("sql", "{\"sql\": \"select ?\", \"params\": []}"), 400, "1 parameters");
    assertRefused(
        server.post("sql", "{\"sql\": \"select ?\", \"params\": [[]]}"), 400, "params[0]");
  }

  @Test
  void refusesBadRequestsWithAJsonMessage() throws Exception {
    assertRefused(server.post("sql", "selct"), 400, "line 1");
    assertRefused(server.post("sql", ""), 400, "sql must be");
    assertRefused(server.post("sql?format=xml", "show timeseries"), 400, "format must be");
    assertRefused(server.post("sql?zome=UTC", "show timeseries"), 400, "zome is not supported");
    assertRefused(server.post("sql?zone=%ff", "show timeseries"), 400, "malformed");
    assertRefused(server.post("nothing", ""), 404, "/api/v1/sql");
    assertRefused(server.send(server.request("/api/v1/sql")), 405, "POST");
    assertRefused(server.post("sql", "x", "Content-Encoding", "br"), 415, "Content-Encoding");
    assertThat(raw("NOT HTTP AT ALL\r\n\r\n")).contains("{\"error\":");
  }

  @Test
  void limitsTheBodyWhetherItsLengthIsDeclaredOrNot() throws Exception {
    String head = "POST /api/v1/sql HTTP/1.1\r\nHost: localhost\r\nAuthorization: %s\r\n%s\r\n\r\n";
    String root = Served.basic("root:root");
    assertThat(raw(head.formatted(root, "Content-Length: 1048577")))
        .contains(" 413 ", "max_http_body");
    String chunk = "100001\r\n" + " ".repeat(0x100001);
    assertThat(raw(head.formatted(root, "Transfer-Encoding: chunked") + chunk)).contains(" 413 ");
    assertThat(server.post("sql", "flush" + " ".repeat((1 << 20) - 5)).statusCode()).isEqualTo(200);
  }

  @Test
  void checksUsersAndRoles() throws Exception {
    server.rpc.users().add("ann", "pä:ss".toCharArray(), Role.READ_ONLY);
    String ann = Served.basic("ann:pä:ss");
    HttpResponse<String> anonymous =
        server.send(server.request("/api/v1/sql").POST(HttpRequest.BodyPublishers.noBody()));
    assertRefused(anonymous, 401, "Basic");
    assertThat(anonymous.headers().firstValue("WWW-Authenticate")).isPresent();
    assertRefused(server.post("sql", "flush", "Authorization", "Basic !"), 401, "Basic");
    assertRefused(server.post("sql", "flush", "Authorization", Served.basic("ann:")), 401, "Wrong");
    assertRefused(server.post("sql", "flush", "Authorization", ann), 403, "read-only");
    assertRefused(
        server.post("command", "series e:a m:b=1", "Authorization", ann), 403, "read-only");
    assertThat(server.post("sql", "show timeseries", "Authorization", ann).statusCode())
        .isEqualTo(200);
  }

  @Test
  void refusesPagesOfOtherSites() throws Exception {
    String write = "series e:a m:b=1";
    assertRefused(server.post("command", write, "Origin", "https://example.com"), 403, "site");
    assertRefused(server.post("command", write, "Origin", "null"), 403, "site");
    assertRefused(server.post("command", write, "Origin", "http://127.0.0.1:1"), 403, "site");
    assertRefused(server.post("command", write, "Sec-Fetch-Site", "cross-site"), 403, "site");
    assertThat(raw("GET /metrics HTTP/1.0\r\nHost: example.com\r\n\r\n")).contains(" 403 ");
    assertThat(server.database.stats().series()).isZero();
    String own = "http://127.0.0.1:" + server.http.address().getPort();
    assertThat(server.post("command", write, "Origin", own).statusCode()).isEqualTo(200);
  }

  private String raw(String request) throws IOException {
    try (Socket socket =
        new Socket(server.http.address().getAddress(), server.http.address().getPort())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(request.getBytes(US_ASCII));
      return new String(socket.getInputStream().readAllBytes(), US_ASCII);
    }
  }

  static void assertRefused(HttpResponse<String> answer, int status, String words)
      throws IOException {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    assertThat(new ObjectMapper().readTree(answer.body()).get("error").asText()).contains(words);
  }
}
