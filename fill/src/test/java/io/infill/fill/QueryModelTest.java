package io.infill.fill;

import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operator against brute force, over random histories. {@code -Dinfill.seeds=N} soaks. */
class QueryModelTest {
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("infill.seeds", 15));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void answersAgreeWithSortedMaps(long seed, @TempDir Path folder) {
    try (History history = new History(folder, seed)) {
      for (int round = 0; round < (history.extent > 1000 ? 6 : 25); round++) {
        for (int change = 0; change < 3; change++) {
          history.change();
        }
        PointModel.samples(history);
        PointModel.instants(history);
        PointModel.storedRows(history);
        PointModel.gaps(history);
        PointModel.interpolation(history);
        WindowModel.totals(history);
        WindowModel.random(history).check(history);
        WindowModel.random(history).check(history);
        WindowModel.random(history).checkWeighted(history);
      }
    }
  }
}
