package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Backtest.Scale;
import io.infill.fill.Backtest.Score;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A backtest must name the method that suits each kind of sensor. */
class BacktestTest extends Fixture {
  private static final long STEP = 600_000;
  private static final long[] ALL = LongStream.range(0, 4000).map(i -> i * STEP).toArray();
  private static final long[] GAPPY =
      Arrays.stream(ALL).filter(time -> time / STEP % 331 < 311).toArray();

  private final Random random = new Random(1);

  private Series made(String name, long[] times, IntToDoubleFunction value) {
    return write(
        name,
        times,
        Arrays.stream(times)
            .mapToDouble(time -> value.applyAsDouble((int) (time / STEP)))
            .toArray());
  }

  private Backtest test(Series series) {
    return executor.backtest(series, Fill.estimate(), share -> {});
  }

  private static double error(Backtest test, String method) {
    return test.scores().stream()
        .filter(each -> each.method().equals(method))
        .findFirst()
        .orElseThrow()
        .error();
  }

  @Test
  void findsTheRhythmWithoutSeeingWhatItHid() {
    Series series =
        made("load", GAPPY, i -> 20 * Math.sin(2 * Math.PI * i / 48) + random.nextGaussian());
    List<Double> progress = new ArrayList<>();
    Backtest test = executor.backtest(series, Fill.estimate(), progress::add);
    assertThat(test.scores().get(0).method()).isEqualTo("estimate");
    assertThat(test.points()).isEqualTo(GAPPY.length);
    assertThat(test.gaps()).isEqualTo(12);
    // The noise alone makes a mean error of 0.8, which no honest method can beat.
    assertThat(error(test, "estimate")).isBetween(0.8, 1.3);
    assertThat(test.coverage().orElseThrow()).isBetween(0.85, 0.95);
    assertThat(progress).isSorted().endsWith(1.0);
    db.flush();
    assertThat(test(series)).isEqualTo(test);
  }

  @Test
  void measuresErrorsOverGapsAsLongAsTheRealOnes() {
    // Held across 20 missing readings, a ramp is off by 1 to 20.
    Backtest test = test(made("ramp", GAPPY, i -> i));
    assertThat(test.scores().get(0)).isEqualTo(new Score("linear", Fill.linear(), 0));
    assertThat(error(test, "previous")).isBetween(10.3, 10.7);
  }

  @Test
  void usesASiblingOnlyIfItReportedInTheRealGaps() {
    double[] walk = random.doubles(ALL.length, -1, 1).toArray();
    Arrays.parallelPrefix(walk, Double::sum);
    Series series = made("a", GAPPY, i -> walk[i]);
    made("silent", GAPPY, i -> walk[i]);
    assertThat(test(series).scores().get(0).method()).isEqualTo("linear");
    made("steady", ALL, i -> walk[i]);
    Backtest helped = test(series);
    assertThat(error(helped, "estimate")).isLessThan(0.1 * error(helped, "linear"));
  }

  private void peer(String device, long[] times, double[] walk) {
    WriteBatch batch = WriteBatch.create();
    batch
        .columns("root.g." + device, times)
        .add(
            "a",
            Arrays.stream(times)
                .mapToDouble(time -> walk[(int) (time / STEP)] + 0.05 * random.nextGaussian())
                .toArray());
    db.write(batch);
  }

  private double[] walk() {
    double[] walk = random.doubles(ALL.length, -1, 1).toArray();
    Arrays.parallelPrefix(walk, Double::sum);
    return walk;
  }

  @Test
  void usesAPeerOnlyIfItReportedInTheRealGaps() {
    double[] walk = walk();
    Series series = made("a", GAPPY, i -> walk[i]);
    peer("silent", GAPPY, walk);
    Backtest alone = executor.backtest(series, Fill.estimate().peers(), share -> {});
    assertThat(error(alone, "estimate")).isGreaterThan(0.95 * error(alone, "linear"));
    peer("steady", ALL, walk);
    Backtest helped = executor.backtest(series, Fill.estimate().peers(), share -> {});
    assertThat(error(helped, "estimate")).isLessThan(0.2 * error(helped, "linear"));
  }

  @Test
  void aheadHidesWholeRowsAndAllThatFollows() {
    double[] walk = walk();
    Series series = made("a", ALL, i -> walk[i]);
    made("twin", ALL, i -> walk[i]);
    peer("steady", ALL, walk);
    Fill ahead = Fill.estimate().ahead(20 * STEP);
    Backtest alone = executor.backtest(series, ahead, share -> {});
    assertThat(alone.scores()).extracting(Score::method).containsOnly("previous", "estimate");
    // Nothing foretells a random walk, unless it sees what is hidden.
    assertThat(error(alone, "estimate")).isGreaterThan(0.95 * error(alone, "previous"));
    Backtest helped = executor.backtest(series, ahead.peers(), share -> {});
    assertThat(error(helped, "estimate")).isLessThan(0.3 * error(helped, "previous"));
  }

  @Test
  void recognisesDegrees() {
    Backtest test =
        test(made("vane", ALL, i -> (360 + 40 * Math.sin(i / 53.0) + random.nextGaussian()) % 360));
    assertThat(test.scale()).isEqualTo(Scale.DEGREES);
    assertThat(test.gaps()).isZero();
    assertThat(test.scores().get(0).method()).isEqualTo("circular");
  }

  @Test
  void countsWrongStatesAndCopesWithTooFewPoints() {
    WriteBatch batch = WriteBatch.create();
    Arrays.stream(GAPPY)
        .forEach(time -> batch.row("root.g.d", time).add("mode", "m" + time / STEP / 100));
    db.write(batch);
    Backtest test = test(db.series("root.g.d.mode"));
    assertThat(test.scale()).isEqualTo(Scale.STATES);
    assertThat(test.scores()).extracting(Score::method).startsWith("nearest").hasSize(3);
    assertThat(error(test, "previous")).isBetween(0.07, 0.14);
    assertThat(test(ramp("two", Long.MIN_VALUE, Long.MAX_VALUE)).scores()).isEmpty();
    assertThat(test(ramp("one", 5)).points()).isOne();
  }
}
