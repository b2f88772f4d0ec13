package io.infill.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Settings;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of lines that a table cannot hold as InfluxDB would. */
class LineRulesTest {
  @TempDir Path folder;
  private Served server;

  @BeforeEach
  void start() throws Exception {
    server = new Served(folder.resolve("ms"));
    server.post("sql", "create database d");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  /** Sends each character as one byte. Times are nanoseconds. */
  private HttpResponse<String> write(String lines) throws Exception {
    return server.postTo("/write?db=d", BodyPublishers.ofString(lines, ISO_8859_1));
  }

  private static String joined(int count, String between, IntFunction<String> each) {
    return IntStream.range(0, count).mapToObj(each).collect(Collectors.joining(between));
  }

  @Test
  void linesThatOnlyTheCutToATickJoinsAreRefused() throws Exception {
    String lines = joined(1000, "\n", i -> "m,k=a v=%d %d".formatted(i, i * 8000));
    assertThat(write(lines).body()).contains("precision=ns", "(line 2)", "dropped=992");
    assertThat(server.rows("select count(*), sum(v) from d.m")).isEqualTo("[[8,3500.0]]");

    assertThat(write("n,k=a v=1 1\nn,k=a w=2 2\nn,k=b v=3 3").statusCode()).isEqualTo(204);
    assertThat(server.rows("select k, v, w from d.n"))
        .isEqualTo("[[\"a\",1.0,2.0],[\"b\",3.0,null]]");

    server.close();
    server = new Served(folder.resolve("ns"), Settings.defaults().with("precision", "ns"));
    server.post("sql", "create database d");
    assertThat(write(lines).statusCode()).isEqualTo(204);
    assertThat(server.rows("select count(*) from d.m")).isEqualTo("[[1000]]");
  }

  @Test
  void aLineOfTheSameTimeAndSpellingWinsWithAWarning() throws Exception {
    HttpResponse<String> answer = write("m,a=1,b=2 v=1,w=1 7\nm,b=2,a=1 v=2,v=3 7");
    assertThat(answer.statusCode()).isEqualTo(204);
    assertThat(answer.headers().firstValue("Infill-Warnings").orElseThrow()).endsWith("%202");
    assertThat(server.rows("select v, w from d.m")).isEqualTo("[[3.0,1.0]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mW v=1 | MW v=2 | v from d.mw",
        "m p=1 | m P=2 | p from d.m",
        "m,k=a v=1 | m,K=a v=2 | v from d.m",
        "m,id=a id=1 | m,id=a id_1=2 | id_1 from d.m"
      })
  void spellingsShareAColumnButNotACell(String one, String other, String column) throws Exception {
    assertThat(write(one + " 0\n" + other + " 0\n" + other + " 1000000").body())
        .contains("spelled otherwise", "(line 2) ", "dropped=1");
    assertThat(server.rows("select " + column)).isEqualTo("[[1.0],[2.0]]");
  }

  @Test
  void defaultsDoNotDependOnTheBatch() throws Exception {
    List<String> lines =
        List.of(
            "%s,site=north v=1,unit=\"F\",model=\"b\" 1000000",
            "%s v=2 2000000",
            "%s,site=main v=3,unit=\"K\" 2000000",
            "%s v=4,unit=\"K\" 3000000",
            "%s v=5 3000000",
            "%s unit=\"no v\" 4000000");
    for (String table : List.of("apart", "together")) {
      server.post(
          "sql",
          "create table d.%s (site string tag default 'main', model string attribute default 'a',"
                  .formatted(table)
              + " v double field not null, unit string field default 'C')");
      for (String body : table.equals("apart") ? lines : List.of(String.join("\n", lines))) {
        assertThat(write(body.replace("%s", table)).body().contains("NOT NULL"))
            .isEqualTo(body.contains("no v"));
      }
      assertThat(server.rows("select * from d." + table + " order by time").replace('"', '\''))
          .isEqualTo("[[1,'north','b',1.0,'F'],[2,'main','a',3.0,'K'],[3,'main','a',5.0,'C']]");
    }
  }

  @Test
  void aMeasurementHasUpTo1024TagNames() throws Exception {
    String scrape = joined(1100, "\n", i -> "m,host=a,label%d=x metric%d=1 0".formatted(i, i % 50));
    assertThat(write(scrape).body()).contains("1024 tags", "(line 1024)", "dropped=77");
    assertThat(server.rows("select count(*), count(label1022) from d.m")).isEqualTo("[[1023,1]]");
  }

  @Test
  void whatFitsExactlyIsKeptAndTheRestReported() throws Exception {
    assertThat(write("m n=1i,r=1.5 0\nm n=2,r=2i 1000000").statusCode()).isEqualTo(204);
    assertThat(
            write(
                    "m n=1.5,r=3 2000000\nm n=4i,r=9007199254740993i 3000000\nm time=1,n=5i 4000000\n"
                        + "m caf\u00e9=1,n=6i 5000000\nm n=1e19 6000000\nm,k=caf\u00e9 n=1i 7000000")
                .body())
        .startsWith("{\"error\":\"partial write: field type conflict")
        .contains("(a field of line 1)", "called time", "UTF-8", "skipped_fields=4 dropped=2");
    assertThat(server.rows("select * from d.m"))
        .isEqualTo("[[0,1,1.5],[1,2,2.0],[2,null,3.0],[3,4,null],[4,5,null],[5,6,null]]");

    assertThat(write("s text=\"caf\u00e9\" 0").statusCode()).isEqualTo(204);
    assertThat(server.rows("select cast(text as blob) from d.s")).isEqualTo("[[\"0x636166e9\"]]");
  }

  @Test
  void refusalsAreAllCountedAndTheFirstFewLogged() throws Exception {
    PrintStream before = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    try {
      System.setErr(new PrintStream(log, true, UTF_8));
      server.postTo("/write?db=none", BodyPublishers.ofString("m v=1"));
      for (int i = 0; i < 100; i++) {
        write("m v=1,time=1 1\nm v=\nbad");
      }
    } finally {
      System.setErr(before);
    }
    assertThat(log.toString(UTF_8).lines().filter(line -> line.contains("Refused a write of root")))
        .hasSizeBetween(20, 80)
        .anyMatch(line -> line.contains("database not found"))
        .anyMatch(line -> line.contains("2 of 3 lines") && line.contains("'bad'"));
    assertThat(server.send(server.request("/metrics")).body())
        .contains(
            "infill_refused_lines_total 200.0",
            "infill_refused_points_total 100.0",
            "infill_refused_writes_total 1.0");
  }

  @Test
  void linesOfKnownSeriesGoOnOnceThereIsNoRoomForMore() throws Exception {
    server.close();
    server = new Served(folder.resolve("few"), Settings.defaults().with("max_series", "4"));
    server.post("sql", "create database d");
    assertThat(write("m,k=a v=1 0\nm,k=b v=2 0\nm,k=c v=3,time=1 0\nm,k=a v=4 1000000").body())
        .contains("max_series", "(line 3)", "unable to parse", "dropped=1")
        .doesNotContain("skipped_fields");
    assertThat(server.rows("select sum(v) from d.m")).isEqualTo("[[7.0]]");
  }
}
