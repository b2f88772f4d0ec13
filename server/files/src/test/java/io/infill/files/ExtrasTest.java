package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines and marks that stand around a table's readings, and are none. */
class ExtrasTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
[Unit]~Serial =77~[Probe A]~Span =5.0 bar~[Data]~2~2024/01/13 09:00:00   1.5   7~2024/01/13 09:10:00   2.5   8~END | value1: 1.5 2.5; value2: 7 8 | Found no header
[Unit]~Day;13.01.2024;x~[Log 1]~Zeit;a;b~13.01.2024 09:00;1,5;7~13.01.2024 09:10;2,5;8 | a: 1.5 2.5; b: 7 8 | line 4 as the header
time,v~[Data]~2024-01-13,1                                                | v: 1 | line 2
Report,2024-02-01 08:00,by us~Probe,Taken,Depth~p,2024-01-13 09:00,4      | Depth: 4; Probe: 'p' | line 2 as the header
time,event,v~,limit,30~,owner,~2024-01-13,log,1                           | event: 'log'; v: 1 | line 2 to 3
year  mon   rain   wind~  mm  m/s~2024    1   10.5    2.0                 | rain: 10.5; wind: 2 | units
date  a  b~2024-01-13  1  2~2024-01-14  3  4  moved to the roof           | a: 1 3; b: 2 4 | 'moved to the roof' after the last column on line 3
kind,time,v~R,2024-01-13,1~R,2024-01-14,2~Z,4                             | kind: 'R' 'R'; v: 1 2 | from line 4
time,v~2024-01-13,1~TRAILER,17                                            | v: 1 | from line 3
kind,time,v~R,2024-01-13,1~EOF,3,                                         | kind: 'R'; v: 1 | from line 3
time,v~2024-01-13,1.5*~2024-01-14,2~2024-01-15,-3†                        | v: 1.5 2 -3 | footnote
time,Lat,Lon~2024-01-13,12.5 S,E100.25                                    | Lat: -12.5; Lon: 100.25 | below zero
time,x~2024-01-13,1.25000W~2024-01-14,1.50000E                            | x: -1.25 1.5 | below zero
time,v~2024-01-13,4~2024-01-14,HI~2024-01-15,Low                          | v: 4 | --keep HI
time,v,ids~2024-01-13,2500,"310,311,309"                                  | ids: '310,311,309'; v: 2500 | is TEXT
time,v,n~2024-01-13,2500,"310,011,309"                                    | n: 3.10011309E8; v: 2500 | as a number
time,v,n~2024-01-13,"2,500.5","310,311,309"                               | n: 3.10311309E8; v: 2500.5 | as a number
date a b c d~2024-01-13 20 99.0 3.5 999~2024-01-14 99 99.0 99.0 180       | a: 20 99; c: 3.5; d: 180 | --keep 99
""")
  void whatIsNoReadingIsSetAsideWithANote(String text, String values, String note) {
    Read read = Read.of(text);
    assertThat(read.values()).isEqualTo(values);
    assertThat(read.notes()).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
time,power,v~2024-01-13,2.5W,1                                            | power: '2.5W'; v: 1
time,text~2024-01-13,fine~time,v~2024-01-14,1                             | text: 'fine'; v: 1
tag,time,value~fan,2024-01-13,low~fan,2024-01-14,high~t,2024-01-13,4      | fan.value: 'low' 'high'; t.value: 4
date rh p~2024-01-13 70.0 999.0~2024-01-14 99.0 1003.5~2024-01-15 99.0 998.0 | p: 999 1003.5 998; rh: 70 99 99
date charge v~2024-01-13 99.0 1~2024-01-14 99.0 2                         | charge: 99 99; v: 1 2
""")
  void whatOnlyLooksLikeAnExtraIsKept(String text, String values) {
    assertThat(Read.of(text).values()).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,kind,v~,log,30~2024-01-13,log,1",
        "time,v~2024-01-13,1~2024-01-14,2,note",
        "date  a  b~2024-01-13  1  2~2024-01-14  3  4~2024-01-15  3  4  5",
        "kind,n,time,v~R,1,2024-01-13,1~R,2"
      })
  void aRowThatLostOrGainedACellIsBad(String text) {
    assertThat(Read.refusal(text)).contains("1 bad row");
  }

  @ParameterizedTest
  @ValueSource(strings = {"// saved 2024-07-26~%s", "```json~[%s]~```"})
  void jsonBelowACommentOrAFenceIsNotTakenForText(String around) {
    assertThat(Read.refusal(around.replace("%s", "{\"time\":\"2024-01-13\",\"v\":1}")))
        .contains("JSON allows no comment");
  }

  @Test
  void aReadingWithoutNumbersAsks() {
    assertThat(Read.refusal("2024-01-13 09:00 XYZ,1.5~2024-01-13 10:00 XYZ,2.5"))
        .contains("no number", "--separator");
    String units = "time,v~2024-01-13,21.5 °C~2024-01-14,22 °C";
    assertThat(Read.refusal(units)).contains("no number", "--type v=TEXT");
    assertThat(Read.of(units, "--type=v=TEXT").values()).isEqualTo("v: '21.5 °C' '22 °C'");
    assertThat(Read.of("time,door~2024-01-13,open~2024-01-14,2 of them shut").values())
        .startsWith("door: 'open'");
  }

  @Test
  void aReadingThatPutsAllRowsAtOneInstantAsks() {
    String text = "day,at,v~2024-01-13,5,1~2024-01-13,7,2";
    assertThat(Read.refusal(text)).contains("one instant", "--time-column day");
    assertThat(Read.of(text, "--time-column=day").values()).isEqualTo("at: 7; v: 2");
    assertThat(Read.of("tag,time,value~a,2024-01-13,1~b,2024-01-13,2").values())
        .isEqualTo("a.value: 1; b.value: 2");
  }
}
