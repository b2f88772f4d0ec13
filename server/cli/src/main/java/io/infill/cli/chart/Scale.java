package io.infill.cli.chart;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A value axis that starts and ends on round numbers. */
final class Scale {
  /** A labelled place on an axis, from 0 at its start to 1 at its end. */
  record Tick(double place, String label) {}

  private final List<BigDecimal> marks = new ArrayList<>();

  /** Makes an axis that holds the values, with about so many steps. */
  Scale(ChartTrace.Extent values, int steps) {
    BigDecimal low = BigDecimal.valueOf(values.isEmpty() ? 0 : values.low);
    BigDecimal high = BigDecimal.valueOf(values.isEmpty() ? 0 : values.high);
    if (low.compareTo(high) == 0) {
      BigDecimal margin = low.signum() == 0 ? BigDecimal.ONE : low.abs().movePointLeft(1);
      low = low.subtract(margin);
      high = high.add(margin);
    }
    BigDecimal step = BigDecimal.ONE.scaleByPowerOfTen(magnitude(high.subtract(low)) - 1);
    for (int turn = 0; high.subtract(low).compareTo(times(step, steps)) > 0; turn++) {
      step = turn % 3 == 1 ? step.multiply(new BigDecimal("2.5")) : times(step, 2);
    }
    marks.add(low.divide(step, 0, RoundingMode.FLOOR).multiply(step));
    while (top().compareTo(high) < 0) {
      marks.add(top().add(step));
    }
  }

  /** Returns how far apart two times are, even if that overflows a long. */
  static double distance(long one, long other) {
    long difference = Math.max(one, other) - Math.min(one, other);
    return difference >= 0 ? (double) difference : difference + 0x1p64;
  }

  /** Returns how many steps lie between the marks. */
  int steps() {
    return marks.size() - 1;
  }

  /** Returns where a value lies, from 0 at the bottom to 1 at the top. */
  double place(double value) {
    BigDecimal bottom = marks.get(0);
    BigDecimal above = BigDecimal.valueOf(value).subtract(bottom);
    return above.divide(top().subtract(bottom), 6, RoundingMode.HALF_EVEN).doubleValue();
  }

  List<Tick> ticks() {
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0; i < marks.size(); i++) {
      BigDecimal mark = marks.get(i).stripTrailingZeros();
      String plain = mark.toPlainString();
      ticks.add(new Tick((double) i / steps(), plain.length() > 12 ? mark.toString() : plain));
    }
    return ticks;
  }

  private BigDecimal top() {
    return marks.get(marks.size() - 1);
  }

  private static int magnitude(BigDecimal number) {
    return number.precision() - number.scale() - 1;
  }

  private static BigDecimal times(BigDecimal number, int factor) {
    return number.multiply(BigDecimal.valueOf(factor));
  }
}
