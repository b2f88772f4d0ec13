package io.infill.fill.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Joins and shows the lists of columns that plans are made of. */
public final class Lists {
  private static final int MOST_SHOWN = 8;

  private Lists() {}

  public static <T> List<T> joined(List<? extends T> first, List<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  /** Returns a list as a short text. */
  public static String shown(List<?> items) {
    String some =
        items.stream().limit(MOST_SHOWN).map(Object::toString).collect(Collectors.joining(", "));
    return items.size() > MOST_SHOWN
        ? some + " and " + (items.size() - MOST_SHOWN) + " more"
        : some;
  }
}
