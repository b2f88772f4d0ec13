package io.infill.engine;

import static io.infill.engine.Refusal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SettingsTest {
  @Test
  void valuesAreReadAsPeopleWriteThem() {
    Settings settings =
        Settings.defaults()
            .with("memory", "64 MiB")
            .with("durability", "SYNC")
            .with("compaction", "off")
            .with("precision", "us")
            .with("query_timeout", "1h30m")
            .with("default_fill_interval", "-1");

    assertThat(settings.memory()).isEqualTo(64L << 20);
    assertThat(settings.durability()).isEqualTo(Durability.SYNC);
    assertThat(settings.compaction()).isFalse();
    assertThat(settings.precision()).contains(TimePrecision.MICROSECONDS);
    assertThat(settings.queryTimeout()).contains(Duration.ofMinutes(90));
    assertThat(settings.defaultFillInterval()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "durabilty, sync, did you mean 'durability'",
    "durability, fast, 'process, sync'",
    "memory, 12, at least",
    "memory, 99999999999t, a size",
    "page_points, 1, from 2 to 65536",
    "query_timeout, 5, a duration",
    "query_timeout, 999999999999999999w, a duration"
  })
  void aBadSettingSaysWhatIsExpected(String key, String value, String words) {
    assertRefused(Kind.INVALID, words, () -> Settings.defaults().with(key, value));
  }

  @ParameterizedTest
  @EnumSource(TimePrecision.class)
  void everyTickIsAnInstant(TimePrecision precision) {
    for (long time : new long[] {Long.MIN_VALUE, -1001, -1, 0, 1, Long.MAX_VALUE}) {
      assertThat(precision.ticks(precision.instant(time))).isEqualTo(time);
    }
    assertRefused(Kind.INVALID, "does not fit", () -> precision.ticks(Instant.MAX));
  }
}
