package io.infill.files.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CsvRowsTest {
  private record Written(long line, String raw, boolean isMalformed) {}

  @Test
  void keepsLinesAndRawTextAcrossBuffersAndMalformedRows() throws IOException {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder();
    List<Written> written = new ArrayList<>();
    for (long line = 1; line < 20_000; line++) {
      String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
      String cell = "x".repeat(random.nextInt(500) == 0 ? 100_000 : random.nextInt(20));
      int kind = random.nextInt(20);
      String raw =
          line + "," + (kind == 0 ? "\"a\"b" : kind == 1 ? "\"a" + end + cell + "\"" : cell);
      written.add(new Written(line, raw, kind == 0));
      text.append(raw).append(end);
      line += kind == 1 ? 1 : 0;
    }
    try (GridRows rows = new CsvRows(new StringReader(text.toString()), ',')) {
      for (Written expected : written) {
        assertThat(rows.next()).isTrue();
        Row row = rows.row();
        String raw = random.nextInt(10) == 0 ? rows.raw() : expected.raw();
        assertThat(new Written(row.line(), raw, row.flaw() != null)).isEqualTo(expected);
        assertThat(row.cell(0).text()).isEqualTo(Long.toString(expected.line()));
      }
      assertThat(rows.next()).isFalse();
    }
  }
}
