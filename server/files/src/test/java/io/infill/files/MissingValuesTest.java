package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.files.options.ReadOption;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingValuesTest {
  private static Read column(String cells, String... options) {
    String[] each = cells.split(";", -1);
    return Read.of(
        IntStream.range(0, each.length)
            .mapToObj(i -> "2024-01-" + (13 + i) + "\t" + each[i] + "~")
            .collect(Collectors.joining("", "time\tv~", "")),
        options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
10;-9999;14            | 10 14      | -9999
10;-9999.00;-9.999E3;14 | 10 14     | -9999
1013;-999;1020         | 1013 1020  | -999
0;50000;-9999          | 0 50000    | -9999
-300;800;-7999;-6999   | -300 800   | -6999
1.5;-99999             | 1.5        | -99999
1.5;-999.25            | 1.5        | -999.25
12;999.9;0             | 12 0       | 999.9
12;9.96921e36          | 12         | 9.96921E36
10,5;-9.999;14         | 10.5 14    | -9999
4;unavailable;5        | 4 5        | unavailable
4;MM;5                 | 4 5        | MM
4;---;5                | 4 5        | ---
4;*****;5              | 4 5        | *****
4;I/O Timeout;5        | 4 5        | I/O Timeout
4;Bad Input;5          | 4 5        | Bad Input
4;Sensor error 12;5    | 4 5        | Sensor error 12
true;unknown;false     | true false | unknown
""")
  void aCodeOrAStatusIsNoValueUnlessItIsKept(String cells, String values, String word) {
    Read read = column(cells);
    assertThat(read.values()).isEqualTo("v: " + values);
    assertThat(read.notes()).contains(ReadOption.KEEP.with(word));
    assertThat(column(cells, "--keep=" + word).values()).hasSizeGreaterThan(read.values().length());
    assertThat(column(cells, "--keep=all").points().split("=", -1))
        .hasSize(cells.split(";", -1).length + 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
-950;-999;-1020  | -950 -999 -1020
9998;9999;10000  | 9998 9999 10000
-40;-99;-60      | -40 -99 -60
0;0;230;231;232  | 0 0 230 231 232
-1;-1;5;80       | -1 -1 5 80
ok;error;ok      | 'ok' 'error' 'ok'
Bad;Bad          | 'Bad' 'Bad'
""")
  void whatIsNotFarOutsideIsAValue(String cells, String values) {
    assertThat(column(cells)).returns("v: " + values, Read::values).returns("", Read::notes);
  }

  @Test
  void anotherNumberThatRepeatsFarOutsideIsKeptWithANote() {
    Read read = column("2.5;-200;3;-200.0");
    assertThat(read.values()).isEqualTo("v: 2.5 -200 3 -200");
    assertThat(read.notes()).contains("2 times", "--null=-200");
    assertThat(column("2.5;-200;3").notes()).isEmpty();
  }

  @Test
  void nullMatchesANumberHoweverItIsSpelled() {
    assertThat(column("1;-200;-200.0;-2e2;-200,00;−200;(200);2", "--null=-200.000"))
        .returns("v: 1 2", Read::values)
        .returns("", Read::notes);
    assertThat(column("1.5;1.234", "--null=1234").values()).isEqualTo("v: 1.5 1.234");
    assertThat(column("1,5;1.234", "--null=1234").values()).isEqualTo("v: 1.5");
    assertThat(column("9007199254740993;9007199254740992", "--null=9007199254740992").values())
        .isEqualTo("v: 9007199254740993(INT64)");
  }

  @Test
  void nullAndKeepMayNameAColumn() {
    String text =
        "time,wind,rh~2024-01-13,99,99~2024-01-14,4,-9999~2024-01-15,99,80~2024-01-16,5,85";
    assertThat(Read.of(text).notes()).contains("give --null wind=99.");
    assertThat(Read.of(text, "--null=wind=99").values()).isEqualTo("rh: 99 80 85; wind: 4 5");
    assertThat(Read.of(text, "--null=99").values()).isEqualTo("rh: 80 85; wind: 4 5");
    assertThat(Read.of(text, "--keep=rh=-9999").values()).startsWith("rh: 99 -9999 80");
    assertThat(Read.of(text, "--keep=wind=all").values()).startsWith("rh: 99 80");
    Read cell = column("1;q=0;2", "--null=q=0");
    assertThat(cell.values()).isEqualTo("v: 1 2");
    assertThat(cell.notes()).contains("No column of values is called 'q'");
  }

  @Test
  void nanIsKeptUnlessACampbellLoggerWroteIt() {
    String rows = "TIMESTAMP,v~2024-01-13,\"NAN\"~2024-01-14,1";
    assertThat(Read.of(rows).values()).isEqualTo("v: NaN 1");
    assertThat(Read.of(rows).notes()).contains("--null NAN");
    assertThat(Read.of(rows, "--null=nan").values()).isEqualTo("v: 1");
    assertThat(Read.of("TOA5,Hill~" + rows).values()).isEqualTo("v: 1");
    assertThat(Read.of("TOA5,Hill~" + rows, "--keep=NAN").values()).isEqualTo("v: NaN 1");
  }

  @Test
  void aCodeInManyColumnsGetsOneNoteWithItsCounts() {
    Read read = Read.of("time,a,b~2024-01-13,1,-9999~2024-01-14,-9999,-9999");
    assertThat(read.values()).isEqualTo("a: 1");
    assertThat(read.notes()).hasLineCount(1).contains("3 times", "'a' (1), 'b' (2)");
  }

  @Test
  void anExportNeedsNoGuesses() {
    assertThat(Read.of("Time,v(DOUBLE)~2024-01-13,1~2024-01-14,-9999~2024-01-15,NaN"))
        .returns("v: 1 -9999 NaN", Read::values)
        .returns("", Read::notes);
  }

  @Test
  void theCountsAreThoseOfTheWholeColumn() {
    Random random = new Random(5);
    StringBuilder text = new StringBuilder("time,v~");
    int codes = 0;
    for (int i = 0; i < 900; i++) {
      boolean isCode = random.nextInt(10) == 0;
      codes += isCode ? 1 : 0;
      text.append(i).append(',').append(isCode ? -9999 : random.nextInt(2000) - 1000).append('~');
    }
    Read read = Read.of(text.toString());
    assertThat(read.notes()).contains(codes + " times");
    assertThat(read.points().split("=", -1)).hasSize(901 - codes);
  }
}
