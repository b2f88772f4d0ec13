package io.infill.http.console.data;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.ops.Policy.Method;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** The catalogue's fills as a chart offers them. */
public final class ChartFills {
  private ChartFills() {}

  /** Returns those that can fill a type. Inside a gap, PREVIOUSUNTILLAST is just PREVIOUS. */
  public static List<Method> suiting(DataType type) {
    return Method.ofNeighbours().stream()
        .filter(each -> each != Method.PREVIOUS_UNTIL_LAST && (type.isNumeric() || !each.bridges()))
        .toList();
  }

  /** Returns the name in SQL and in addresses. */
  public static String word(Method method) {
    return method.word().toLowerCase(Locale.ROOT);
  }

  /** Returns a fill with a reach, if one is given: the longest gap, for one that bridges. */
  public static Fill fill(Method method, OptionalLong reach) {
    Fill plain = Fill.named(method.word());
    if (reach.isEmpty()) {
      return plain;
    }
    long ticks = reach.getAsLong();
    return method.bridges() ? plain.maxGap(ticks) : plain.within(ticks, ticks);
  }
}
