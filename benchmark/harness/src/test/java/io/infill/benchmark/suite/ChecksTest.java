package io.infill.benchmark.suite;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.data.Plant;
import io.infill.benchmark.store.PlainArrays;
import io.infill.benchmark.store.Reader;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** A system that is fast but wrong must not get a figure. */
class ChecksTest {
  private final Dataset plant = new Plant(2, 100, false).generate();
  private final PlainArrays arrays = new PlainArrays(plant);
  private final Questions questions = new Questions(plant, 16);

  @Test
  void aStoredValueMustBeRightToTheLastBit() throws Exception {
    questions.askPrevious(arrays, 0);
    assertThatThrownBy(() -> questions.askPrevious(skewed(Math::nextUp), 0))
        .hasMessageStartingWith("Wrong answer for series " + questions.series(0));
  }

  @Test
  void aLineMayDifferByRoundingOnly() throws Exception {
    questions.askLinear(skewed(Math::nextUp), 0);
    assertThatThrownBy(() -> questions.askLinear(skewed(value -> value + 1e-6), 0))
        .hasMessageStartingWith("Wrong answer");
    assertThatThrownBy(() -> questions.askLinear(skewed(value -> Double.NaN), 0))
        .hasMessageContaining("NaN instead of");
  }

  @Test
  void aScanMustAnswerAnewEachTime() throws Exception {
    long[] instants = {plant.start() - 1, plant.end()};
    Scan scan = new Scan(1, instants, arrays.asOf(instants), arrays.asOf(instants));
    scan.run();
    scan.check(/* exactly= */ true);

    assertThatThrownBy(() -> scan.check(/* exactly= */ false)).hasMessageEndingWith("of NaN");
  }

  private Reader skewed(DoubleUnaryOperator error) {
    return new Reader() {
      @Override
      public double previous(int series, long time) {
        return error.applyAsDouble(arrays.previous(series, time));
      }

      @Override
      public double linear(int series, long time) {
        return error.applyAsDouble(arrays.linear(series, time));
      }
    };
  }
}
