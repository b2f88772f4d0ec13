package io.infill.files.cells;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.files.source.Row;
import java.time.Instant;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeCellTest {
  private final TimeCell time = new TimeCell();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-03-05                                   | 2024-03-05T00:00:00Z
          2024/3/5 7:08                                | 2024-03-05T07:08:00Z
          2024-03-05T07:08:09,5+0530                   | 2024-03-05T01:38:09.500Z
          2024-03-05 07:08:09.123456789 -08            | 2024-03-05T15:08:09.123456789Z
          2024-03-05 07:08:09:123                      | 2024-03-05T07:08:09.123Z
          2024-03-05_07-08-09                          | 2024-03-05T07:08:09Z
          2024-03-05t07z                               | 2024-03-05T07:00:00Z
          2024-03-05 24:00                             | 2024-03-06T00:00:00Z
          20240305T070809Z                             | 2024-03-05T07:08:09Z
          20240305-070809                              | 2024-03-05T07:08:09Z
          2024-03-05T07:08+01:00[Europe/Berlin]        | 2024-03-05T06:08:00Z
          2024-03-05 07:08:09 +0100 CET                | 2024-03-05T06:08:09Z
          05.03.2024 07.08.09                          | 2024-03-05T07:08:09Z
          5. März 2024, 7:08 Uhr                       | 2024-03-05T07:08:00Z
          5 mars 2024 07h08                            | 2024-03-05T07:08:00Z
          05-MAR-24 12:08 a.m.                         | 2024-03-05T00:08:00Z
          March 5th, 2024 at 12 PM                     | 2024-03-05T12:00:00Z
          Tue Mar  5 07:08:09 PST 2024                 | 2024-03-05T15:08:09Z
          Tue, 05 Mar 2024 07:08:09 GMT                | 2024-03-05T07:08:09Z
          Tue Mar 05 2024 07:08:09 GMT+0100 (Mitteleuropa) | 2024-03-05T06:08:09Z
          05/Mar/2024:07:08:09 +0000                   | 2024-03-05T07:08:09Z
          2024年3月5日 下午7:08                          | 2024-03-05T19:08:00Z
          ２０２４－０３－０５                             | 2024-03-05T00:00:00Z
          -0044-03-15T00:00+00:53:28                   | -0044-03-14T23:06:32Z
          """)
  void readsSpellings(String text, Instant expected) {
    assertThat(time.scan(Row.cellOf(text))).isTrue();
    long day = time.epochDay(Objects.requireNonNullElse(time.shownOrder(), DateOrder.DMY));
    long second = day * 86_400 + time.clock().secondOfDay() - time.clock().offset();
    assertThat(Instant.ofEpochSecond(second, time.clock().nano())).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03",
        "2024-03-05 25:00",
        "2024-03-05 07:60",
        "2024-03-05 23:59:60",
        "2024-03-05 7",
        "2024-03-05 13:00 PM",
        "2024-03-05 07:08 XYZ",
        "2024-03-05 07:08 +01:00 PST",
        "2024-03-05 07:08+19",
        "2024-03-05 07:08 09:10",
        "2024-03-05 07:",
        "2024-03-05 07:08.5",
        "5 Mar Apr",
        "1.2.3",
        "2024-03-05 and more"
      })
  void refusesWhatItWouldHaveToGuess(String text) {
    assertThat(time.scan(Row.cellOf(text))).isFalse();
  }
}
