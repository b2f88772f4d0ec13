package io.infill.benchmark.infill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.data.Plant;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Method;
import io.infill.benchmark.store.PlainArrays;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Pins on a short plant what the benchmark shows on the whole one, apart from speed. */
class InfillStoreTest {
  private static final int FILLS = 1_000;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"SETTLED", "FRAGMENTED", "JITTERED_FRAGMENTED", "SMALL_CACHE", "SQL"})
  void answersAsThePlainArraysDo(State state) throws Exception {
    Dataset plant = state.plant().scaled(0.03).generate();
    Reader arrays = new PlainArrays(plant);
    try (InfillStore store = load(plant, state)) {
      Reader reader = store.reader();
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < FILLS; i++) {
        int series = random.nextInt(plant.series());
        long time = random.nextLong(plant.start(), plant.end());
        assertThat(reader.previous(series, time))
            .isEqualTo(Double.valueOf(arrays.previous(series, time)));
        assertThat(reader.linear(series, time))
            .isCloseTo(arrays.linear(series, time), within(1e-9));
      }
      for (int series = 0; series < plant.series(); series += plant.sensors()) {
        double[] expected = new double[100];
        double[] actual = new double[100];
        arrays.windows(series, plant.start(), expected);
        reader.windows(series, plant.start(), actual);
        assertThat(actual).containsExactly(expected, within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FRAGMENTED", "TENFOLD_FILES"})
  void aFillUnpacksAboutOneFile(State state) {
    Plant shape = state.plant().scaled(0.05);
    Dataset plant = shape.generate();
    try (InfillStore store = load(plant, state)) {
      assertThat(store.files()).isGreaterThan(shape.rounds() * 3 / 2);
      assertThat(filesUnpacked(store, plant, Method.PREVIOUS)).isBetween(0.9, 1.2);
      assertThat(filesUnpacked(store, plant, Method.LINEAR)).isBetween(0.9, 1.5);
    }
  }

  private static double filesUnpacked(InfillStore store, Dataset plant, Method method) {
    SplittableRandom random = new SplittableRandom(1);
    return random
        .longs(FILLS, plant.start(), plant.end())
        .map(time -> store.filesUnpacked(method, random.nextInt(plant.series()), time))
        .average()
        .orElseThrow();
  }

  private InfillStore load(Dataset plant, State state) {
    InfillStore store =
        new InfillStore(new Site(folder, plant.devices(), plant.sensors(), state, false));
    for (int round = 0; round < plant.rounds(); round++) {
      plant.round(round).forEach(store::write);
      store.flush();
    }
    store.prepare();
    return store;
  }
}
