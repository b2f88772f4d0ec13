package io.infill.files;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small files with invented readings, each laid out as one logger or service writes them. */
class LoggersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
"""
hoboware     | Temp, °C (LGR S/N: 1, SEN S/N: 1): 2021-06-14T15:00=21.5 2021-06-14T16:00=22.25
dwd          | TT: 2021-01-05=-4.5 2021-01-05T00:20=-4.25
wincc        | Kessel.VarValue: 2023-03-21T10:05=12.5 2023-03-21T10:10=12.75
factorytalk  | 1.Value: 2020-11-22T00:01:01.865=4.25 2020-11-22T00:02:01.980=5.75
ibutton      | Value: 2023-07-20T19:01=7.5 2023-07-20T19:06=8 2023-07-21T19:06=8.5
sma          | SN: 22 kW: 2016-05-01T10:00=0.25 2016-05-01T10:05=0.3
knmi         | 260.T: 2019-01-14T23:00=60 2019-01-15=55
easylog      | Humidity(%rh): 2022-03-01T10:00=71 2022-03-01T10:30=72.5 2022-03-01T11:00=73
green-button | USAGE (kWh): 2023-07-04=0.29 2023-07-04T01:00=0.34
ameriflux    | TA: 2023-05-14=11.5
cr10x        | value3: 2019-07-20=3.5 2019-07-20T00:15=3.75
nasa-power   | SUN: 2020-02-29=2.5
nsrdb        | GHI: 2019-01-01T00:30=0 2019-01-01T01:30=5
usgs         | 01000002.23_00065: 2021-01-07T06:00=1.5 2021-01-07T06:15=1.25
weatherlink  | Speed: 2022-01-13T00:30=3 2022-01-13T13:00=0
toa5         | T: 2023-01-17T05:00=3
solinst      | LEVEL: 2021-05-01T10:00=9.5 2021-05-01T10:15=9.75
""")
  void readsAsSavedHereAndOnWindows(String name, String series) throws IOException {
    String text = Files.readString(Path.of("src/test/resources/loggers", name + ".txt"));
    String points = Read.of(text).points();
    assertThat(points.split("; ", -1)).contains(series);
    assertThat(Read.of(("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE)).points())
        .isEqualTo(points);
  }
}
