package io.infill.http;

import static io.infill.http.HttpServerTest.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.rpc.Role;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.influxdb.BatchOptions;
import org.influxdb.InfluxDB;
import org.influxdb.InfluxDBException;
import org.influxdb.InfluxDBFactory;
import org.influxdb.dto.BatchPoints;
import org.influxdb.dto.Point;
import org.influxdb.dto.Query;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InfluxTest {
  private Served server;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    server = new Served(folder);
    server.post("sql", "create database d");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private HttpResponse<String> write(String lines) throws Exception {
    return server.postTo("/write?db=d&precision=ms", BodyPublishers.ofString(lines));
  }

  private HttpResponse<String> query(String statement) throws Exception {
    return server.postTo(
        "/query", BodyPublishers.ofString("q=" + URLEncoder.encode(statement, UTF_8)));
  }

  /** Packs a body and sends it with no length, as Telegraf does. */
  private static BodyPublisher streamed(String text) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(text.getBytes(UTF_8));
    }
    return BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(packed.toByteArray()));
  }

  @Test
  void theStockClientWrites() throws Exception {
    String url = "http://127.0.0.1:" + server.http.address().getPort();
    try (InfluxDB client = InfluxDBFactory.connect(url, "root", "root").enableGzip()) {
      assertThat(client.ping().isGood()).isTrue();
      client.query(new Query("CREATE DATABASE \"my.db\""));
      assertThat(
              client
                  .query(new Query("SHOW DATABASES"))
                  .getResults()
                  .get(0)
                  .getSeries()
                  .get(0)
                  .getValues())
          .containsExactly(List.of("d"), List.of("my.db"));
      Point point =
          Point.measurement("a b.c")
              .tag("k=1", "x, y")
              .addField("real", 1.5)
              .addField("whole", 2L)
              .addField("truth", true)
              .addField("text", "say \"é\"\n\\")
              .time(7, TimeUnit.SECONDS)
              .build();
      client.write(BatchPoints.database("my.db").point(point).build());
      assertThat(
              server.rows(
                  "select time, \"k=1\", real, whole, truth, text from \"my.db\".\"a b.c\""))
          .isEqualTo("[[7000,\"x, y\",1.5,2,true,\"say \\\"é\\\"\\n\\\\\"]]");

      Point clash = Point.measurement("a b.c").addField("real", "x").build();
      assertThatThrownBy(() -> client.write("my.db", "autogen", clash))
          .isInstanceOf(InfluxDBException.FieldTypeConflictException.class);
      assertThatThrownBy(() -> client.write("other", "", point))
          .isInstanceOf(InfluxDBException.DatabaseNotFoundException.class);
    }
  }

  @Test
  void telegrafsRequestsAreServed() throws Exception {
    String lines = "cpu,host=a idle=99.5,n=3i 1700000000123456789\nmem,host=a used=5u -1\n";
    String[] gzip = {"Content-Encoding", "gzip"};
    assertRefused(
        server.postTo("/write?db=telegraf&consistency=any", streamed(lines), gzip),
        404,
        "database not found: \"telegraf\"");
    for (int again = 0; again < 2; again++) {
      assertThat(query("CREATE DATABASE \"telegraf\"").body())
          .isEqualTo("{\"results\":[{\"statement_id\":0}]}\n");
    }
    HttpResponse<String> done = server.postTo("/write?db=telegraf", streamed(lines), gzip);
    assertThat(done.statusCode()).isEqualTo(204);
    assertThat(server.rows("select * from telegraf.cpu"))
        .isEqualTo("[[1700000000123,\"a\",99.5,3]]");
    assertThat(server.rows("select time from telegraf.mem")).isEqualTo("[[-1]]");

    String v2 = "/api/v2/write?org=o&bucket=d";
    assertThat(
            server
                .postTo(
                    v2,
                    streamed(lines),
                    "Content-Encoding",
                    "gzip",
                    "Authorization",
                    "Token root:root")
                .statusCode())
        .isEqualTo(204);
    assertThat(server.rows("select used from d.mem")).isEqualTo("[[5]]");
  }

  @Test
  void newTagsAndFieldsAddColumnsAndLinesMerge() throws Exception {
    assertThat(
            write("m,b=1 x=1 1\nm,a=2,b=1 y=t 1\n\n# note\nM,b=1 z=\"s\" 1\nm,b=1 x=0,x=2 1")
                .statusCode())
        .isEqualTo(204);
    assertThat(write("m,c=3,b=1 b=7i 2").statusCode()).isEqualTo(204);
    assertThat(server.rows("select time, a, b, c, x, y, z, b_1 from d.m order by time, a"))
        .isEqualTo(
            "[[1,\"2\",\"1\",null,null,true,null,null],[1,null,\"1\",null,2.0,null,\"s\",null],"
                + "[2,null,\"1\",\"3\",null,null,null,7]]");
    long before = server.database.now();
    write("clock v=1");
    assertThat(server.rows("select count(*) from d.clock where time >= " + before))
        .isEqualTo("[[1]]");
  }

  @Test
  void goodLinesAreStoredAndBadOnesReported() throws Exception {
    HttpResponse<String> answer =
        write(
            "m v=1 1\nm v= 2\nm v=t 3\nm,a=1,a=2 v=1 4\nm v=1,V=2 5\nm s=\"\nm v=9 9\n\",=\nm v=6 6");
    assertRefused(
        answer, 400, "partial write: unable to parse 'm v= 2': missing field value (line 2)");
    assertThat(answer.body()).contains("field type conflict", "same column", "dropped=5");
    assertThat(server.rows("select * from d.m")).isEqualTo("[[1,1.0],[6,6.0]]");
    assertThat(write("nothing").body()).startsWith("{\"error\":\"unable to parse");
    assertThat(write("x\n".repeat(400_000)).body())
        .contains("dropped=400000")
        .hasSizeLessThan(2000);

    String v2 = "/api/v2/write?bucket=d/autogen&precision=s";
    assertThat(server.postTo(v2, BodyPublishers.ofString("m v=1 1\nx")).body())
        .startsWith("{\"code\":\"unprocessable entity\",\"message\":");
    assertThat(server.postTo(v2, BodyPublishers.ofString("m v=1 9223372037")).body())
        .contains("invalid", "out of range");
  }

  @Test
  void aTableMadeBySqlKeepsItsRules() throws Exception {
    server.post(
        "sql",
        "create table d.t (k varchar(2) tag, model string attribute, f float field, n int32 field) with (ttl=1d)");
    long now = server.database.now();
    String lines =
        "t,k=a,model=x f=0.1,n=1i %d\nt,k=long f=1 %<d\nt,k=b f=1 5\nt,k=c n=3000000000i %<d\nu v=1 1";
    assertThat(write(lines.formatted(now)).body()).contains("too long", "TTL", "dropped=3");
    assertThat(server.rows("select k, model, f, n from d.t")).isEqualTo("[[\"a\",\"x\",0.1,1]]");
    assertThat(server.rows("select v from d.u")).isEqualTo("[[1.0]]");
  }

  @Test
  void aLongSparseBodyIsStoredWhole() throws Exception {
    String lines =
        IntStream.range(0, 40_000)
            .mapToObj(i -> "m,k=%d f%d=1,n=1i %d".formatted(i % 7, i % 300, i))
            .collect(Collectors.joining("\n"));
    assertThat(write(lines).statusCode()).isEqualTo(204);
    assertThat(server.rows("select count(n), count(f0) from d.m")).isEqualTo("[[40000,134]]");
  }

  @Test
  void requestsAreChecked() throws Exception {
    BodyPublisher line = BodyPublishers.ofString("m v=1");
    assertRefused(server.postTo("/write", line), 400, "database is required");
    assertRefused(server.postTo("/write?db=d&rp=year", line), 500, "retention policy not found");
    assertRefused(server.postTo("/write?db=d&precision=d", line), 400, "precision");
    assertRefused(server.postTo("/write?db=d", line, "Content-Encoding", "gzip"), 400, "gzip");
    assertRefused(
        server.postTo("/write?db=d", streamed(" ".repeat(2 << 20)), "Content-Encoding", "gzip"),
        413,
        "max_http_body");
    assertRefused(query("select * from m"), 400, "/api/v1/sql");
    assertThat(write("").statusCode()).isEqualTo(204);

    server.rpc.users().add("ann", "a:b".toCharArray(), Role.READ_ONLY);
    assertRefused(server.send(server.request("/write?db=d").POST(line)), 401, "token");
    assertRefused(
        server.send(server.request("/write?db=d&u=ann&p=a:b").POST(line)), 403, "read-only");
    assertRefused(
        server.postTo("/write?db=d", line, "Authorization", "Token root:x"), 401, "Wrong");
    assertRefused(
        server.send(server.request("/query?u=ann&p=a:b&q=create+database+e")), 403, "read-only");
    server.database.close();
    assertThat(write("m v=1").statusCode()).isEqualTo(503);
  }

  @Test
  void aDatabasesNameStaysAName() throws Exception {
    query("CREATE DATABASE \"a\\\"; drop database d --\" WITH DURATION 2d; create database e;");
    assertThat(server.post("sql?dialect=table", "show databases").body())
        .contains("[\"a\\\"; drop database d --\",\"172800000\"],[\"d\",\"INF\"],[\"e\",\"INF\"]");
  }

  @Test
  void pingAnswersBothKindsOfClient() throws Exception {
    HttpResponse<String> plain = server.send(server.request("/ping"));
    assertThat(plain.statusCode()).isEqualTo(204);
    assertThat(plain.headers().firstValue("X-Influxdb-Version")).isPresent();
    assertThat(server.send(server.request("/ping").header("Accept", "application/json")).body())
        .isEqualTo("{\"code\":200,\"message\":\"SUCCESS_STATUS\"}\n");
  }

  @Test
  void theStockClientsBatchesGoOnAfterAPointThatIsTooOld() throws Exception {
    query("CREATE DATABASE aging WITH DURATION 1d");
    List<Throwable> failures = new CopyOnWriteArrayList<>();
    long now = server.database.now();
    String url = "http://127.0.0.1:" + server.http.address().getPort();
    try (InfluxDB client = InfluxDBFactory.connect(url, "root", "root").setDatabase("aging")) {
      client.enableBatch(
          BatchOptions.DEFAULTS.actions(500).exceptionHandler((lost, why) -> failures.add(why)));
      for (int i = 0; i < 5000; i++) {
        long time = i == 600 ? 1 : now - i;
        client.write(
            Point.measurement("m").addField("v", i).time(time, TimeUnit.MILLISECONDS).build());
      }
      // Closing does not wait for a batch that the client's own thread is sending.
      for (int tries = 0; tries < 1000 && !isStored(4999); tries++) {
        client.flush();
        Thread.sleep(10);
      }
    }
    assertThat(isStored(4999)).isTrue();
    assertThat(failures)
        .singleElement()
        .isInstanceOf(InfluxDBException.PointsBeyondRetentionPolicyException.class);
  }

  private boolean isStored(int rows) throws Exception {
    return server.post("sql", "select count(*) from aging.m").body().contains("[[" + rows + "]]");
  }

  @Test
  void theStockClientKnowsEachRefusalAsFinal() throws Exception {
    server.post("sql", "create table d.t (k varchar(2) tag, v double field not null)");
    server.rpc.users().add("ann", "a".toCharArray(), Role.READ_ONLY);
    BodyPublisher line = BodyPublishers.ofString("m v=1");
    String misleading = "s=\"database not found, hinted handoff queue not empty\"";
    List<HttpResponse<String>> answers =
        List.of(
            write("t,k=long v=1"),
            write("t " + misleading),
            write("m " + misleading + " x"),
            write("m,time=1 v=1"),
            write("m v=1,time=1"),
            write("m v=1 1\nm V=1 1"),
            write("m".repeat(300) + " v=1"),
            server.postTo("/write", line),
            server.postTo("/write?db=d&rp=database+not+found", line),
            server.postTo("/write?db=d&precision=database+not+found", line),
            server.postTo("/write?db=d", streamed(" ".repeat(2 << 20)), "Content-Encoding", "gzip"),
            server.send(server.request("/write?db=d&u=ann&p=a").POST(line)),
            server.send(server.request("/write?db=d&u=root&p=x").POST(line)));
    for (HttpResponse<String> answer : answers) {
      assertThat(answer.body()).contains("error").doesNotContain("database not found", "hinted h");
      assertThat(InfluxDBException.buildExceptionForErrorState(answer.body()).isRetryWorth())
          .as(answer.body())
          .isFalse();
    }
  }

  @Test
  void createDatabaseMeansWhatItDoesInInfluxDb() throws Exception {
    String done = "{\"results\":[{\"statement_id\":0}]}\n";
    assertRefused(query("CREATE DATABASE e WITH DURATION 30"), 400, "unit");
    assertRefused(query("CREATE DATABASE e WITH NAME year"), 400, "autogen");
    for (String options :
        List.of(
            "WITH DURATION 1h30m REPLICATION 1 SHARD DURATION 1h NAME \"autogen\"",
            "WITH DURATION 5400000000u",
            "WITH NAME autogen",
            "")) {
      assertThat(query("CREATE DATABASE e " + options).body()).isEqualTo(done);
    }
    assertThat(query("CREATE DATABASE d WITH DURATION 0s").body()).isEqualTo(done);
    for (String other :
        List.of("e WITH DURATION 2h", "e WITH DURATION INF", "d WITH DURATION 1w")) {
      assertThat(query("CREATE DATABASE " + other + "; CREATE DATABASE f").body())
          .contains("\"error\":\"retention policy conflicts", "not executed");
    }
    assertThat(server.post("sql?dialect=table", "show databases").body())
        .contains("[[\"d\",\"INF\"],[\"e\",\"5400000\"],[\"information_schema\"")
        .doesNotContain("\"f\"");
  }
}
