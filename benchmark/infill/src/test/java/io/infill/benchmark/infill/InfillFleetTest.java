package io.infill.benchmark.infill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.infill.benchmark.data.Fleet;
import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.store.Events;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetSite.Way;
import io.infill.benchmark.store.FleetStore;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Pins on a small fleet what the benchmark shows on the whole one, apart from speed. */
class InfillFleetTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Way.class)
  void everyWayOfWritingGivesTheAnswersOfThePlainArrays(Way way) throws Exception {
    FleetData data = Fleet.of(60, 50).generate();
    try (FleetStore store = load(data, way)) {
      requireEveryPoint(data, store);
      if (way.isTable()) {
        store.addEvents(new Events(data));
      }
      for (FleetQuery query : FleetQuery.values()) {
        if (query.isOnTable() == way.isTable()) {
          FleetAnswer answer = new FleetAnswer(query, data);
          store.ask(answer);
          assertThatNoException().isThrownBy(answer::check);
        }
      }
    }
  }

  @Test
  void aMixedFleetComesBackWhole() throws Exception {
    FleetData data = Fleet.of(200, 60).withMixture().generate();
    try (FleetStore store = load(data, Way.BATCHES)) {
      requireEveryPoint(data, store);
      store.prepare();
      requireEveryPoint(data, store);
    }
  }

  private static void requireEveryPoint(FleetData data, FleetStore store) throws Exception {
    long[] points = {0};
    for (int each = 0; each < data.devices(); each++) {
      int device = each;
      store.read(
          device,
          (time, values) -> {
            int row = data.row(device, data.tickAt(time));
            assertThat(time).isEqualTo(data.time(row));
            assertThat(values)
                .isEqualTo(
                    IntStream.range(0, values.length)
                        .mapToDouble(i -> data.value(row, i))
                        .toArray());
            points[0] +=
                IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).count();
          });
    }
    assertThat(points[0]).isEqualTo(data.points());
  }

  private FleetStore load(FleetData data, Way way) throws Exception {
    FleetSite site = new FleetSite(folder, data, way);
    FleetStore store = way.isTable() ? new InfillTable(site) : new InfillFleet(site);
    for (int batch = 0; batch < data.batches(); batch++) {
      store.write(data.batch(batch));
      store.flush();
    }
    return store;
  }
}
