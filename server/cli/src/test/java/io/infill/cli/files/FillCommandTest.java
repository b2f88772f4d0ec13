package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FillCommandTest {
  // Out of order, and starting off the minute.
  private static final String CSV =
      "time,v\n2024-01-01 00:03,30\n2024-01-01 00:00:30,5\n2024-01-01 00:07,70\n";

  @TempDir Path folder;

  private Run fill(String csv, String options) {
    List<Object> words = new ArrayList<>(List.of("fill", new Desk(folder).csv(csv)));
    words.addAll(List.of(options.split(" ", -1)));
    if (!options.contains("--zone")) {
      words.add("--zone=UTC");
    }
    return Run.infill(words.toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "--method=linear, 10 20 30 40 50 60 70",
    "--max-gap=3m, 10 20 30 - - - 70",
    "--method=previous, 5 5 30 30 30 30 70",
    "--method=previous --max-gap=1m, 5 - 30 30 - - 70",
    "--method=next, 30 30 30 70 70 70 70",
    "--method=nearest, 5 30 30 30 30 70 70",
    "--value=0, 0 0 30 0 0 0 70",
    "--from=2024-01-01T00:05:30 --to=2024-01-01T00:08, 55 65 -"
  })
  void fillsEveryMinute(String options, String expected) {
    String values =
        ok(fill(CSV, "--every=1m " + options))
            .out()
            .lines()
            .skip(1)
            .map(line -> line.endsWith(",") ? "-" : line.replaceAll(".*,|\\.0$", ""))
            .collect(Collectors.joining(" "));
    assertThat(values).isEqualTo(expected);
  }

  private static final String FAULTY =
      """
    time,Temp,flow rate,quality
    2024-01-01 00:00,10,1,0
    2024-01-01 00:01,900,2,0
    2024-01-01 00:02,12,-7,0
    2024-01-01 00:03,0,0,1
    2024-01-01 00:04,14,5,0
    """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "temp > 100                    | 10 11 12 0 14   | 1 2 -7 0 5 | 1 bad value of 'Temp': 900.0 at 2024-01-01T00:01",
        "temp > 100 or `flow rate` < 0 | 10 11 12 0 14   | 1 2 1 0 5  | 1 bad value of 'flow rate': -7.0",
        "temp, flow rate: quality = 1  | 10 900 12 13 14 | 1 2 -7 -1 5 | 1 bad value of 'Temp': 0.0",
        "time = 2024-01-01T00:01:00    | 10 11 12 0 14   | 1 -3 -7 0 5 | 1 bad value of 'quality'",
        "spike(Temp, 500) or temp = 0  | 10 11 12 13 14  | 1 2 -7 0 5 | 2 bad values of 'Temp'",
        "temp > 1000                   | 10 900 12 0 14  | 1 2 -7 0 5 | none was set aside"
      })
  void badValuesAreFilledOverAndNamed(String condition, String temp, String flow, String note) {
    Run run =
        ok(
            Run.infill(
                "fill",
                new Desk(folder).csv(FAULTY),
                "--every=1m",
                "--zone=UTC",
                "--bad",
                condition));
    assertThat(column(run, 1)).isEqualTo(temp);
    assertThat(column(run, 2)).isEqualTo(flow);
    assertThat(run.err()).contains(note);
  }

  private static String column(Run run, int index) {
    return run.out()
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1)[index].replaceAll("\\.0$", ""))
        .map(cell -> cell.isEmpty() ? "-" : cell)
        .collect(Collectors.joining(" "));
  }

  @Test
  void aMistakeInABadConditionNamesTheColumns() {
    Run run = fill(FAULTY, "--every=1m --bad=tmp>3");
    assertThat(run.status()).isOne();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("--bad 'tmp>3'", "'flow rate'");
  }

  @ParameterizedTest
  @CsvSource({"unavailable, --off=unavailable", "-1.0, --off=v=-1"})
  void aCellThatMeansOffEndsTheFill(String cell, String option) {
    String csv = "time,v\n2024-01-01 00:04,4\n2024-01-01 00:02," + cell + "\n2024-01-01 00:00,1\n";
    assertThat(column(ok(fill(csv, "--every=1m --method=previous " + option)), 1))
        .isEqualTo("1 1 - - 4");
  }

  @Test
  void aTimeMayBeNowOrADurationFromIt() {
    Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    List<String> lines =
        ok(fill(CSV, "--every=1h --method=previous --from=now-2h --to=NOW()"))
            .out()
            .lines()
            .toList();
    assertThat(lines).hasSize(4);
    assertThat(Instant.parse(lines.get(3).replace(",70.0", ""))).isBetween(before, Instant.now());
    assertThat(fill(CSV, "--every=1h --from=now+1d --to=now").err())
        .contains("--from lies after --to");
    assertThat(fill(CSV, "--every=1h --to=now-soon").err()).contains("'soon'", "1h30m");
  }

  @Test
  void writesAFileWithTheColumnsInTheirOrder() {
    Path out = folder.resolve("out.csv");
    Run run =
        ok(
            fill(
                "z;time;a b\n1,5;0;on\n2,5;2000;off\n",
                "--every=1s --time-format=epoch --mark-filled -o " + out));
    assertThat(out)
        .hasContent(
            """
            Time(ms),z,z_filled,"a b","a b_filled"
            0,1.5,false,"on",false
            1000,2.0,true,,false
            2000,2.5,false,"off",false
            """);
    assertThat(run.err()).contains("'a b' is TEXT", "Wrote 3 rows");
  }

  @Test
  void eachColumnHasItsOwnMethodAndAggregate() {
    String csv =
        """
        time,rain,wind,meter,mode,Temp
        2024-01-01 00:30,0,350,100,a,1
        2024-01-01 01:00,5,10,110,b,
        2024-01-01 02:00,2,20,4,,4
        2024-01-01 03:00,0,40,10,,
        2024-01-01 06:00,1,330,40,c,8
        """;
    String each =
        "--aggregate=rain=sum --aggregate=meter=increase --method=rain=constant --value=0 --method=wind=circular --method=mode=previous ";
    assertThat(
            ok(fill(csv, each + "--every=2h --aggregate=mean --aggregate=temp=max"))
                .out()
                .replaceAll("2024-01-01T|:00.000Z", ""))
        .isEqualToNormalizingNewlines(
            """
            Time,rain,wind,meter,mode,Temp
            00:00,5.0,0.0,14.0,,1.0
            02:00,2.0,30.0,16.0,"b",4.0
            04:00,0.0,0.0,20.0,"b",6.0
            06:00,1.0,330.0,,"c",8.0
            """);
    assertThat(fill(csv, "--every=2h --aggregate=mode=sum").err())
        .contains("'mode' is TEXT", "no sum");
    assertThat(fill(csv, "--every=2h --method=wind=round").status()).isEqualTo(2);
  }

  @Test
  void estimatesWithABandThatPlotsShade() {
    String csv = BacktestCommandTest.weather();
    String options =
        "--every=1h --from=2024-01-10 --to=2024-01-11 --method=previous --method=sun=estimate --band";
    List<String> lines = ok(fill(csv, options)).out().lines().toList();
    assertThat(lines.get(0)).isEqualTo("Time,sun,sun_low,sun_high,\"wind dir\",mode");
    assertThat(lines.get(1)).contains(",,,");
    double[] noon =
        Arrays.stream(lines.get(13).split(",", -1), 1, 4)
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(noon[0]).isBetween(95.0, 105.0).isStrictlyBetween(noon[1], noon[2]);
    assertThat(ok(fill(csv, options + " --format=plot")).out())
        .contains("▒ 90% band")
        .doesNotContain("fill_low");
    assertThat(ok(fill(csv, options + " --format=svg")).out())
        .containsOnlyOnce("<polygon")
        .doesNotContain("fill_low");
  }

  @Test
  void daysFollowTheZonesCalendar() {
    Run run =
        fill("time,v\n2024-03-29 12:00,1\n2024-04-01 12:00,1\n", "--every=1d --zone=Europe/Berlin");
    assertThat(ok(run).out())
        .contains("03-31T00:00:00.000+01:00", "04-01T00:00:00.000+02:00")
        .hasLineCount(4);
  }

  @ParameterizedTest
  @CsvSource({
    "--every=0s, longer than zero",
    "--every=often, 'often'",
    "--every=1m --method=constant, --value",
    "--every=1m --method=w=next, 'names the column ''w'', but those with values are ''v'''",
    "--every=1m --method=next --method=previous, name a column",
    "--every=1m --aggregate=v=min --aggregate=v=max, both min and max",
    "--every=1m --method=previous --band, --band goes with",
    "--every=1m --period=8h, --method estimate",
    "--every=1m --method=circular --turn=0, positive",
    "--every=1ms --to=2100-01-01, max_windows",
    "--every=1m --from=2025-01-01 --to=2024-01-01, after"
  })
  void refusesSenselessOptions(String options, String message) {
    Run run = fill(CSV, options);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains(message);
  }

  @Test
  void neverOverwritesItsInput() {
    Path input = folder.resolve("in.csv");
    assertThat(fill(CSV, "--every=1m -o " + input).err()).contains("overwrite");
    assertThat(input).hasContent(CSV);
  }
}
