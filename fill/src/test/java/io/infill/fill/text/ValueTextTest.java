package io.infill.fill.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueTextTest {
  @Test
  void dropsTheDigitsThatJava17Adds() {
    for (String text : List.of("2.0E23", "1.0E23", "2.82879384806159E17")) {
      assertThat(ValueText.format(Double.parseDouble(text))).isEqualTo(text);
    }
    assertThat(ValueText.format(1.0e-43f)).isEqualTo("1.0E-43");
    assertThat(ValueText.format(21.93f)).isEqualTo("21.93");
    assertThat(ValueText.format(-0.0)).isEqualTo("-0.0");
    assertThat(ValueText.format(Double.NEGATIVE_INFINITY)).isEqualTo("-Infinity");
  }

  @Test
  void noShorterTextReadsBackAsTheSameNumber() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 6_000; i++) {
      double wide =
          i <= 2_097 ? Math.scalb(1.0, i - 1_074) : Double.longBitsToDouble(random.nextLong());
      float narrow = i <= 276 ? Math.scalb(1f, i - 149) : Float.intBitsToFloat(random.nextInt());
      if (Double.isFinite(wide)) {
        assertShortest(ValueText.format(wide), wide, text -> Double.parseDouble(text) == wide);
      }
      if (Float.isFinite(narrow)) {
        assertShortest(ValueText.format(narrow), narrow, text -> Float.parseFloat(text) == narrow);
      }
    }
  }

  private static void assertShortest(String text, double value, Predicate<String> readsBack) {
    assertThat(readsBack.test(text)).as(text).isTrue();
    int digits = new BigDecimal(text).stripTrailingZeros().precision();
    if (digits > 2) {
      for (RoundingMode mode : List.of(RoundingMode.UP, RoundingMode.DOWN)) {
        String shorter = new BigDecimal(value).round(new MathContext(digits - 1, mode)).toString();
        assertThat(readsBack.test(shorter)).as(text).isFalse();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, DOUBLE",
    "-1.5e3, DOUBLE",
    "NaN, DOUBLE",
    "9007199254740992, DOUBLE",
    "9007199254740993, INT64",
    "9223372036854775807, INT64",
    "TRUE, BOOLEAN",
    "1f, TEXT",
    "0x10, TEXT",
    "-, TEXT",
    "., TEXT",
    "1e, TEXT",
    "'', TEXT"
  })
  void infersAType(String text, DataType type) {
    assertThat(ValueText.infer(text)).isEqualTo(type);
  }

  @ParameterizedTest
  @CsvSource({
    "BOOLEAN, true",
    "INT32, -7",
    "FLOAT, -0.1",
    "DOUBLE, NaN",
    "DATE, 0987-01-02",
    "TIMESTAMP, -5"
  })
  void readsWhatItWrites(DataType type, String text) {
    long bits = ValueText.parseBits(type, text, TimePrecision.MILLISECONDS, ZoneOffset.UTC);
    assertThat(ValueText.format(type, bits)).isEqualTo(text);
  }
}
