package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
time a b~2024-01-13 09:00 1.5 2~2024-01-13 10:00 10.5 3                  | a: 1.5 10.5; b: 2 3
Date Time a~2024-01-13 09:00 1,5~2024-01-13 10:00 10,5                   | a: 1.5 10.5
time,qc,a,qc,b~1,x,1,y,2                                                 | a: 1; b: 2; qc: 'x'; qc_2: 'y'
time,v,v_2,v~1,1,2,3                                                     | v: 1; v_2: 2; v_3: 3
Time,Left,,Right~,T,F,T~2024-01-13,1,2,3                                 | Left F: 2; Left T: 1; Right T: 3
,Left,,Right,~Time,T,F,T,F~,°C,l,°C,l~2024-01-13,1,2,3,4                 | Left F: 2; Left T: 1; Right F: 4; Right T: 3
Time,T,T~Height,2,10~2024-01-13,1,2                                      | T 10: 2; T 2: 1
,Left,Right~Time,T,F~2024-01-13,1,2                                      | F: 2; T: 1
date,v,cd~20d,14n,10s~2024-01-13,1,A~date,v,cd~20d,14n,10s~2024-01-14,2,P | cd: 'A' 'P'; v: 1 2
date,a~2024-01-13,1~~date,b,a~2024-01-14,2,3                             | a: 1 3; b: 2
time,v~2024-01-13,1~~v: a length, in m~Latitude,48.5~1 = estimated       | v: 1
time;v~2024-01-13;1~Legend;~v;a length~"by us                            | v: 1
v,time~1,2024-01-13~Source: a logger                                     | v: 1
time,v,serial no~2024-01-13,1,x7~2024-01-14,2~2024-01-15,3               | serial no: 'x7'; v: 1 2 3
""")
  void findsTheTable(String text, String values) {
    assertThat(Read.of(text).values()).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,v~2024-01-13,1~2024-01-1",
        "time,v~2024-01-13,1~soon,2",
        "time,v~2024-01-13,1~a remark~2024-01-14,2",
        "tag,time,v~a,2024-01-13,1~a",
        "time,a,b~2024-01-13,1,2~2024-01-14,1~2024-01-15,1",
        "time a b~2024-01-13 1.5 2~2024-01-14 10.5 2~2024-01-15 3"
      })
  void aBadRowIsNoLegend(String text) {
    assertThat(Read.refusal(text)).contains("bad row");
  }

  @Test
  void theLastLineCanBeNamed() {
    String text = "time,v~2024-01-13,1~2024-01-14,2~~The end";
    assertThat(Read.of(text).notes()).contains("1 line of remarks", "--last-line 5");
    assertThat(Read.refusal(text, "--last-line=5")).contains("1 bad row");
    assertThat(Read.of(text, "--last-line=2").values()).isEqualTo("v: 1");
  }

  @Test
  void alignedColumnsMayHaveEmptyCellsAndSpacesInTheirTitles() {
    String text =
        """
        Timestamp          Air Temp   Wind
        ----------------   --------   ----
        2024-01-13 00:00        1.5    3.0
        2024-01-13 00:10               3.5
        2024-01-13 00:20      -12.5
        """;
    assertThat(Read.of(text).points())
        .isEqualTo(
            "Air Temp: 2024-01-13=1.5 2024-01-13T00:20=-12.5; Wind: 2024-01-13=3 2024-01-13T00:10=3.5");
  }

  @Test
  void seriesSideBySideKeepTheirOwnTimes() {
    assertThat(Read.of("Time,a,Time,b~2024-01-13,1,2024-01-14,2~2024-01-15,3,,").points())
        .isEqualTo("a: 2024-01-13=1 2024-01-15=3; b: 2024-01-14=2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
[{"t":1,"a":1},null,{"t":2,"a":2,"b":{"c":[3]}}]                         | a: 1 2; b.c.0: 3
{"n":[1,2],"x":{"rows":[{"time":1,"a":1}]}}                              | a: 1
[[1704164645000,1],[1704164745000,2]]                                    | value: 1 2
[["time","a"],[1,1],[2,2]]                                               | a: 1 2
{"all":[{"values":[[1,1],[2,2]],"columns":["time","a"]}]}                | a: 1 2
{~"hourly":{"time":[1,2],"a":[1,null],"b":[3,4]}~}                       | a: 1; b: 3 4
{"t":1,"a":{"b":1}}~{"t":2,"a":{"b":2}}                                  | a.b: 1 2
""")
  void findsTheTableInJson(String text, String values) {
    assertThat(Read.of(text).values()).isEqualTo(values);
  }

  @Test
  void jsonWithSeveralTablesNeedsAName() {
    String text =
        "{\"a\":[{\"t\":1,\"v\":1},{\"t\":2,\"v\":2}],\"b c\":[{\"t\":1,\"v\":3},{\"t\":2,\"v\":4}]}";
    assertThat(Read.refusal(text)).contains("--array a or --array 'b c'");
    assertThat(Read.of(text, "--array=b c").values()).isEqualTo("v: 3 4");
    assertThat(Read.refusal(text, "--array=z")).contains("'a', 'b c'");
    assertThat(Read.refusal(text.substring(0, 40))).contains("cut short");
    assertThat(Read.refusal("[".repeat(5000))).contains("1,000 levels");
  }
}
