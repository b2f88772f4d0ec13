package io.infill.cli.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.InfillCommand;
import io.infill.cli.Run;
import io.infill.cli.console.Console;
import io.infill.engine.Database;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlCommandTest {
  private static final String WRITE = "insert into root.a.d(time, s) values (0, 1.0), (10, 3.0);";
  private static final String FILL =
      "select s from root.a.d where time in (0, 5, 20) fill(linear);";

  @TempDir Path folder;

  private Path data() {
    return folder.resolve("db");
  }

  private Object[] arguments(Object... more) {
    List<Object> all = new ArrayList<>(List.of("sql", "--data", data(), "--zone=+01:00"));
    all.addAll(Arrays.asList(more));
    return all.toArray();
  }

  private Run sql(Object... more) {
    return Run.infill(arguments(more));
  }

  private Run json(String statements) {
    return sql("--format", "json", "--time-format", "epoch", "--keep-going", "-e", statements);
  }

  private int on(Console console, Object... more) {
    return InfillCommand.run(console, Run.words(arguments(more)));
  }

  @Test
  void jsonHasOneLineForEachStatement() {
    Run run = json(WRITE + "selec 1;" + FILL);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out().lines())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("{\"ok\":true}"),
            line -> assertThat(line).startsWith("{\"error\":\"Syntax error at line 1, column 58"),
            line ->
                assertThat(line)
                    .isEqualTo(
                        "{\"columns\":[\"Time\",\"root.a.d.s\"],\"rows\":[[0,1.0],[5,2.0],[20,null]]}"));
  }

  @Test
  void jsonSpellsEveryKindOfValue() {
    Run run =
        json(
            """
            create timeseries root.a.d.f with datatype=FLOAT;
            insert into root.a.d(time, f, b, t) values (1, 21.93, true, 'null "温\\\033\u009b'),
              (2, NaN, false, ''), (3, -Infinity, null, '007');
            select f, b, t from root.a.d
            """);
    assertThat(run.out())
        .endsWith(
            "[[1,21.93,true,\"null \\\"温\\\\\\u001b\\u009b\"],[2,\"NaN\",false,\"\"],"
                + "[3,\"-Infinity\",null,\"007\"]]}\n");
  }

  @Test
  void tableMarksFilledCellsWithoutColor() {
    assertThat(sql("-e", WRITE, "-e", FILL).out())
        .isEqualTo(
            """
            OK
            Time                          │ root.a.d.s
            ──────────────────────────────┼────────────
            1970-01-01T01:00:00.000+01:00 │        1.0
            1970-01-01T01:00:00.005+01:00 │        2.0*
            1970-01-01T01:00:00.020+01:00 │       null
            3 rows, 1 filled cell (*)
            """);
  }

  @Test
  void tableAlignsWideCharactersAndSpellsOutControls() {
    sql("-e", "insert into root.a.d(time, t, n) values (1, '温度計', 1), (2, '\033[2J\n', 2)");
    assertThat(sql("--time-format", "epoch", "-e", "select t as t, n as n from root.a.d").out())
        .contains("   1 │ 温度計    │ 1.0\n", "   2 │ \\x1b[2J\\n │ 2.0\n");
  }

  @Test
  void colorNeedsATerminalAndYieldsToNoColor() {
    sql("-e", WRITE);
    assertThat(onTerminal(Map.of(), "-e", FILL)).contains("\033[33m2.0\033[0m");
    assertThat(onTerminal(Map.of("NO_COLOR", "1"), "-e", FILL))
        .contains("2.0*")
        .doesNotContain("\033");
  }

  @Test
  void csvKeepsTextAsText() {
    sql(
        "-e",
        "insert into root.a.d(time, t, n) values (1, '=1+1', -1), (2, 'a,\"b\"', null), (3, '', 3)");
    sql("-e", "insert into root.a.d(time, t) values (4, '\033[2J')");
    String query = "select t as t, n as n from root.a.d";
    assertThat(sql("--format", "csv", "--time-format", "epoch", "-e", query).out())
        .isEqualTo("Time,t,n\n1,'=1+1,-1.0\n2,\"a,\"\"b\"\"\",\n3,\"\",3.0\n4,\033[2J,\n");
    assertThat(onTerminal(Map.of(), "--format", "csv", "-e", query)).doesNotContain("\033");
  }

  private String onTerminal(Map<String, String> environment, Object... more) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Set<Console.Stream> terminal = Set.of(Console.Stream.OUT);
    on(new Console(InputStream.nullInputStream(), out, out, environment, terminal, 80), more);
    return out.toString(UTF_8);
  }

  @Test
  void anErrorShowsItsPlaceAndStopsTheScript() throws IOException {
    Path script = folder.resolve("a.sql");
    Files.writeString(script, "flush;\n\nflush; select s\n  form root.a.d;\n" + WRITE);
    Run run = sql("-f", script);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEqualTo("OK\nOK\n");
    assertThat(run.err())
        .contains("line 4", "    form root.a.d\n", "^\n", "statement at line 3 of " + script)
        .doesNotContain("Exception");
  }

  @Test
  void eachAnswerIsOutBeforeMoreInputIsRead() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> seen = new ArrayList<>();
    InputStream in =
        new InputStream() {
          private final byte[] bytes = "flush;flush;".getBytes(UTF_8);
          private int at;

          @Override
          public int read() {
            seen.add(out.toString(UTF_8));
            return at < bytes.length ? bytes[at++] : -1;
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            int next = read();
            into[offset] = (byte) next;
            return next < 0 ? -1 : 1;
          }
        };
    on(new Console(in, out, OutputStream.nullOutputStream(), Map.of()));
    assertThat(seen.get("flush;".length())).isEqualTo("OK\n");
  }

  @Test
  void scriptsMayHaveAByteOrderMarkButNoOtherEncoding() {
    String script = "insert into root.a.d(time, t) values (1, 'größe'); select t from root.a.d";
    for (byte[] bytes :
        List.of(("\ufeff" + script).getBytes(UTF_8), ("\ufeff" + script).getBytes(UTF_16LE))) {
      assertThat(Run.infillWith(bytes, Map.of(), arguments()).out()).contains("größe");
    }
    Run latin = Run.infillWith(script.getBytes(ISO_8859_1), Map.of(), arguments());
    assertThat(latin.status()).isEqualTo(1);
    assertThat(latin.err()).contains("not UTF-8");
  }

  @Test
  void aClosedPipeEndsQuietlyButAFullDiskDoesNot() {
    sql("-e", WRITE);
    assertThat(withFailingOutput("Broken pipe")).isEqualTo(new Run(141, "", ""));
    assertThat(withFailingOutput("No space left on device"))
        .isEqualTo(
            new Run(1, "", "error: Cannot write to standard output: No space left on device\n"));
  }

  private Run withFailingOutput(String message) {
    OutputStream out =
        new OutputStream() {
          @Override
          public void write(int oneByte) throws IOException {
            throw new IOException(message);
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        on(
            new Console(InputStream.nullInputStream(), out, err, Map.of()),
            "--keep-going",
            "-e",
            FILL + FILL);
    return new Run(status, "", err.toString(UTF_8));
  }

  @Test
  void aNewDatabaseIsAnnouncedOnce() {
    assertThat(sql("-e", "flush").err()).contains("Created a new, empty database in " + data());
    assertThat(sql("-e", "flush").err()).isEmpty();
    assertThat(Run.infill("sql", "--data", folder, "-e", "flush").err()).contains("Created");
  }

  @Test
  void aMistypedSeriesIsNoPlainEmptyAnswer() {
    assertThat(sql("-e", WRITE + "select z from root.a.d").out()).contains("no series matches");
  }

  @Test
  void readOnlyReadsBesideAWriterAndChangesNothing() {
    assertThat(sql("--read-only", "-e", FILL).err()).contains("There is no database in");
    assertThat(data()).doesNotExist();
    try (Database writer = Database.open(data())) {
      writer.write("root.a.d.s", 0, 7.5);
      assertThat(sql("-e", FILL).status()).isEqualTo(1);
      assertThat(sql("--read-only", "-e", FILL).out()).contains("7.5");
      assertThat(sql("--read-only", "-e", WRITE).err()).contains("read-only");
    }
  }

  @Test
  void badArgumentsAreNamedAndMakeNoDatabase() {
    assertThat(sql("--set", "durabilty=sync").err()).contains("did you mean 'durability'");
    assertThat(sql("-f", folder.resolve("none.sql")).err()).contains("none.sql does not exist");
    assertThat(sql("--fromat", "json").status()).isEqualTo(2);
    assertThat(sql("--port", "1").err()).contains("one or the other");
    assertThat(Run.infill("sql", "--data", data(), "--zone", "Mars").err()).contains("time zone");
    assertThat(Run.infill("sql").err()).contains("--data DIR");
    assertThat(Run.infill("sqk").err()).contains("sql");
    assertThat(data()).doesNotExist();
  }

  @Test
  void plotsOfStoredRowsObeyDeclaredSteps() {
    sql(
        "-e",
        "insert into root.p.d(time, v) values (0, 1), (10, 2), (20, 3), (30, 4), (90, 5);"
            + "create table t (v double field) with (step=2ms);"
            + "insert into t values (0, 1), (10, 2), (20, 3)");
    int learned = greyAreas("select v from root.p.d");
    sql("-e", "alter timeseries root.p.d.v add attributes step='none'");

    assertThat(greyAreas("select v from root.p.d")).isEqualTo(learned - 1);
    assertThat(greyAreas("select v from root.p.* align by device")).isEqualTo(learned - 1);
    assertThat(greyAreas("select time, v from t")).isEqualTo(learned);
    assertThat(greyAreas("select time, v from t where time >= 0 and time <= 20 every 10ms"))
        .isEqualTo(learned - 1);
  }

  private int greyAreas(String query) {
    return sql("--format", "svg", "-e", query).out().split("#e4e6ea", -1).length;
  }

  @Test
  void plotDrawsQueriesAndRunsNothingElse() {
    assertThat(sql("-e", "plot " + WRITE).err()).contains("PLOT draws a query");
    assertThat(json("count timeseries root.**").out()).contains("[[0]]");
    assertThat(sql("-e", WRITE + "PLOT " + FILL).out()).contains("1 measured, 1 filled, 1 empty");
    assertThat(sql("-e", "plot select count(s) from root.a.d").err()).contains("nothing to plot");
    assertThat(sql("--format", "svg", "-e", "flush;" + FILL + FILL).out())
        .startsWith("<svg")
        .containsOnlyOnce("</svg>")
        .contains("root.a.d.s (query 2)");
  }

  @Test
  void everyExampleInTheHelpRuns() {
    for (String topic : Help.topics()) {
      String examples = Help.topic(topic).replaceAll("(?m)^(?! {2}[a-z]| {4}[a-z]).*$", "").strip();
      Run run = sql("-e", examples);
      assertThat(run.status()).as(topic + ": " + run.err()).isZero();
      assertThat(run.out()).as(topic).isNotEmpty().doesNotContainPattern("(?m)^0 rows");
    }
    assertThat(sql("-e", "help fill").out()).contains("MAXGAP");
    assertThat(sql("-e", "help nothing").err()).contains("the topics are write, select, fill");
  }
}
