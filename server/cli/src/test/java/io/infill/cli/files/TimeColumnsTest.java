package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A time that is spread over columns, or has its zone in its title, is read whole. */
class TimeColumnsTest {
  private static final String EXPECTED =
      "Time,v(DOUBLE)\n2024-01-13T09:00:00,1.0\n2024-01-13T18:00:00,2.0\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Date,Time,v~2024-01-13 00:00:00,09:00:00,1~2024-01-13 00:00:00,18:00:00,2",
        "Date,Time,v~1/13/2024 12:00:00 AM,9:00 AM,1~1/13/2024 12:00:00 AM,6:00 PM,2",
        "Date,Time,v~2024-01-13,1899-12-30 09:00:00,1~2024-01-13,1899-12-30 18:00:00,2",
        "Date;Time;v~13/01/2024;09.00.00;1~13/01/2024;18.00.00;2",
        "Date,Time,v~20240113,0900,1~20240113,1800,2",
        "Date,Time,v~45304,0.375,1~45304,0.75,2",
        "Date,Hour,v~2024-01-13,9,1~2024-01-13,18,2",
        "Date,Hour,Minute,v~2024-01-13,9,0,1~2024-01-13,18,0,2",
        "Date,v,Hour~2024-01-13,1,09:00~2024-01-13,2,18:00",
        "Date,Time,AM/PM,v~1/13/2024,9:00,AM,1~1/13/2024,6:00,PM,2",
        "Time,Half,v~1/13/2024 9:00,am,1~1/13/2024 18:00,pm,2",
        "Year,Month,Day,Hour,v~2024,1,13,9,1~2024,1,13,18,2",
        "day,month,year,time,v~13,Jan,2024,09:00,1~13,Jan,2024,18:00,2",
        "MESS_DATUM;v~202401130900;1~202401131800;2",
        "Time (UTC+01:00),v~2024-01-13 10:00,1~2024-01-13 19:00,2",
        "\"Date Time, GMT-05:30\",v~2024-01-13 03:30,1~2024-01-13 12:30,2",
        "Date,Time (UTC+1),v~2024-01-13,10:00,1~2024-01-13,19:00,2",
        "Time (UTC+3),v~2024-01-13T09:00Z,1~2024-01-13T18:00Z,2",
        "time|v~2024-01-13 09:00|1~2024-01-13 18:00|2~(2 rows)"
      })
  void readsTheWholeTime(String text) {
    Desk desk = new Desk(folder);
    ok(desk.load(text.replace('~', '\n')));
    assertThat(desk.all()).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time_utc", "Time (UTC)", "TimestampUtc", "Time [GMT]"})
  void aTitleOfUtcOutranksTheZone(String title) {
    Desk desk = new Desk(folder);
    String csv = title + ",v\n2024-01-13 09:00,1\n2024-01-13 18:00,2\n";
    assertThat(ok(desk.load(csv, "--zone=Asia/Tokyo")).err()).contains("as UTC, as their title");
    assertThat(desk.all()).isEqualTo(EXPECTED);
  }

  @Test
  void theUserMayNameEachPart() {
    Desk desk = new Desk(folder);
    String csv = "a,b,c,d,v\n2024,1,13,9,1\n2024,1,13,18,2\n";
    ok(desk.load(csv, "--time-column=a", "--time-column=b", "--time-column=c", "--time-column=d"));
    assertThat(desk.all()).isEqualTo(EXPECTED);
  }

  @Test
  void aRepeatingDateYieldsToAFullTime() {
    Desk desk = new Desk(folder);
    ok(desk.load("date,timestamp,v\n2024-01-13,1705136400,1\n2024-01-13,1705168800,2\n"));
    assertThat(desk.query("select v from root.a.b")).isEqualTo(EXPECTED);
  }

  @Test
  void aTimeOfDayThatCannotBeReadIsNotDropped() {
    Desk desk = new Desk(folder);
    String csv = "Date,Time,v\n2024-01-13,540,1\n2024-01-13,600,2\n";
    desk.assertRefused(desk.load(csv), "share a date", "'Time'", "--time-column");
  }

  @Test
  void aDurationBesideDatesThatDoNotRepeatStaysAValue() {
    Desk desk = new Desk(folder);
    ok(desk.load("Date,Time,min\n2024-01-13,1230,1\n2024-01-14,1145,2\n"));
    assertThat(desk.all()).contains("2024-01-14T00:00:00,1145.0,2.0");
  }

  @Test
  void monthsAndYearsStartOnTheirFirstDay() {
    Desk desk = new Desk(folder);
    ok(desk.load("Year,v\n2020,1\n"));
    ok(desk.load("Year,Month,v\n2021,2,2\n"));
    ok(desk.load("Month,v\n2022-03,3\n"));
    ok(desk.load("Month,v\nApr-23,4\n", "--time-pattern=MMM-yy"));
    assertThat(desk.all().replace("T00:00:00", ""))
        .endsWith("\n2020-01-01,1.0\n2021-02-01,2.0\n2022-03-01,3.0\n2023-04-01,4.0\n");
  }

  @Test
  void tenDigitsAreHoursOnlyIfManySpellOne() {
    Desk desk = new Desk(folder);
    StringBuilder csv = new StringBuilder("MESS_DATUM;v\n2024011300;1\n");
    desk.assertRefused(desk.load(csv.toString()), "yyyyMMddHH", "--time-unit");
    for (int hour = 10; hour < 24; hour++) {
      csv.append("20240113").append(hour).append(";2\n");
    }
    ok(desk.load(csv.toString()));
    assertThat(desk.all()).endsWith("2024-01-13T23:00:00,2.0\n");
  }
}
