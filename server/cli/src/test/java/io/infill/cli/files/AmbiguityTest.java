package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file with two readings is refused, and the flag that the message names settles it. */
class AmbiguityTest {
  private static final String BERLIN = "--zone=Europe/Berlin";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,v~01/02/2024,1                     | --date-order | mdy   | 2024-01-02T00:00:00,1.0
          time,v~01-02-2024,1                     | --date-order | dmy   | 2024-02-01T00:00:00,1.0
          time,v~24/01/02,1~24/01/03,1            | --date-order | ymd   | 2024-01-03T00:00:00,1.0
          time,v~2024-01-02,"1,234"               | --decimal    | point | 2024-01-02T00:00:00,1234.0
          time;v~2024-01-02;1.234                 | --decimal    | comma | 2024-01-02T00:00:00,1234.0
          time,v~0.5,1                            | --time-unit  | s     | 1970-01-01T00:00:00.500Z,1.0
          time,v~1704164645,1~1704164645000,2     | --time-unit  | ms    | 2024-01-02T03:04:05,2.0
          time,v~1.70416E+12,1~1.70416E+12,2      | --time-unit  | ms    | 2024-01-02T01:46:40,2.0
          time,v~45293,1                          | --time-unit  | spreadsheet | 2024-01-02T00:00:00,1.0
          a,v~1,2                                 | --time-column | a    | 1970-01-01T00:00:00.001Z,2.0
          time~2024-01-02                         | --separator  |       |
          time,v~2024/002 03h,1                   | --time-pattern | yyyy/DDD HH'h' | 2024-01-02T03:00:00,1.0
          time,v~13/01/2024,1~01/13/2024,2        | --date-order |       |
          time;v~2024-01-02;1.5~2024-01-03;2,5    | --decimal    |       |
          """)
  void namesTheFlag(String text, String flag, String value, String lastRow) {
    Desk desk = new Desk(folder);
    String csv = text.replace('~', '\n');
    desk.assertRefused(desk.load(csv), flag);
    if (value != null) {
      ok(desk.load(csv, flag, value));
      assertThat(desk.all()).endsWith(lastRow + "\n");
    }
  }

  @Test
  void aLateDateSettlesTheEarlyOnes() {
    Desk desk = new Desk(folder);
    String csv = "time,v\n" + "01/02/2024,1\n".repeat(5000) + "01/13/2024,2\n";
    assertThat(ok(desk.load(csv)).err()).contains("month first", "line 5002");
    assertThat(desk.all()).contains("2024-01-02T00:00:00,1.0");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251,Температура", "windows-1250,Łódź", "windows-1250,Příbram", "windows-1254,Iğdır",
    "windows-1253,Αθήνα", "GBK,温度", "Shift_JIS,センサ", "EUC-KR,온도"
  })
  void anotherCodePageIsNamedByTheUser(String charset, String word) {
    Desk desk = new Desk(folder);
    Path file = desk.file("in.csv", ("time,v\n1," + word).getBytes(Charset.forName(charset)));
    desk.assertRefused(desk.load(file), "--encoding", "line 2");
    ok(desk.load(file, "--encoding", charset));
    assertThat(desk.all()).contains(word);
  }

  @Test
  void aRepeatedHourNeedsARule() {
    String csv =
        "time,v\n2024-10-27 01:30,1\n2024-10-27 02:30,2\n2024-10-27 02:30,3\n2024-10-27 03:30,4\n";
    Desk desk = new Desk(folder);
    desk.assertRefused(
        desk.load(csv, BERLIN, "--skip-bad-rows"), "line 3", "twice", "--clock-change");
    ok(desk.load(csv, BERLIN, "--clock-change", "ordered"));
    assertThat(desk.all())
        .contains("T23:30:00,1.0", "T00:30:00,2.0", "T01:30:00,3.0", "T02:30:00,4.0");

    Desk newestFirst = desk.other("descending");
    ok(
        newestFirst.load(
            "time,v\n2024-10-27 03:30,4\n2024-10-27 02:30,3\n2024-10-27 02:30,2\n2024-10-27 01:30,1\n",
            BERLIN,
            "--clock-change=ordered"));
    assertThat(newestFirst.all()).isEqualTo(desk.all());

    Desk later = desk.other("later");
    ok(later.load(csv, BERLIN, "--clock-change=later"));
    assertThat(later.all()).contains("T01:30:00,3.0").doesNotContain("T00:30");
  }

  @Test
  void aSkippedHourNeedsARule() {
    String csv = "time,v\n2024-03-31 02:30,1\n";
    Desk desk = new Desk(folder);
    desk.assertRefused(desk.load(csv, BERLIN), "does not exist", "--clock-change", "--zone");
    ok(desk.load(csv, BERLIN, "--clock-change=earlier"));
    ok(desk.load(csv, BERLIN, "--clock-change=later"));
    assertThat(desk.all()).contains("T00:30:00,1.0", "T01:30:00,1.0");
  }

  @Test
  void theLikeliestReadingIsTakenAndTold() {
    Desk desk = new Desk(folder);
    assertThat(ok(desk.load("time;v\n01.02.2024;1,234")).err())
        .contains("day first", "decimal comma");
    assertThat(ok(desk.load("time,v\n1000,2")).err()).contains("milliseconds", "--time-unit");
    assertThat(desk.all()).endsWith("1970-01-01T00:00:01,2.0\n2024-02-01T00:00:00,1.234\n");
  }
}
