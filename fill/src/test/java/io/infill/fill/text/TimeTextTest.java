package io.infill.fill.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
  @Test
  void readsWhatItWritesOverTheWholeRange() {
    SplittableRandom random = new SplittableRandom(1);
    for (TimePrecision precision : TimePrecision.values()) {
      for (String name : List.of("UTC", "+08:00", "Europe/Amsterdam", "America/St_Johns")) {
        ZoneId zone = TimeText.zone(name);
        for (int i = 0; i < 500; i++) {
          long time =
              i == 0 ? Long.MIN_VALUE : i == 1 ? Long.MAX_VALUE : random.nextLong() >> (i % 64);
          String text = TimeText.format(time, precision, zone);
          assertThat(OffsetDateTime.parse(text).toInstant()).isEqualTo(precision.instant(time));
          assertThat(TimeText.parse(text, precision, ZoneOffset.UTC)).as(text).isEqualTo(time);
        }
      }
    }
  }

  @Test
  void writesEveryDigitOfThePrecision() {
    assertThat(TimeText.format(1_000, TimePrecision.MICROSECONDS, ZoneOffset.ofHours(8)))
        .isEqualTo("1970-01-01T08:00:00.001000+08:00");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        "1.5",
        "2024-01",
        "2024-01/02",
        "2024-01-02T",
        "2024-01-02T03:04+25:00",
        "2024-13-01",
        "2024-01-02T03:04:05 x"
      })
  void refusesWhatIsNoTime(String text) {
    assertThatThrownBy(() -> TimeText.parse(text, TimePrecision.MILLISECONDS, ZoneOffset.UTC))
        .isInstanceOf(InfillException.class)
        .hasMessageContaining("is not a time");
  }
}
