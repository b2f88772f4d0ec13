package io.infill.files.cells;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.files.cells.NumberCell.Shape;
import io.infill.files.source.Row;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberCellTest {
  private final NumberCell number = new NumberCell();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          +12         | PLAIN        | . | 12
          -0          | PLAIN        | . | -0.0
          .5          | POINT        | . | 0.5
          0.123       | POINT        | . | 0.123
          1234,567    | COMMA        | , | 1234.567
          1.234       | UNSURE_POINT | , | 1234
          -1,234      | UNSURE_COMMA | , | -1.234
          (1,234)     | UNSURE_COMMA | . | -1234
          1,234,567   | POINT        | . | 1234567
          1,23,456.5  | POINT        | . | 123456.5
          1.234.567   | POINT_GROUPS | , | 1234567
          1'234.5     | POINT        | . | 1234.5
          1 234       | PLAIN        | , | 1234
          1,5E-3      | COMMA        | , | 0.0015
          12.5-       | POINT        | . | -12.5
          -inf        | PLAIN        | . | -Infinity
          """)
  void readsSpellings(String text, Shape shape, char mark, Double value) {
    assertThat(number.scan(Row.cellOf(text))).isEqualTo(shape);
    assertThat(number.settle(mark)).isTrue();
    assertThat((Double) number.toDouble()).isEqualTo(value);
    assertThat((Float) number.toFloat()).isEqualTo((Float) value.floatValue());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-", ".", "e5", "1e", "1e+", "1d", "0x10", "1.2.3", "12,34,5", "1 2", "--1", "(-1)",
        "1,234,5", "5%", "²"
      })
  void refusesWhatOnlyLooksLikeANumber(String text) {
    assertThat(number.scan(Row.cellOf(text))).isEqualTo(Shape.NONE);
  }

  @Test
  void agreesWithTheJdk() {
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      BigInteger digits = new BigInteger(1 + random.nextInt(80), random);
      BigDecimal exact =
          new BigDecimal(random.nextBoolean() ? digits : digits.negate(), random.nextInt(40) - 10);
      String text = random.nextBoolean() ? exact.toString() : exact.toPlainString();
      number.scan(Row.cellOf(text));
      assertThat(number.settle('.')).as(text).isTrue();
      assertThat(number.toDouble()).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(number.toFloat()).as(text).isEqualTo(Float.parseFloat(text));
      boolean isLong = exact.compareTo(BigDecimal.valueOf(exact.longValue())) == 0;
      assertThat(number.fitsLong()).as(text).isEqualTo(isLong);
      assertThat(number.toLong()).as(text).isEqualTo(exact.longValue());
      boolean isChanged = new BigDecimal(Double.parseDouble(text)).compareTo(exact) != 0;
      assertThat(number.exceedsDouble()).as(text).isEqualTo(isChanged && text.matches("-?\\d+"));
    }
  }
}
