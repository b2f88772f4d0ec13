package io.infill.benchmark.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.benchmark.data.Fleet;
import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetArrays;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.PlainArrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A system that is fast but wrong about a fleet must not get a figure. */
class FleetChecksTest {
  private final FleetData data = Fleet.of(20, 30).generate();
  private final FleetArrays arrays = new FleetArrays(data);

  @Test
  void theJudgeAgreesWithABinarySearch() {
    FleetData mixed = Fleet.of(20, 30).withMixture().generate();
    FleetArrays judge = new FleetArrays(mixed);
    PlainArrays search = judge.bySeries();
    for (int series = 0; series < 200; series++) {
      for (long time = mixed.start() - 5_000; time < mixed.end() + 5_000; time += 3_331) {
        assertThat((Double) judge.previous(series, time))
            .isEqualTo((Double) search.previous(series, time));
        assertThat((Double) judge.linear(series, time))
            .isEqualTo((Double) search.linear(series, time));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(value = FleetQuery.class)
  void noRowsAreAWrongAnswer(FleetQuery query) {
    assertThatThrownBy(new FleetAnswer(query, data)::check).hasMessageStartingWith("Wrong answer");
  }

  @Test
  void anAnswerMustBeRightWholeAndGivenAnewEachTime() {
    FleetAnswer answer = new FleetAnswer(FleetQuery.LAST, data);
    giveLastValues(answer, 0);
    assertThatThrownBy(() -> answer.add(3, 0, 1)).hasMessageContaining("device 3");
    answer.check();
    assertThatThrownBy(answer::check).hasMessageContaining("NaN instead of");
    giveLastValues(answer, 1e-6);
    assertThatThrownBy(answer::check).hasMessageStartingWith("Wrong answer");
  }

  @Test
  void aDeviceMustGiveBackEachRowAndNoOther() {
    int[] rows =
        IntStream.range(0, 30).map(tick -> data.row(4, tick)).filter(data::isSent).toArray();
    double[] first =
        IntStream.range(0, 10).mapToDouble(sensor -> data.value(rows[0], sensor)).toArray();
    DeviceCheck check = new DeviceCheck(data, 4, 600);
    check.accept(data.time(rows[0]), first);

    assertThatThrownBy(check::end).hasMessageContaining("lacks its row at " + data.time(rows[1]));
    assertThatThrownBy(() -> check.accept(data.time(rows[2]), first))
        .hasMessageContaining("has a row");
    assertThatThrownBy(() -> check.accept(data.time(rows[1]), first))
        .hasMessageContaining("instead of");
  }

  private void giveLastValues(FleetAnswer answer, double error) {
    for (int device = 0; device < data.devices(); device++) {
      answer.add(device, 0, arrays.previous(device * 10, data.end()) + error);
    }
  }
}
