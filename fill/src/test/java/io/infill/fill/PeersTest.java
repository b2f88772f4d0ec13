package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.engine.cache.Caches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What estimates from other devices are worth, on made-up fleets. */
class PeersTest extends Fixture {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;
  private static final Fill PEERS = Fill.estimate().peers();
  private static final IntPredicate NONE = between(0, 0);

  /** Gaps of 20 rows, at all times of day. */
  private static final IntPredicate GAPS = row -> row % 101 > 60 && row % 101 <= 80;

  private final Random random = new Random(1);
  private long step = HOUR;
  private int rows = 2020;

  /** The error is a share of the plain method's. */
  private record Quality(double error, double coverage) {}

  private static IntPredicate between(int from, int to) {
    return row -> row >= from && row < to;
  }

  private double[] made(IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  /** Keeps a share of its last value, and so is a random walk if that is 1. */
  private double[] weather(double lasting) {
    double[] values = made(row -> random.nextGaussian());
    for (int row = 1; row < rows; row++) {
      values[row] += lasting * values[row - 1];
    }
    return values;
  }

  private double[] near(double[] shared) {
    double factor = 1 + random.nextDouble();
    return made(row -> 100 + factor * shared[row] + 0.2 * random.nextGaussian());
  }

  private Series store(String device, String sensor, double[] truth, IntPredicate hidden) {
    int[] kept = IntStream.range(0, rows).filter(hidden.negate()).toArray();
    WriteBatch batch = WriteBatch.create();
    batch
        .columns("root." + device, Arrays.stream(kept).mapToLong(row -> row * step).toArray())
        .add(sensor, Arrays.stream(kept).mapToDouble(row -> truth[row]).toArray());
    db.write(batch);
    return db.series("root." + device + "." + sensor);
  }

  private Series store(String device, double[] truth, IntPredicate hidden) {
    return store(device, "v", truth, hidden);
  }

  /** Returns the time, the value, the ends of its band and its method. */
  private List<List<Object>> filled(Series series, IntPredicate asked, Fill fill) {
    Select value = Select.of(series);
    long[] times = IntStream.range(0, rows).filter(asked).mapToLong(row -> row * step).toArray();
    return rows(
        Query.select(value, value.low(), value.high(), value.method()).at(times).fill(fill));
  }

  private Quality quality(Series series, double[] truth, IntPredicate hidden, Fill fill) {
    boolean isOpen = hidden.test(rows - 1);
    List<List<Object>> plain = filled(series, hidden, isOpen ? Fill.previous() : Fill.linear());
    List<List<Object>> cells = filled(series, hidden, fill);
    double error = 0;
    double plainError = 0;
    double inside = 0;
    for (int i = 0; i < cells.size(); i++) {
      List<Object> cell = cells.get(i);
      double real = truth[(int) ((long) cell.get(0) / step)];
      error += Math.abs((double) cell.get(1) - real);
      plainError += Math.abs((double) plain.get(i).get(1) - real);
      inside +=
          cell.get(2) != null && (double) cell.get(2) <= real && real <= (double) cell.get(3)
              ? 1
              : 0;
    }
    return new Quality(error / plainError, inside / cells.size());
  }

  private static double width(List<Object> cell) {
    return (double) cell.get(3) - (double) cell.get(2);
  }

  @Test
  void peersWithHolesOfTheirOwnFillAnOutage() {
    double[] shared = weather(0.98);
    double[] truth = near(shared);
    Series series = store("f.a", truth, GAPS);
    for (int peer = 0; peer < 4; peer++) {
      int phase = 17 * peer;
      store("f.p" + peer, near(shared), row -> (row + phase) % 83 < 15);
    }
    Quality quality = quality(series, truth, GAPS, PEERS);
    assertThat(quality.error).isLessThan(0.15);
    assertThat(quality.coverage).isBetween(0.85, 0.97);
    assertThat(quality(series, truth, GAPS, Fill.estimate()).error).isGreaterThan(0.9);
  }

  @Test
  void aPatternReachesBeyondTheParent() {
    double[] shared = weather(0.98);
    double[] truth = near(shared);
    Series series = store("f.north.pump", truth, GAPS);
    store("f.south.pump", near(shared), NONE);
    assertThat(quality(series, truth, GAPS, PEERS).error).isGreaterThan(0.9);
    assertThat(quality(series, truth, GAPS, Fill.estimate().peers("root.f.*.pump")).error)
        .isLessThan(0.2);
    assertRefused(
        () -> filled(series, GAPS, Fill.estimate().peersBy("site")), Kind.INVALID, "PEERS BY");
    assertRefused(() -> Fill.linear().peers(), Kind.INVALID, "PEERS", "ESTIMATE");
  }

  @Test
  void theOnePeerAndTheOneSiblingAreFoundWhateverTheirNames() {
    rows = 505;
    double[] shared = weather(0.98);
    double[] truth = near(shared);
    Series device = store("f.d000", truth, GAPS);
    Series sensor = store("g.d", "s000", truth, GAPS);
    for (int other = 1; other < 300; other++) {
      double[] values = near(other == 222 ? shared : weather(0.98));
      store("f.d%03d".formatted(other), values, NONE);
      store("g.d", "s%03d".formatted(other), values, NONE);
    }
    assertThat(quality(device, truth, GAPS, PEERS).error).isLessThan(0.25);
    assertThat(quality(sensor, truth, GAPS, Fill.estimate()).error).isLessThan(0.25);
  }

  @Test
  void aChoiceIsCachedUntilItsPointsChange() {
    rows = 400;
    double[] shared = weather(0.98);
    double[] truth = near(shared);
    IntPredicate gap = between(200, 220);
    Series series = store("f.a", truth, gap);
    for (int other = 0; other < 150; other++) {
      store("f.d" + other, near(weather(0.98)), NONE);
    }
    store("f.z", made(row -> 1), NONE);
    assertThat(quality(series, truth, gap, PEERS).error).isGreaterThan(0.7);
    long misses = misses();
    filled(series, gap, PEERS);
    assertThat(misses()).isEqualTo(misses);

    store("f.z", near(shared), NONE);
    List<List<Object>> late = filled(series, gap, PEERS);
    assertThat(quality(series, truth, gap, PEERS).error).isLessThan(0.3);
    close();
    open();
    assertThat(filled(db.series(series.path()), gap, PEERS)).isEqualTo(late);
  }

  private long misses() {
    return Caches.of(db).figures().stream()
        .filter(each -> each.name().equals("estimate_peers"))
        .findFirst()
        .orElseThrow()
        .misses();
  }

  /** What a peer does while the series is silent. */
  enum Fault {
    FREEZES,
    DROPS_TO_ZERO,
    SPIKES,
    SHIFTS,
    TURNS_TO_NOISE,
    TURNS_INFINITE
  }

  @ParameterizedTest
  @EnumSource
  void aPeerThatBreaksInTheGapDoesNoHarm(Fault fault) {
    double[] shared = weather(0.98);
    double[] truth = near(shared);
    double[] peer = near(shared);
    for (int row : IntStream.range(0, rows).filter(GAPS).toArray()) {
      peer[row] =
          switch (fault) {
            case FREEZES -> peer[row - 1];
            case DROPS_TO_ZERO -> 0;
            case SPIKES -> row % 7 == 0 ? 1e9 : peer[row];
            case SHIFTS -> peer[row] + 20;
            case TURNS_TO_NOISE -> 100 + 8 * random.nextGaussian();
            case TURNS_INFINITE -> Double.POSITIVE_INFINITY;
          };
    }
    Series series = store("f.a", truth, GAPS);
    store("f.broken", peer, NONE);
    assertThat(quality(series, truth, GAPS, PEERS).error).isLessThan(1.05);
    store("f.sound", near(shared), NONE);
    assertThat(quality(series, truth, GAPS, PEERS).error).isLessThan(0.25);
  }

  @Test
  void uselessPeersDoNoHarm() {
    IntPredicate mixed = row -> GAPS.test(row) || row % 101 == 10 || (row > 910 && row < 1060);
    double sum = 0;
    List<double[]> walks = IntStream.range(0, 12).mapToObj(each -> weather(1)).toList();
    List<Series> all = new ArrayList<>();
    for (int each = 0; each < walks.size(); each++) {
      all.add(store("f.d" + each, walks.get(each), each < 4 ? mixed : NONE));
    }
    for (int each = 0; each < 4; each++) {
      sum += quality(all.get(each), walks.get(each), mixed, PEERS).error / 4;
    }
    assertThat(sum).isLessThan(1.05);
  }

  @Test
  void uselessPeersDoNoHarmAhead() {
    rows = 800;
    IntPredicate silent = between(rows - 48, rows);
    double error = 0;
    double coverage = 0;
    for (int peer = 0; peer < 10; peer++) {
      store("f.p" + peer, weather(1), NONE);
    }
    for (int each = 0; each < 60; each++) {
      double[] truth = weather(1);
      Fill fill = Fill.estimate().peers("root.f.*").ahead(2 * DAY);
      Quality quality = quality(store("g.d" + each, truth, silent), truth, silent, fill);
      error += quality.error / 60;
      coverage += quality.coverage / 60;
    }
    assertThat(error).isLessThan(1.05);
    assertThat(coverage).isBetween(0.8, 0.97);
  }

  @Test
  void dailyReadingsGetABandAcrossMonths() {
    step = DAY;
    rows = 3000;
    double[] noise = weather(0.7);
    double[] shared = made(row -> 8 * Math.sin(2 * Math.PI * row / 365.25) + noise[row]);
    IntPredicate outages = row -> row % 700 >= 400 && row % 700 < 550;
    double[] truth = near(shared);
    Series series = store("f.a", truth, outages);
    store("f.b", near(shared), NONE);
    Quality withPeers = quality(series, truth, outages, PEERS);
    assertThat(withPeers.error).isLessThan(0.1);
    assertThat(withPeers.coverage).isBetween(0.83, 0.97);
    Quality alone = quality(series, truth, outages, Fill.estimate());
    assertThat(alone.error).isLessThan(0.7);
    assertThat(alone.coverage).isBetween(0.8, 0.98);
  }

  @Test
  void aGapLongerThanTheHistoryOnEitherSideIsFilled() {
    step = DAY;
    rows = 365;
    double[] shared = weather(0.95);
    double[] truth = near(shared);
    IntPredicate outage = between(110, 260);
    store("f.b", near(shared), NONE);
    Quality quality = quality(store("f.a", truth, outage), truth, outage, PEERS);
    assertThat(quality.error).isLessThan(0.2);
    assertThat(quality.coverage).isGreaterThan(0.8);
  }

  @Test
  void aGapOfThousandsOfStepsFollowsItsPeerAtEachOfThem() {
    step = 1_000;
    rows = 20_000;
    double[] shared = weather(0.5);
    double[] truth = near(shared);
    IntPredicate outage = between(9_000, 12_000);
    store("f.b", near(shared), NONE);
    Quality quality = quality(store("f.a", truth, outage), truth, outage, PEERS);
    assertThat(quality.error).isLessThan(0.3);
    assertThat(quality.coverage).isBetween(0.83, 0.97);
  }

  @Test
  void aCounterRisesWithItsPeersAndNeverFalls() {
    double[] load = weather(0.9);
    double[] truth = made(row -> Math.max(0, 4 + load[row] + 0.1 * random.nextGaussian()));
    double[] peer = made(row -> Math.max(0, 8 + 2 * load[row]));
    Arrays.parallelPrefix(truth, Double::sum);
    Arrays.parallelPrefix(peer, Double::sum);
    Series series = store("f.a", truth, GAPS);
    store("f.b", peer, NONE);
    assertThat(quality(series, truth, GAPS, PEERS).error).isLessThan(0.2);
    assertThat(filled(series, row -> true, PEERS).stream().map(cell -> (Double) cell.get(1)))
        .isSorted();
  }

  @Test
  void aheadFollowsThePeersAndStopsWhereItIsTold() {
    double[] shared = weather(0.98);
    double[] truth = near(shared);
    IntPredicate silent = between(rows - 100, rows);
    Series series = store("f.a", truth, silent);
    store("f.b", near(shared), NONE);
    assertThat(quality(series, truth, silent, PEERS.ahead(Fill.UNBOUNDED)).error).isLessThan(0.15);
    assertThat(filled(series, silent, PEERS)).allMatch(cell -> cell.get(1) == null);
    assertThat(filled(series, silent, PEERS.ahead(2 * HOUR)).subList(0, 3))
        .extracting(cell -> cell.get(4))
        .containsExactly("estimate", "estimate", null);
  }

  @Test
  void aheadTheBandWidensOnceThePeersAreSilentToo() {
    double[] shared = weather(0.98);
    IntPredicate silent = between(rows - 40, rows);
    Series series = store("f.a", near(shared), silent);
    store("f.b", near(shared), between(rows - 30, rows));
    List<List<Object>> cells = filled(series, silent, PEERS.ahead(2 * DAY));
    assertThat(width(cells.get(39))).isGreaterThan(5 * width(cells.get(5)));
    assertThat(cells.subList(10, 40).stream().map(PeersTest::width)).isSorted();
  }

  @Test
  void aheadADenseSeriesKeepsItsDailyRhythm() {
    step = 60_000;
    rows = 12 * 1440;
    double[] truth = made(row -> (row % 1440 > 1200 ? 30 : 10) + 0.3 * random.nextGaussian());
    IntPredicate silent = between(rows - 300, rows);
    Series series = store("f.a", truth, silent);
    assertThat(quality(series, truth, silent, Fill.estimate().ahead(DAY)).error).isLessThan(0.3);
  }

  @Test
  void noCellDependsOnWhatElseIsAsked() {
    rows = 707;
    double[] shared = weather(0.98);
    IntPredicate hidden = GAPS.or(between(rows - 90, rows));
    Series series = store("f.a", near(shared), hidden);
    for (int peer = 0; peer < 40; peer++) {
      store(
          "f.p" + peer,
          near(peer % 4 == 0 ? shared : weather(0.98)),
          row -> random.nextInt(10) == 0);
    }
    Fill fill = PEERS.ahead(10 * DAY);
    List<List<Object>> all = filled(series, row -> true, fill);
    for (int row :
        IntStream.range(0, rows).filter(hidden).filter(each -> each % 9 == 0).toArray()) {
      assertThat(filled(series, between(row, row + 1), fill)).containsExactly(all.get(row));
    }
    Select value = Select.of(series);
    Query backward =
        Query.select(value, value.low(), value.high(), value.method())
            .every(0, (rows - 1) * step, step)
            .descending();
    assertThat(rows(backward.fill(fill))).containsExactlyInAnyOrderElementsOf(all);
  }
}
