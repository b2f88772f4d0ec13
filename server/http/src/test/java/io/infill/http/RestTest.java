package io.infill.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.engine.Settings;
import io.infill.rpc.Role;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** IoTDB's REST API. To spare backslashes, JSON here has ' for its quotes, and ~ for SQL's. */
class RestTest {
  private static final String OK = "{'code':200,'message':'SUCCESS_STATUS'}";

  @TempDir Path folder;
  private Served server;

  @BeforeEach
  void start() {
    server = new Served(folder.resolve("ms"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private HttpResponse<String> send(String path, String json, String... headers) throws Exception {
    return server.postTo(
        path, BodyPublishers.ofString(json.replace('\'', '"').replace('~', '\'')), headers);
  }

  private String call(String path, String json, String... headers) throws Exception {
    HttpResponse<String> answer = send(path, json, headers);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return answer.body().strip().replace('"', '\'');
  }

  private String sql(String path, String statement) throws Exception {
    return call(path, "{'sql':'" + statement + "'}");
  }

  private void insert(String rest) throws Exception {
    assertThat(sql("/rest/v2/nonQuery", "insert into " + rest)).isEqualTo(OK);
  }

  @Test
  void resultsAreByColumn() throws Exception {
    insert("root.a.d(time, v, s) values (1, 0.5, null), (2, null, ~x~)");
    assertThat(sql("/rest/v2/query", "select v, s from root.a.d"))
        .isEqualTo(
            "{'column_names':null,'expressions':['root.a.d.v','root.a.d.s'],'data_types':['DOUBLE','TEXT'],"
                + "'timestamps':[1,2],'values':[[0.5,null],[null,'x']]}");
    assertThat(sql("/rest/v1/query", "select count(v) from root.a.d"))
        .isEqualTo(
            "{'columnNames':null,'expressions':['count(root.a.d.v)'],'timestamps':null,'values':[[1]]}");
    assertThat(sql("/rest/v1/query", "select v from root.a.d where time > 5"))
        .endsWith("'timestamps':[],'values':[]}");
    assertThat(sql("/rest/v2/query", "show devices"))
        .startsWith(
            "{'expressions':null,'column_names':['Device','IsAligned','Template','TTL(ms)']");
    assertThat(call("/rest/v2/fastLastQuery", "{'prefix_paths':['root','a']}"))
        .contains("['Timeseries','Value','DataType']", "'0.5'", "'root.a.d.s'");
    String local = "{'sql':'select v from root.a.d where time = 1970-01-01T08:00:00.001'}";
    assertThat(call("/rest/v2/query", local, "Time-Zone", "+08:00")).contains("[[0.5]]");
  }

  @Test
  void aLongResultComesWholeOrNotAtAll() throws Exception {
    insert("root.a.d(time, v, s) values (0, 1, ~é~)");
    String query =
        "{'sql':'select v, s from root.a.d where time >= 0 and time < 100000 every 1ms fill(previous)'%s}";
    assertThat(call("/rest/v2/query", query.formatted(""))).startsWith("{'code':708");
    assertThat(call("/rest/v1/query", query.formatted(",'rowLimit':99999")))
        .startsWith("{'code':708");
    JsonNode all =
        new ObjectMapper()
            .readTree(send("/rest/v2/query", query.formatted(",'row_limit':100000")).body());
    assertThat(all.get("values").get(0)).hasSize(100_000).allMatch(cell -> cell.asDouble() == 1);
    assertThat(all.get("values").get(1))
        .hasSize(100_000)
        .allMatch(cell -> cell.asText().equals("é"));
    assertThat(all.get("timestamps").get(99_999).asLong()).isEqualTo(99_999);
  }

  @Test
  void tabletsAndRecordsAreWritten() throws Exception {
    assertThat(
            call(
                "/rest/v1/insertTablet",
                "{'deviceId':'root.a.d','isAligned':true,'timestamps':[2,1],'measurements':['b','n','f','d','x','`a.b`'],"
                    + "'dataTypes':['boolean','INT64','FLOAT','DATE','BLOB','TEXT'],"
                    + "'values':[[0,true],[9007199254740993,null],['0.1',2],[20240229,null],['hi',null],[null,'t']]}"))
        .isEqualTo(OK);
    assertThat(sql("/rest/v1/query", "select b, n, f, d, x, `a.b` from root.a.d"))
        .endsWith(
            "[[true,false],[null,9007199254740993],[2.0,0.1],[null,'2024-02-29'],[null,'0x6869'],['t',null]]}");
    assertThat(sql("/rest/v2/query", "show devices")).contains("['true']");
    assertThat(
            call(
                "/rest/v2/insertRecords",
                "{'devices':['root.a.e','root.a.e'],'timestamps':[1,2],'measurements_list':[['n','m'],['n']],"
                    + "'data_types_list':[['INT32','DOUBLE'],['INT32']],'values_list':[[1.0,null],[2]],'is_aligned':false}"))
        .isEqualTo(OK);
    assertThat(sql("/rest/v1/query", "select * from root.a.e")).endsWith("[[1,2]]}");
  }

  @Test
  void aWriteKeepsItsGoodPartsAndTellsOfTheRest() throws Exception {
    insert("root.a.d(time, v, w) values (0, 1, 1)");
    String tablet =
        "{'device':'root.a.d','timestamps':[%d],'measurements':['v','w','x'],'data_types':['TEXT','%s','INT32'],'values':[['a'],[2],[%s]]}";
    assertThat(call("/rest/v2/insertTablet", tablet.formatted(1, "TEXT", "3")))
        .startsWith("{'code':302");
    assertThat(call("/rest/v2/insertTablet", tablet.formatted(2, "DOUBLE", "4")))
        .startsWith("{'code':507");
    assertThat(call("/rest/v2/insertTablet", tablet.formatted(3, "DOUBLE", "4.5")))
        .contains("302", "values[2][0]", "points refused: 2");
    assertThat(call("/rest/v2/insertTablet", tablet.formatted(3, "REAL", "4")))
        .contains("305", "data_types[1]");
    assertThat(call("/rest/v2/insertTablet", tablet.formatted(1L << 60, "DOUBLE", "4")))
        .contains("finer unit");
    assertThat(sql("/rest/v1/query", "select w, x from root.a.d"))
        .endsWith("[[1.0,null,2.0,2.0],[null,3,4,null]]}");
  }

  @Test
  void aBadCellOfRecordsCostsOnlyItself() throws Exception {
    assertThat(
            call(
                "/rest/v2/insertRecords",
                "{'devices':['root.a.e','root.a.e'],'timestamps':[1,2],'measurements_list':[['n','m'],['n']],"
                    + "'data_types_list':[['INT32','INT32'],['INT32']],'values_list':[[1,'x'],[2]]}"))
        .contains("305", "values_list[0][1]", "points refused: 1");
    assertThat(sql("/rest/v1/query", "select * from root.a.e")).endsWith("[[1,2]]}");
  }

  @Test
  void aTabletsTableIsNamedWhole() throws Exception {
    sql("/rest/table/v1/nonQuery", "create database plant");
    assertThat(
            call(
                "/rest/table/v1/insertTablet",
                "{'database':'plant','table':'line1.cpu','column_names':['v'],'column_categories':['FIELD'],"
                    + "'data_types':['INT32'],'timestamps':[1],'values':[[7]]}"))
        .isEqualTo(OK);
    assertThat(server.rows("select v from plant.\"line1.cpu\"")).isEqualTo("[[7]]");
    assertThat(sql("/rest/table/v1/query", "show databases")).doesNotContain("line1");
  }

  @Test
  void aStatementsWarningsFollowItsStatus() throws Exception {
    assertThat(sql("/rest/table/v1/nonQuery", "create table t (v double field)"))
        .startsWith("{'code':200,'message':'SUCCESS_STATUS','warnings':['");
  }

  @Test
  void selectIntoIsAChangeToo() throws Exception {
    insert("root.a.d(time, v) values (1, 1)");
    assertThat(sql("/rest/v2/nonQuery", "select v into root.a.e(w) from root.a.d")).isEqualTo(OK);
    assertThat(sql("/rest/v1/query", "select w from root.a.e")).endsWith("[[1.0]]}");
  }

  @Test
  void tablesAreByRow() throws Exception {
    assertThat(sql("/rest/table/v1/nonQuery", "create database d")).isEqualTo(OK);
    String tablet =
        "{'database':'%s','table':'t','column_names':['k','m','v'],'column_categories':['TAG','ATTRIBUTE','FIELD'],"
            + "'data_types':['STRING','STRING','DOUBLE'],'timestamps':[1,2],'values':[['a','x',1.5],['a',null,null]]}";
    assertThat(call("/rest/table/v1/insertTablet", tablet.formatted("d"))).isEqualTo(OK);
    assertThat(call("/rest/table/v1/insertTablet", tablet.formatted("e")))
        .startsWith("{'code':500");
    assertThat(
            call("/rest/table/v1/query", "{'database':'d','sql':'select time, m, v + 1 from t'}"))
        .isEqualTo(
            "{'column_names':['time','m','_col2'],'data_types':['TIMESTAMP','STRING','DOUBLE'],"
                + "'values':[[1,'x',2.5],[2,'x',null]]}");
    assertThat(sql("/rest/table/v1/query", "select * from d.none")).startsWith("{'code':550");
  }

  @Test
  void failuresHaveIotdbsCodes() throws Exception {
    assertThat(sql("/rest/v2/query", "selct")).startsWith("{'code':700");
    assertThat(sql("/rest/v2/query", "create database root.x")).startsWith("{'code':301");
    assertThat(sql("/rest/v2/query", "count databases")).endsWith("[[0]]}");
    assertThat(sql("/rest/v2/nonQuery", "show databases")).startsWith("{'code':301");
    assertThat(call("/rest/v2/query", "{}")).startsWith("{'code':305");
    assertThat(call("/rest/v2/query", "{'sql':'show databases','row_limit':0}"))
        .startsWith("{'code':305");

    assertStatus(server.send(server.request("/grafana/v1/login")), 401, 800);
    assertStatus(send("/rest/v2/query", "{}", "Authorization", Served.basic("root:x")), 401, 801);
    assertStatus(send("/rest/v2/query", "{}", "Authorization", Served.basic("root")), 400, 303);
    assertStatus(send("/rest/v2/query", "{}", "Time-Zone", "Mars"), 400, 303);
    assertStatus(send("/rest/v2/query", "{"), 400, 303);
    server.rpc.users().add("ann", "a".toCharArray(), Role.READ_ONLY);
    String[] ann = {"Authorization", Served.basic("ann:a")};
    assertStatus(send("/rest/v2/nonQuery", "{'sql':'flush'}", ann), 200, 803);
    String tablet =
        "{'device':'root.a.d','database':'public','table':'t','timestamps':[1],'measurements':['v'],'column_names':['v'],"
            + "'column_categories':['FIELD'],'data_types':['INT32'],'values':[[1]]}";
    assertStatus(send("/rest/v2/insertTablet", tablet, ann), 200, 803);
    assertStatus(send("/rest/table/v1/insertTablet", tablet, ann), 200, 803);
    assertThat(server.database.stats().series()).isZero();
  }

  private static void assertStatus(HttpResponse<String> answer, int status, int code) {
    assertThat(answer.body()).startsWith("{\"code\":" + code + ",");
    assertThat(answer.statusCode()).isEqualTo(status);
  }

  private String panel(String expression, String path, String control) throws Exception {
    return call(
        "/grafana/v1/query/expression",
        "{'expression':['%s'],'prefixPath':['%s'],'startTime':1000,'endTime':4000,'condition':'','control':'%s'}"
            .formatted(expression, path, control));
  }

  @Test
  void grafanasPluginGetsMillisecondsInAnyDatabase() throws Exception {
    server.close();
    server = new Served(folder.resolve("us"), Settings.defaults().with("precision", "us"));
    insert("root.a.d(time, v) values (1000000, 1), (3000000, 3), (4000000, NaN), (4000001, 9)");
    insert("root.a.`e 1`(time, v) values (1000000, 5)");
    assertThat(
            server
                .send(
                    server
                        .request("/grafana/v1/login")
                        .header("Authorization", Served.basic("root:root")))
                .body())
        .contains("200");
    assertThat(panel("v", "root.a.d", ""))
        .doesNotContain("code")
        .endsWith("'timestamps':[1000,3000,4000],'values':[[1.0,3.0,null]]}");
    assertThat(panel("AVG(v)", "root.a.d", " group by([1000,4000),1s) fill(linear)"))
        .endsWith("'timestamps':[1000,2000,3000],'values':[[1.0,2.0,3.0]]}");
    assertThat(panel("MAX_VALUE(v)", "root.a.d", " group by([1000,4000),1s,2s) fill(previous)"))
        .endsWith("'timestamps':[1000,3000],'values':[[1.0,3.0]]}");
    assertThat(panel("SUM(v)", "root.a.*", " group by([1000,4000),1s) ,level=1 fill(previous)"))
        .containsIgnoringCase("'expressions':['sum(root.a.*.v)']")
        .endsWith("'timestamps':[1000,2000,3000],'values':[[6.0,6.0,3.0]]}");
    assertThat(panel("v * 2", "root.a.d", "limit 1")).endsWith("[[2.0]]}");
    assertThat(panel("v(", "root.a.d", "")).startsWith("{'code':700");
    assertThat(
            call(
                "/grafana/v2/query/expression",
                "{'expression':['v'],'prefix_path':['root.a.d'],'start_time':0,'end_time':3000,'condition':'v > 2'}"))
        .endsWith("[[3.0]]}");
    assertThat(call("/grafana/v1/node", "['root','a']")).isEqualTo("['`e 1`','d']");
    assertThat(call("/grafana/v1/node", "['root','a','`e 1`']")).isEqualTo("['v']");
    assertThat(sql("/grafana/v1/variable", "show child paths root")).isEqualTo("['a']");
    assertThat(sql("/grafana/v2/variable", "show devices root.a.d")).isEqualTo("['root.a.d']");
    assertThat(sql("/grafana/v1/variable", "select v from root.a.d limit 2"))
        .isEqualTo("['1.0','3.0']");
  }
}
