package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TsFileWriterTest {
  private final MemoryFile file = new MemoryFile();

  @Test
  void refusesTimesThatDoNotAscend() {
    for (long[] times :
        new long[][] {{1, 1}, {2, 1}, {1, 2, 2}, {Long.MAX_VALUE, Long.MIN_VALUE}}) {
      List<Series> series = List.of(new Series(0, ValueType.INT64, times));
      assertThatIllegalArgumentException().isThrownBy(() -> MemoryFile.of(series, 2, 4, false));
    }
  }

  @Test
  void refusesCallsOutOfOrderAndTextsOverTheLimit() throws IOException {
    TsFileWriter writer = new TsFileWriter(file, 16, 4, false);
    Series series = new Series(3, ValueType.TEXT, new long[] {1});
    series.texts[0] = new byte[TsFileWriter.MAX_TEXT_BYTES + 1];
    assertThatIllegalStateException().isThrownBy(() -> series.appendTo(writer, 0, 1));
    writer.startSeries(3, ValueType.TEXT);
    assertThatIllegalArgumentException().isThrownBy(() -> writer.startSeries(3, ValueType.TEXT));
    assertThatIllegalArgumentException().isThrownBy(() -> series.appendTo(writer, 0, 1));
  }

  @Test
  void streamsALongSeries() throws IOException {
    TsFileWriter writer = new TsFileWriter(file, 1024, 4, false);
    Series series = Series.plant(new Random(1), 0, 1, 1_000_000);
    writer.startSeries(0, series.type);
    assertThat(writer.isEmpty()).isTrue();
    series.appendTo(writer, 0, series.size());
    assertThat(writer.isEmpty()).isFalse();
    assertThat(writer.size()).isGreaterThan(500_000);
    assertThat(writer.size() - file.length()).isLessThan(160_000);
  }
}
