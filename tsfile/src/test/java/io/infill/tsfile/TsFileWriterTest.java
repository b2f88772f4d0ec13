package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import io.infill.tsfile.write.PageCutter;
import io.infill.tsfile.write.TsFileWriter;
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
      assertThatIllegalArgumentException().isThrownBy(() -> MemoryFile.of(series, 2, false));
    }
  }

  @Test
  void refusesBundlesOutOfOrderAndALaneTwice() throws IOException {
    PageCutter pages = new PageCutter(new TsFileWriter(file, 16, false, 100), 16);
    PointBuffer point = new Series(0, ValueType.INT64, new long[] {1}).points();
    pages.add(20, ValueType.INT64, point, 0, 1, 0);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pages.add(20, ValueType.INT64, point, 0, 1, 0));
    pages.writeBundle();
    pages.add(3, ValueType.INT64, point, 0, 1, 0);
    assertThatIllegalArgumentException().isThrownBy(pages::writeBundle);
  }

  @Test
  void streamsALongSeries() throws IOException {
    TsFileWriter writer = new TsFileWriter(file, 1024, false, 1);
    Series series = Series.plant(new Random(1), 0, 1, 1_000_000);
    PageCutter pages = new PageCutter(writer, 1024);
    pages.add(0, series.type, series.points(), 0, series.size(), 0);
    pages.writeBundle();
    assertThat(writer.size()).isGreaterThan(500_000);
    assertThat(writer.size() - file.length()).isLessThan(160_000);
  }
}
