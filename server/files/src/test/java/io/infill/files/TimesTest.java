package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
Year,DOY,HrMin,v~2024,60,5,1~2024,60,2400,2           | 2024-02-29T00:05=1 2024-03-01=2
year,day,time,v~2024,60,30,1~2024,60,1230,2           | 2024-02-29T00:30=1 2024-02-29T12:30=2
year,jday,hour,v~2024,366,0.5,1~2024,366,23.17,2      | 2024-12-31T00:30=1 2024-12-31T23:10=2
year,doy,hour,v~2024,1,9.25,1~2024,1,9.50,2           | 2024-01-01T09:15=1 2024-01-01T09:30=2
year,doy,hour,min,v~2024.0,1.0,9,5,1                  | 2024-01-01T09:05=1
Year,DOY,MST,v~2024,1,1230,1                          | 2024-01-01T19:30=1
          Date,HH,v~20240113.0,9.0,1~20240113.0,24.0,2          | 2024-01-13T09:00=1 2024-01-14=2
          TIMESTAMP,v~202401130900.0,1                          | 2024-01-13T09:00=1
          time,tz,v~45304.375,EST,1                             | 2024-01-13T14:00=1
          Year,DOY,v~2024,1.5,1~2024,2.0208,2                   | 2024-01-01T12:00=1 2024-01-02T00:30=2
YY MM DD hh v~98 01 13 09 1                           | 1998-01-13T09:00=1
Date,Time,Millitm,v~2024-01-13,09:00:01,71,1          | 2024-01-13T09:00:01.071=1
Date,Time,v~1/13/24,12:30 a,1~1/13/24,1:00 p,2        | 2024-01-13T00:30=1 2024-01-13T13:00=2
time,v~1/13/24 9:00\u202fPM,1~1/14/24 9:00\u202fPM,2 | 2024-01-13T21:00=1 2024-01-14T21:00=2
          dd/MM/yyyy,v~01/02/2024,1                             | 2024-02-01=1
time,tz,v~2024-11-03 01:30,CDT,1~2024-11-03 01:30,CST,2 | 2024-11-03T06:30=1 2024-11-03T07:30=2
time,zone,v~2024-01-13 09:00,GMT,1~2024-07-13 09:00,BST,2 | 2024-01-13T09:00=1 2024-07-13T08:00=2
time,utc_offset,v~2024-01-13 09:00,5.5,1~2024-01-13 09:00,-03:00,2 | 2024-01-13T03:30=1 2024-01-13T12:00=2
time,where,v~2024-07-13 09:00,Europe/Paris,1          | 2024-07-13T07:00=1
time,v~2024-07-13 09:00:00 EDT-0400,1                 | 2024-07-13T13:00=1
time,v~2024-07-13 09:00:00 +0800 CST,1                | 2024-07-13T01:00=1
time,v~2024-07-13 09:00:00 AMT+04:00,1                | 2024-07-13T05:00=1
time,v~2024-07-13 09:00:00 GMT+2,1                    | 2024-07-13T07:00=1
time,v~2024-11-03 01:30 CDT,1~2024-11-03 01:30 CST,2  | 2024-11-03T06:30=1 2024-11-03T07:30=2
date,utc_time,v~20240113,2355,1~20240114,0000,2       | 2024-01-13T23:55=1 2024-01-14=2
TIME,DATE,v~235959,130124,1~5,140124,2                | 2024-01-13T23:59:59=1 2024-01-14T00:00:05=2
""")
  void readsTheWholeTime(String text, String points) {
    assertThat(Read.of(text).points()).isEqualTo("v: " + points);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
Day,00:00-12:00,12:00-24:00~2024-01-13,1,2            | 2024-01-13=1 2024-01-13T12:00=2
Date,08:00,16:00,00:00,Total~2024-01-13,1,,3,4        | 2024-01-13T08:00=1 2024-01-14=3
Date,6 AM,2 PM,10 PM,5 AM~2024-01-13,1,2,3,4          | 2024-01-13T06:00=1 2024-01-13T14:00=2 2024-01-13T22:00=3 2024-01-14T05:00=4
Date,0-8,8-16,16-24~20240113,1,2,3                    | 2024-01-13=1 2024-01-13T08:00=2 2024-01-13T16:00=3
Year,Month,Day,0000,0600,1200,1800~2024,1,13,1,,,4    | 2024-01-13=1 2024-01-13T18:00=4
""")
  void readsAColumnForEachInterval(String text, String points) {
    assertThat(Read.of(text).points()).isEqualTo("value: " + points);
  }

  @Test
  void numberedIntervalsCoverTheDay() {
    String titles =
        IntStream.rangeClosed(1, 48).mapToObj(i -> "," + i).collect(Collectors.joining());
    String text =
        "meter,date,peak"
            + titles
            + "~a,2024-01-13,9"
            + titles
            + "~b,2024-01-13,8"
            + ",".repeat(48)
            + "7";
    assertThat(Read.of(text).points())
        .startsWith("a.peak: 2024-01-13=9; a.value: 2024-01-13=1 2024-01-13T00:30=2")
        .endsWith("b.value: 2024-01-13T23:30=7");
    assertThat(Read.of(text, "--interval-columns=none").points()).contains("a.48: 2024-01-13=48");
    assertThat(Read.of("date,0-10,10-20~2024-01-13,1,2").values()).isEqualTo("0-10: 1; 10-20: 2");
  }

  @Test
  void anIntervalFollowsTheLocalClock() {
    assertThat(Read.of("Date,01:00,02:00,03:00~2024-03-31,1,,3", "--zone=Europe/Berlin").points())
        .isEqualTo("value: 2024-03-31=1 2024-03-31T01:00=3");
  }

  @Test
  void aZoneWithSeveralMeaningsNeedsAPlace() {
    String text = "time,tz,v~2024-01-13 09:00,CST,1";
    assertThat(Read.refusal(text)).contains("'CST' on line 2", "--zone America/Chicago");
    assertThat(Read.of(text, "--zone=America/Chicago").points()).isEqualTo("v: 2024-01-13T15:00=1");
    assertThat(Read.of(text, "--zone=Asia/Shanghai").points()).isEqualTo("v: 2024-01-13T01:00=1");
    assertThat(Read.of(text, "--zone-column=none").values()).isEqualTo("tz: 'CST'; v: 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
PST | UTC             | 17:00
PST | Asia/Shanghai   | 17:00
PST | Asia/Manila     | 01:00
AST | Asia/Riyadh     | 06:00
AST | America/Halifax | 13:00
IST | Asia/Kolkata    | 03:30
IST | Asia/Jerusalem  | 07:00
CST | America/Havana  | 14:00
CST | +08:00          | 01:00
""")
  void thePlaceSettlesAZonesName(String word, String zone, String utc) {
    for (String layout :
        List.of("time,v~2024-01-13 09:00 %s,1", "time,tz,v~2024-01-13 09:00,%s,1")) {
      Read read = Read.of(layout.replace("%s", word), "--zone=" + zone);
      assertThat(read.points()).isEqualTo("v: 2024-01-13T" + utc + "=1");
      assertThat(read.notes()).contains("Read the zone '" + word + "'");
    }
  }

  @Test
  void aZoneAfterTheTimeIsNeverGuessed() {
    assertThat(Read.refusal("time,v~2024-01-13 09:00 CST,1~2024-01-13 10:00 CST,2"))
        .contains("--zone America/Chicago or");
    assertThat(Read.refusal("time,v~2024-01-13 09:00 XYZ,1~2024-01-13 10:00 XYZ,2"))
        .contains("no row can be read");
    assertThat(Read.refusal("time,v~2024-01-13 09:00 CET+0500,1")).contains("no row can be read");
    assertThat(Read.of("Date,PST,v~2024-01-13,09:00,1", "--zone=Asia/Manila").points())
        .isEqualTo("v: 2024-01-13T01:00=1");
  }

  @Test
  void aDateAndAClockMayLackSeparators() {
    assertThat(Read.of("20240113 955 1.5~20240113 1000 2.5").points())
        .isEqualTo("value: 2024-01-13T09:55=1.5 2024-01-13T10:00=2.5");
    assertThat(Read.of("20240113 1210 1.5~20240114 1105 2.5").values())
        .startsWith("value1: 1210 1105");
    String text = "Date,Time,v~240113,091500,1";
    assertThat(Read.refusal(text)).contains("--date-order");
    assertThat(Read.of(text, "--date-order=ymd").points()).isEqualTo("v: 2024-01-13T09:15=1");
    assertThat(Read.of(text, "--date-order=dmy").points()).isEqualTo("v: 2013-01-24T09:15=1");
    assertThat(
            Read.of(
                    text,
                    "--time-column=Date",
                    "--time-column=Time",
                    "--time-pattern=yyMMdd HHmmss")
                .points())
        .isEqualTo("v: 2024-01-13T09:15=1");
  }

  @Test
  void whatOnlyLooksLikeAZoneIsAValue() {
    assertThat(Read.of("time,zone,v~2024-01-13 09:00,2,1").values()).isEqualTo("v: 1; zone: 2");
    assertThat(Read.of("time,tz,v~2024-01-13T09:00Z,EST,1").points())
        .endsWith("v: 2024-01-13T09:00=1")
        .startsWith("tz");
  }

  @Test
  void impossibleTimesAreBadRows() {
    assertThat(Read.refusal("Year,DOY,hhmm,v~2023,365,0,1~2023,366,0,1")).contains("1 bad row");
    assertThat(Read.refusal("Date,Hour,v~" + "1~2~3~30~5~".replaceAll("(\\d+)", "2024-01-13,$1,1")))
        .contains("1 bad row");
    assertThat(Read.refusal("TIMESTAMP,v~2.02401E+11,1~2.02401E+11,2")).contains("rounded");
    assertThat(Read.refusal("time,tz,v~2024-01-13 09:00,EST,1~2024-01-13 10:00,XYZ,1"))
        .contains("1 bad row");
  }

  @Test
  void theUserMayNameAYearADayAndHhmm() {
    assertThat(
            Read.of(
                    "a,b,c,v~2024,60,130,1",
                    "--time-column=a",
                    "--time-column=b",
                    "--time-column=c")
                .points())
        .isEqualTo("v: 2024-02-29T01:30=1");
  }
}
