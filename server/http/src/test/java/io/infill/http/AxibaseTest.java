package io.infill.http;

import static io.infill.http.HttpServerTest.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these requests a single quote stands for a double one. */
class AxibaseTest {
  private static final String RANGE =
      "'startDate':'2017-01-01T00:00:00Z','endDate':'2017-01-01T05:00:00Z',";
  private static final String CPU = "'entity':'nurswgvml007','metric':'cpu_busy'";
  private static final String HOURLY = "'period':{'count':1,'unit':'HOUR'}";

  private static Served server;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    server = new Served(folder);
    assertThat(server.post("command", samples("nurswgvml007", "cpu_busy")).body())
        .isEqualTo("{\"fail\":0,\"success\":4,\"total\":4}\n");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static String samples(String entity, String metric) {
    return """
    series e:E m:M=-1 d:2016-12-31T23:30:00Z
    series e:E m:M=0  d:2017-01-01T00:30:00Z

    series e:E m:M=2 s:1483237800
    series ms:1483241400000 m:M=3 e:E
    """
        .replace("e:E", "e:" + entity)
        .replace("m:M", "m:" + metric);
  }

  private static HttpResponse<String> post(String fields) throws Exception {
    return server.post("series/query", "[{" + fields.replace('\'', '"') + "}]");
  }

  private static JsonNode query(String fields) throws Exception {
    HttpResponse<String> answer = post(fields);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return new ObjectMapper().readTree(answer.body());
  }

  /** Returns the first series as "hh:mm=value" words. */
  private static String data(String fields) throws Exception {
    StringJoiner words = new StringJoiner(" ");
    for (JsonNode sample : query(fields).get(0).get("data")) {
      words.add(sample.get("d").asText().substring(11, 16) + "=" + sample.get("v"));
    }
    return words.toString();
  }

  /** The interpolation examples of the Axibase manual. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          00 | 1 | 'HOUR' | 'function':'LINEAR' | 01:00=0.5 02:00=1.5 03:00=2.5
          00 | 30 | 'MINUTE' | 'function':'LINEAR' | 00:30=0.0 01:00=0.5 01:30=1.0 02:00=1.5 02:30=2.0 03:00=2.5 03:30=3.0
          00 | 1 | 'HOUR' | 'function':'PREVIOUS' | 01:00=0.0 02:00=0.0 03:00=2.0 04:00=3.0
          00 | 1 | 'HOUR' | 'function':'LINEAR','boundary':'OUTER' | 00:00=-0.5 01:00=0.5 02:00=1.5 03:00=2.5
          15 | 1 | 'HOUR','align':'START_TIME' | 'function':'LINEAR' | 01:15=0.75 02:15=1.75 03:15=2.75
          00 | 1 | 'HOUR' | 'function':'LINEAR','fill':true | 00:00=0.0 01:00=0.5 02:00=1.5 03:00=2.5 04:00=3.0
          00 | 1 | 'HOUR' | 'function':'LINEAR','fill':'NaN' | 00:00=null 01:00=0.5 02:00=1.5 03:00=2.5 04:00=null
          00 | 1 | 'HOUR' | 'function':'AUTO' | 01:00=0.5 02:00=1.5 03:00=2.5
          00 | 1 | 'hour' | 'fill':-7.5 | 00:00=-7.5 01:00=0.5 02:00=1.5 03:00=2.5 04:00=-7.5
          00 | 1 | 'HOUR','timezone':'Asia/Kathmandu' | 'fill':false | 01:15=0.75 02:15=1.75 03:15=2.75
          """)
  void interpolates(String minute, int count, String unit, String options, String expected)
      throws Exception {
    String range = RANGE.replace("T00:00", "T00:" + minute);
    String period = "'period':{'count':" + count + ",'unit':" + unit + "}";
    assertThat(data(range + CPU + ",'interpolate':{" + period + "," + options + "}"))
        .isEqualTo(expected);
  }

  @Test
  void answersInTheShapeOfAxibase() throws Exception {
    assertThat(post(RANGE.replace("05:00", "02:30") + CPU).body().replace('"', '\''))
        .isEqualTo(
            "[{'entity':'nurswgvml007','metric':'cpu_busy','tags':{},'type':'HISTORY',"
                + "'aggregate':{'type':'DETAIL'},"
                + "'data':[{'d':'2017-01-01T00:30:00.000Z','v':0.0}]}]\n");
    assertThat(data(RANGE + CPU + ",'limit':2")).isEqualTo("02:30=2.0 03:30=3.0");
    assertThat(data(RANGE + CPU + ",'limit':1,'direction':'ASC'")).isEqualTo("00:30=0.0");
    assertThat(query(RANGE + CPU + ",'timeFormat':'milliseconds'").at("/0/data/2/t").asLong())
        .isEqualTo(1483241400000L);
    assertThat(data(RANGE + "'entity':'nobody','metric':'nothing'")).isEmpty();
  }

  @Test
  void autoFollowsTheMetricBeforeAndAfterItsSeries() throws Exception {
    server.post("command", samples("early", "step") + "metric m:Step i:PREVIOUS");
    server.post("command", samples("late", "step"));
    for (String entity : List.of("early", "late")) {
      String auto = "'interpolate':{" + HOURLY + ",'function':'AUTO'}";
      assertThat(data(RANGE + "'entity':'" + entity + "','metric':'step'," + auto))
          .isEqualTo("01:00=0.0 02:00=0.0 03:00=2.0 04:00=3.0");
    }
  }

  @Test
  void tagsHoldAnyTextAndSelectAmongSeries() throws Exception {
    server.post(
        "command",
        """
        series e:Host.1 m:disk=1 d:2017-01-01T01:00:00Z
        series e:host.1 m:disk=2 t:Name=a d:2017-01-01T01:00:00Z
        series e:host.1 m:disk=3 t:"x y"="`a.*=""b\"\"" t:name=a d:2017-01-01T01:00:00Z
        series e:host.2 m:disk=4 t:name=bb d:2017-01-01T01:00:00Z
        """);
    String host = RANGE + "'metric':'disk','entity':'HOST.1'";
    assertThat(values(host)).containsExactlyInAnyOrder("1.0", "2.0", "3.0");
    assertThat(values(host + ",'tags':{'name':'a'}")).containsExactlyInAnyOrder("2.0", "3.0");
    assertThat(values(host + ",'tags':{'name':['a','z']},'exactMatch':true"))
        .containsExactly("2.0");
    assertThat(values(host.replace("1'", "?'") + ",'tags':{'name':'*b'}")).containsExactly("4.0");
    assertThat(query(host + ",'tags':{'x y':'*'}").at("/0/tags/x y").asText())
        .isEqualTo("`a.*=\"b\"");
  }

  private static List<String> values(String fields) throws Exception {
    return query(fields).findValuesAsText("v");
  }

  @Test
  void aBadLineIsReportedWhileTheOthersGoOn() throws Exception {
    server.post("sql", "create timeseries root.atsd.mixed.whole with datatype=INT32");
    String good =
        IntStream.range(0, 3000)
            .mapToObj(t -> "series e:mixed m:whole=1 ms:" + t + "\n")
            .collect(Collectors.joining());
    String bad =
        """
        series e:mixed m:whole=1.5 ms:5000
        series e:mixed m:v=abc
        series m:v=1
        series e:mixed m:v=1 d:yesterday
        series e:"mixed m:v=1
        series e:mixed m:v=1 x:v=text
        property e:mixed
        metric m:v i:cubic
        """;
    JsonNode report = new ObjectMapper().readTree(server.post("command", bad + good).body());
    assertThat(report.get("fail").asInt()).isEqualTo(8);
    assertThat(report.get("success").asInt()).isEqualTo(3000);
    assertThat(report.findValuesAsText("line")).isEqualTo(List.of("12345678".split("", 8)));
    assertThat(server.post("sql", "select count(*) from root.atsd.mixed").body())
        .contains("[[3000]]");
  }

  @Test
  void aBadRequestNamesItsField() throws Exception {
    String interpolate = RANGE + CPU + ",'interpolate':{";
    assertRefused(server.post("series/query", "[{"), 400, "not valid JSON");
    assertRefused(server.post("series/query", "[".repeat(100)), 400, "limit of 16 levels");
    assertRefused(server.post("series/query", "{}"), 400, "must be an array");
    assertRefused(server.post("series/query", ""), 400, "must be an array");
    assertRefused(post(CPU), 400, "[0].startDate is missing");
    assertRefused(post(RANGE + "'entity':'a'"), 400, "[0].metric is missing");
    assertRefused(post(RANGE.replace("2017-01-01T05", "2016-01-01T05") + CPU), 400, "[0].endDate");
    assertRefused(post(RANGE + CPU + ",'aggregate':{}"), 400, "[0].aggregate is not supported");
    assertRefused(post(interpolate + "}"), 400, "interpolate.period is missing");
    assertRefused(post(interpolate + HOURLY.replace('1', '0') + "}"), 400, "period.count");
    assertRefused(post(interpolate + HOURLY.replace("HOUR", "EON") + "}"), 400, "period.unit");
    assertRefused(post(interpolate + HOURLY + ",'function':'CUBIC'}"), 400, "interpolate.function");
    assertRefused(post(interpolate + HOURLY + ",'fill':[]}"), 400, "interpolate.fill");
    assertRefused(
        post(interpolate + HOURLY.replace("}", ",'timezone':'Mars'}") + "}"),
        400,
        "period.timezone");
    String fine = HOURLY.replace("HOUR", "MILLISECOND") + ",'fill':true}";
    assertRefused(
        post(interpolate.replace("2017-01-01T05", "2027-01-01T05") + fine), 400, "max_windows");
  }
}
