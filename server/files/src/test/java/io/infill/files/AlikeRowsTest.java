package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.files.source.AlikeRows;
import io.infill.files.source.CsvRows;
import io.infill.files.source.Stamp;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that are read in bulk give what they give cell by cell. */
class AlikeRowsTest {
  private static final List<String> TIMES =
      List.of(
          "yyyy-MM-dd HH:mm:ss",
          "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
          "dd.MM.yyyy HH:mm",
          "\"yyyy-MM-dd HH:mm:ss.SSSSSS\"",
          "yyyy-MM-dd;HH:mm:ss",
          "MM/dd/yyyy hh:mm:ss a",
          "1",
          "1000");
  private static final List<String> ODD =
      List.of(
          "",
          "-9999",
          "-0",
          "7",
          "0.001",
          "1.234",
          "n/a",
          "1e3",
          "0.30000000000000004",
          " 5.5",
          "5.",
          "+2",
          "-200",
          "NaN");

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
  void aFileReadsAsItDoesWithItsTimeLast(int seed) {
    Random random = new Random(seed);
    String pattern = TIMES.get(seed % TIMES.size());
    char mark = random.nextBoolean() ? '.' : ',';
    String end = random.nextBoolean() ? "\n" : "\r\n";
    String titles = pattern.contains(";") ? "date;time" : "time";
    StringBuilder leading = new StringBuilder(titles + ";a;b" + end);
    StringBuilder trailing = new StringBuilder("a;b;" + titles + end);
    // The rows pass midnight and the autumn's clock change.
    Instant time = Instant.parse("2024-10-26T21:00:00Z");
    for (int row = 0; row < 2500; row++) {
      time =
          time.plusMillis(pattern.endsWith(":mm") ? 60_000 : 1000 + random.nextInt(20_000))
              .plusNanos(row == 2000 ? 1000 : 0);
      String stamp =
          pattern.startsWith("1")
              ? Long.toString(time.toEpochMilli() / Long.parseLong(pattern))
              : DateTimeFormatter.ofPattern(pattern, Locale.US)
                  .format(time.atZone(ZoneId.of("Europe/Berlin")));
      String cells = (cell(random, 2) + ";" + cell(random, seed % 4)).replace('.', mark);
      leading.append(stamp + ";" + cells + end);
      trailing.append(cells + ";" + stamp + end);
    }
    String[] options = {
      "--zone=Europe/Berlin",
      "--clock-change=ordered",
      seed % 3 == 0 ? "--null=-200" : "--keep=none"
    };
    Read bulk = Read.of(leading.toString(), options);
    assertThat(bulk).isEqualTo(Read.of(trailing.toString(), options));
    assertThat(bulk.points().split("=", -1)).hasSizeGreaterThan(4800);
  }

  private static String cell(Random random, int decimals) {
    return random.nextInt(60) == 0
        ? ODD.get(random.nextInt(ODD.size()))
        : BigDecimal.valueOf(random.nextInt(300) - 50, decimals).toPlainString();
  }

  @Test
  void rowsThatAreAlikeComeInBulk() throws IOException {
    String text =
        "09:00:00,1~09:00:01,2.5~10:00:00,~23:59:59,-3~24:00:00,4~"
            .replaceAll("(\\d\\d:\\d\\d:)", "2024-01-13 $1")
            .replace('~', '\n');
    AlikeRows alike = new AlikeRows(1, 2);
    alike.allow(1, AlikeRows.WHOLE | AlikeRows.DECIMAL, '.');
    try (CsvRows rows = new CsvRows(new StringReader(text), ',')) {
      rows.next();
      assertThat(
              rows.readAlike(
                  alike, new Stamp(true, 9 * 3_600_000_000_000L, 0, Long.MAX_VALUE, 0), 100))
          .isTrue();
      assertThat(alike)
          .returns(3, AlikeRows::size)
          .returns(2.5, all -> all.value(1, 0))
          .returns(AlikeRows.EMPTY, all -> all.form(1, 1))
          .returns(86_399_000_000_000L, all -> all.time(2));
      rows.next();
      assertThat(rows.row().line()).isEqualTo(5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"09:00:60,1.5", "09:0x:00,1.5", "09:00:09,1.5,2", "09:00:09"})
  void aBadRowAmongThemIsFound(String row) {
    assertThat(
            Read.refusal(
                "time,v~"
                    + "2024-01-13 09:00:00,1.5~".repeat(50)
                    + "2024-01-13 "
                    + row
                    + "~2024-01-13 10:00:00,1.5"))
        .contains("1 bad row", "other 51 rows");
  }
}
