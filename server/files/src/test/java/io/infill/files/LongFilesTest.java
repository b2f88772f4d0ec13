package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files with one row for each reading of many series. */
class LongFilesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
TagName,DateTime,Value~A,1,1~A,2,2~B,3,3                        | A.Value: 1 2; B.Value: 3
entity_id,state,time~a.t,1,1~a.door,on,2~a.t,unknown,3          | a.door.state: 'on'; a.t.state: 1
time,station,parameter,v~1,A,x,1~2,A,y,2~3,B,x,3~4,A,x,4        | A.x.v: 1 4; A.y.v: 2; B.x.v: 3
time,station,parameter,v~1,A,x,1~2,A,y,2~3,A,x,3                | A.x.v: 1 3; A.y.v: 2
time,station_id,v~1,7,1~2,8,2~3,7,3                             | 7.v: 1 3; 8.v: 2
time,room,v~1,a,1~2,b,2~3,a,3~4,b,4                             | a.v: 1 3; b.v: 2 4
time,v,Pumpe~1,1,a~1,2,b~2,3,a~2,4,b                            | a.v: 1 3; b.v: 2 4
time,v,Pumpe~1,1,a~3,2,a~2,3,b~4,4,b                            | a.v: 1 2; b.v: 3 4
time,v,x,y~1,1,a,c~1,2,a,d~1,3,b,c~1,4,b,d                      | a.c.v: 1; a.d.v: 2; b.c.v: 3; b.d.v: 4
time,Device,metric,v~1,a,x,1~1,a,y,2                            | a.x.v: 1; a.y.v: 2
tag,time,value~a,1,-9999~a,2,5~b,1,-9999~b,2,-9000              | a.value: 5; b.value: -9999 -9000
""")
  void columnsThatNameTheSeriesSplitTheFile(String text, String values) {
    Read read = Read.of(text);
    assertThat(read.values()).isEqualTo(values);
    assertThat(read.notes()).contains("--device-column").doesNotContain("share a time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
time,value,mode~1,1,on~2,2,off~3,3,on~4,4,off                   | mode: 'on' 'off' 'on' 'off'; value: 1 2 3 4
time,quality,value~1,A,1~2,B,2~3,A,3~4,A,4                      | quality: 'A' 'B' 'A' 'A'; value: 1 2 3 4
time,sensor,v~1,512,1~2,513,2~3,512,3~4,513,4                   | sensor: 512 513 512 513; v: 1 2 3 4
time,Tag,Wert~1,Mo,1~2,Mo,2~3,Di,3~4,Di,4                       | Tag: 'Mo' 'Mo' 'Di' 'Di'; Wert: 1 2 3 4
time,station,v~1,A,1~2,A,2                                      | station: 'A' 'A'; v: 1 2
time,station(TEXT),v(DOUBLE)~1,A,1~2,B,2~3,A,3                  | station: 'A' 'B' 'A'; v: 1 2 3
""")
  void otherColumnsStayValues(String text, String values) {
    assertThat(Read.of(text).values()).isEqualTo(values);
  }

  @Test
  void aSecondSensorAfterThousandsOfRowsSplitsTheFile() {
    String first =
        IntStream.range(0, 20_000).mapToObj(i -> "a," + i + ",1~").collect(Collectors.joining());
    assertThat(Read.of("TagName,time,v~" + first + "b,20000,2").values()).endsWith("1 1; b.v: 2");
  }

  @Test
  void theUserMayNameSeveralColumnsOrNone() {
    String text = "time,tag,k,v~1,a,5,1~2,b,6,2~3,a,5,3";
    assertThat(Read.of(text, "--device-column=k", "--device-column=tag").values())
        .isEqualTo("5.a.v: 1 3; 6.b.v: 2");
    assertThat(Read.of(text, "--device-column=none").values())
        .isEqualTo("k: 5 6 5; tag: 'a' 'b' 'a'; v: 1 2 3");
  }

  @Test
  void whatMayMergeSourcesIsTold() {
    assertThat(Read.of("time,Well's name,v~1,a,1~2,a,2~3,b,3~4,b,4").notes())
        .contains("--device-column 'Well'\\''s name'");
    String depths =
        IntStream.range(0, 40_000)
            .mapToObj(i -> i % 20_000 + "," + i / 20_000 + ".5,1~")
            .collect(Collectors.joining());
    assertThat(Read.of("time,depth,v~" + depths).notes()).contains("share a time, about 50%");
    assertThat(Read.of("time,a,b~1,1,~1,,2").notes()).doesNotContain("share a time");
  }

  @Test
  void emptyNamesDoNotMergeSources() {
    assertThat(Read.refusal("time,a,b,v~1,x,,1~2,,x,2", "--device-column=a", "--device-column=b"))
        .contains("would share root.d.x");
  }

  @Test
  void eachOfInfluxsTablesHasItsOwnTagsAndTypes() {
    String text =
        """
        #group,false,false,true,false,false,true,true,true
        #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string
        #default,_result,,,,,,,north
        ,result,table,_start,_time,_value,_field,_measurement,hall
        ,,0,2020-01-01T00:00:00Z,2024-01-13T00:00:00Z,1.5,load,crane,
        ,,1,2020-01-01T00:00:00Z,2024-01-13T00:00:00Z,2.5,load,crane,south

        #group,false,false,false,false,true,true,true
        #datatype,string,long,dateTime:RFC3339,long,string,string,string
        #default,_result,,,,,,
        ,result,table,_time,_value,_field,_measurement,gate
        ,,2,2024-01-14T00:00:00Z,7,count,door,g1
        """;
    assertThat(Read.of(text).points())
        .isEqualTo(
            "crane.north.load: 2024-01-13=1.5; crane.south.load: 2024-01-13=2.5; door.g1.count: 2024-01-14=7(INT64)");
    assertThat(Read.of(text.replaceAll("#.*\n", "")).values())
        .isEqualTo("crane.load: 1.5; crane.south.load: 2.5; door.g1.count: 7");
    assertThat(Read.of(text, "--device-column=hall", "--device-column=_field").points())
        .isEqualTo(Read.of(text).points());
    assertThat(
            Read.of("result,table,_time,_value,_field~_result,0,2024-01-13T00:00:00Z,1,f").values())
        .isEqualTo("f: 1");
    assertThat(Read.refusal(text + "\n,error,reference\n,out of memory,7"))
        .contains("query failed", "out of memory");
  }
}
