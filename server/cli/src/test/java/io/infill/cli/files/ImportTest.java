package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportTest {
  private Desk desk;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  private static String rows(int count, String cells) {
    return IntStream.range(0, count)
        .mapToObj(i -> i + "," + cells + "\n")
        .collect(Collectors.joining());
  }

  @Test
  void aLateCellSettlesTheTypeAndLosesNoRow() {
    String early = rows(3000, "1,1,1,1,true,1,1");
    Run run =
        ok(
            desk.load(
                "time,a,b,c,d,e,f,g\n"
                    + early
                    + "3000,1.5,off,9007199254740993,007,FALSE,n/a,192.168.100.200\n"));
    assertThat(desk.query("select * from root.a.b where time >= 2999"))
        .isEqualTo(
            """
            Time,a(DOUBLE),b(TEXT),c(INT64),d(TEXT),e(BOOLEAN),f(DOUBLE),g(TEXT)
            1970-01-01T00:00:02.999Z,1.0,"1",1,"1",true,1.0,"1"
            1970-01-01T00:00:03,1.5,"off",9007199254740993,"007",false,,"192.168.100.200"
            """);
    assertThat(run.err()).contains("'off' on line 3002", "'n/a' on line 3002");
  }

  @Test
  void anExistingSeriesKeepsItsTypeAndName() {
    desk.sql(
        "create timeseries root.a.b.n with datatype=INT32; create timeseries root.a.b.s with datatype=TEXT");
    desk.assertRefused(
        desk.load("time,N,s\n1,2,x\n2,2.5,x\n3,3000000000,x\n"),
        "line 3: '2.5'",
        "line 4",
        "INT32");
    ok(desk.load("time,N,s\n1,12.0,1.50\n"));
    assertThat(desk.all())
        .isEqualTo("Time,n(INT32),s(TEXT)\n1970-01-01T00:00:00.001Z,12,\"1.50\"\n");
  }

  @Test
  void optionsNameTypesAndMissingValues() {
    ok(
        desk.load(
            "time,a,b\n1,045,-9999\n2,off,3\n", "--type=a=FLOAT", "--null=off", "--null=-9999"));
    assertThat(desk.all()).contains("a(FLOAT),b(DOUBLE)\n", ",45.0,\n", ",,3.0\n");
  }

  @Test
  void aBadRowStoresNothingEvenAfterManyBatches() {
    desk.assertRefused(
        desk.load("time,v\n" + rows(200_000, "1") + "soon,2\n"),
        "line 200002: 'soon'",
        "nothing was stored");
  }

  @Test
  void skippedRowsAreKeptAsTheyWere() {
    String csv =
        """
        time,v,note
        never,1,a
        2024-01-01,2,"two
        lines"
        2024-02-30,3,"also
        two"
        2024-01-02,4,"open
        2024-01-03,5,b
        2024-01-04,6,"c"
        2024-01-05,7
        2024-01-06,8,d,e
        ,9,f
        12,10,g
        """;
    Run run = ok(desk.load(csv, "--skip-bad-rows"));
    assertThat(run.out()).contains("Imported 3 rows", "7 bad rows", "in.rejects.csv");
    assertThat(run.err())
        .contains(
            "line 2:",
            "line 5:",
            "line 7: a quote",
            "line 10:",
            "line 11:",
            "line 12:",
            "line 13:");
    assertThat(desk.query("select v from root.a.b"))
        .contains("v(DOUBLE)", "01T00:00:00,2.0", "03T00:00:00,5.0", "04T00:00:00,6.0");
    assertThat(desk.folder().resolve("in.rejects.csv"))
        .content()
        .startsWith("time,v,note\n# line 2: ")
        .contains("\nnever,1,a\n", "\n2024-02-30,3,\"also\ntwo\"\n", "\n2024-01-02,4,\"open\n#");
    assertThat(ok(desk.load(csv, "--skip-bad-rows")).out()).contains("in.rejects2.csv");
  }

  @Test
  void theSummaryNamesWhatTheRejectsAloneWouldNotShow() {
    String csv = "t\tv\n13/01/2024\t1,5\n01/02/2024 x\t1.234\n";
    assertThat(ok(desk.load(csv, "--skip-bad-rows")).out())
        .contains("import that with --date-order dmy --decimal comma");
    desk.other("dotted")
        .assertRefused(desk.other("dotted").load("t\tv\n13.01.2024\t1.234\n"), "--decimal");
  }

  @Test
  void aRefusedImportDoesNotFixThePrecision() {
    assertThat(desk.load("time,v\n2024-01-13,1\nsoon,2\n").status()).isEqualTo(1);
    ok(desk.load("time,v\n2024-01-13 10:00:00.000001,1\n2024-01-13 10:00:00.000002,2\n"));
    assertThat(desk.load("time,v\nsoon,2\n").status()).isEqualTo(1);
    assertThat(desk.all()).contains("00.000001Z,1.0", "00.000002Z,2.0");
  }

  @Test
  void oneSymbolBesideEveryNumberIsLeftOut() {
    String csv = "time,a,b,c,d\n1,45%,\"$1,200.50\",5%,1 €\n2,0.5 %,-$3,0.5,$1\n";
    assertThat(ok(desk.load(csv)).err()).contains("without its %", "without its $");
    assertThat(desk.all()).contains(",45.0,1200.5,\"5%\",\"1 €\"\n", ",0.5,-3.0,\"0.5\",\"$1\"\n");
  }

  @Test
  void readsQuotesAsIotdbEscapesThem() {
    ok(desk.load("Time,root.a.b.s\n1,\"a, \\\"b\\\"\"\n2,\"\\\"\"\n3,\"C:\\\"\n4,\"d\"\n"));
    assertThat(desk.all())
        .contains("1Z,\"a, \"\"b\"\"\"\n", "2Z,\"\"\"\"\n", "3Z,\"C:\\\"\n", "4Z,\"d\"\n");
  }

  @Test
  void rowsOfManySourcesInOneSeriesGetAWarning() {
    String csv = "time,depth,v\n1,0.5,1\n1,1.5,2\n2,0.5,3\n2,1.5,4\n";
    assertThat(ok(desk.load(csv)).err()).contains("share a time", "--device-column");
    assertThat(ok(desk.other("named").load(csv, "--device-column=depth")).err())
        .doesNotContain("share a time");
  }

  @Test
  void aFailedWriteSaysWhatWasStored() {
    desk.sql("create database root.a; set ttl to root.a 1000000000");
    long now = System.currentTimeMillis();
    String recent =
        IntStream.range(0, 140_000).mapToObj(i -> (now + i) + ",1\n").collect(Collectors.joining());
    Run run = desk.load("time,v\n" + recent + "1000000000000,1\n");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("The 131,072 rows up to line 131073 were stored");
    assertThat(desk.query("select count(v) from root.a.b")).endsWith("\n131072\n");
  }

  @Test
  void theSummaryCountsGapsAndOverwrites() {
    ok(desk.load("time,v\n2024-01-01 00:01,0\n2023-01-01,0"));
    String times = "00 01 02 03 10 11 11 12 30 31".replaceAll("(\\d+) ?", "2024-01-01 00:$1,1\n");
    assertThat(ok(desk.load("time,v\n" + times)).out())
        .contains(
            "Imported 10 rows (10 values)",
            "series      1: root.a.b.v DOUBLE",
            "range       2024-01-01T00:00:00.000Z to 2024-01-01T00:31:00.000Z",
            "gaps        2 longer than 1m30s; the longest 18m",
            "overwrites  2");
  }

  @Test
  void eachSeriesHasGapsByItsOwnStepInWhateverOrderItsRowsCome() {
    List<String> rows = new ArrayList<>();
    for (int minute = 0; minute < 6000; minute++) {
      String often = minute == 3001 ? "" : "1";
      String hourly = minute % 60 == 0 && minute != 1200 ? "2" : "";
      rows.add(Instant.ofEpochSecond(1_704_067_200L + 60L * minute) + "," + often + "," + hourly);
    }
    Collections.shuffle(rows, new Random(1));
    assertThat(ok(desk.load("time,select,*\n" + String.join("\n", rows))).out())
        .contains("gaps        2 longer than 1.5 steps of their series; the longest 2h");
  }

  @Test
  void iotdbExportsNeedNoDevice() {
    ok(
        desk.run(
            "import", desk.csv("Time,root.s.d1.a(INT32),root.s.`d 2`.b\n1,null,x\n2,5,null\n")));
    ok(desk.run("import", desk.csv("Time,Device,a\n3,root.s.d1,6\n3,root.s.d3,7\n")));
    assertThat(desk.all())
        .isEqualTo(
            """
            Time,"root.s.`d 2`.b(TEXT)",root.s.d1.a(INT32),root.s.d3.a(DOUBLE)
            1970-01-01T00:00:00.001Z,"x",,
            1970-01-01T00:00:00.002Z,,5,
            1970-01-01T00:00:00.003Z,,6,7.0
            """);
  }

  @Test
  void rowsOfDifferentDevicesDoNotOverwriteEachOther() {
    ok(desk.load("time,sensor,v\n1,north,1\n1,south.2,2\n", "--device-column=sensor"));
    assertThat(desk.all()).contains("north.v(DOUBLE)", "`south.2`.v(DOUBLE)");
  }

  @Test
  void aFileWithoutAHeaderLosesNoRow() {
    assertThat(ok(desk.load("Report\n2024-01-01,1\n2024-01-02,2\n")).err()).contains("no header");
    assertThat(desk.all())
        .isEqualTo("Time,value(DOUBLE)\n2024-01-01T00:00:00,1.0\n2024-01-02T00:00:00,2.0\n");
  }

  @Test
  void fineTimesAreKeptOrRefusedButNeverMerged() {
    String csv = "time,v\n2024-01-01T00:00:00.000001,1\n2024-01-01T00:00:00.000002,2\n";
    Desk coarse = desk.other("coarse");
    coarse.assertRefused(coarse.load(csv, "--set=precision=ms"), "line 3", "precision=us");
    ok(desk.load(csv));
    assertThat(desk.all()).contains(".000001Z,1.0", ".000002Z,2.0");
  }

  @Test
  void refusesWhatIsNoTable() {
    desk.assertRefused(desk.load(""), "empty");
    desk.assertRefused(desk.load("PK\3\4"), "workbook");
    desk.assertRefused(desk.load("[{\"time\":1}]"), "no column of values");
    desk.assertRefused(desk.load("time,v\nyesterday,high\n2024-01-01,low"), "line 2: 'yesterday'");
    desk.assertRefused(desk.load("time,v(INT32),v(FLOAT)\n1,2,3"), "both called 'v'");
    desk.assertRefused(desk.load("time,v,\n2024-01-01,2,5"), "line 2");
    desk.assertRefused(
        desk.load("{\"time\":1,\"v\":2}\n{\"time\":2,\"v\":[]}\n{"), "line 2", "line 3");
    desk.assertRefused(desk.run("import", desk.csv("time,v\n1,2")), "--device");
    desk.assertRefused(desk.load(desk.folder().resolve("none.csv")), "does not exist");
  }

  @Test
  void aDryRunShowsTheFirstRowsAndStoresNothing() {
    Run run = ok(desk.load("Site 4\ntime;v\n2024-01-13;1,5\n2024-01-14;-9999\n", "--dry-run"));
    assertThat(run.out())
        .contains(
            "separated by ';'",
            "titles  line 2",
            "root.a.b.v",
            "2024-01-13T00:00:00.000Z  1.5",
            "2 rows can be read");
    assertThat(run.err()).contains("--keep=-9999");
    assertThat(desk.database()).doesNotExist();
    assertThat(ok(Run.infill("import", "--dry-run", desk.csv("time,v\n1,2\n"))).err())
        .contains("--device");
  }

  @Test
  void aDryRunFailsWhereTheImportWould() {
    desk.sql("create timeseries root.a.b.v with datatype=INT32");
    desk.assertRefused(desk.load("time,v\n1,2\n2,2.5\n", "--dry-run"), "line 3", "INT32");
    ok(desk.load("time,v\n1,2\n2,2.5\n", "--dry-run", "--skip-bad-rows"));
    assertThat(desk.folder().resolve("in.rejects.csv")).doesNotExist();
  }

  @Test
  void fillBridgesCodesAndNan() {
    Path file =
        desk.csv(
            "time,v\n2024-01-01 00:00,10\n2024-01-01 00:01,-9999\n2024-01-01 00:02,NaN\n2024-01-01 00:03,16\n");
    assertThat(ok(Run.infill("fill", file, "--every=1m", "--zone=UTC")).out())
        .contains("00:01:00.000Z,12.0\n", "00:02:00.000Z,14.0\n");
  }

  @Test
  void aWrongValueOfAnOptionIsMisuse() {
    Run run = desk.load("time,v\n1,2\n", "--date-order=backwards");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--date-order", "dmy");
  }
}
