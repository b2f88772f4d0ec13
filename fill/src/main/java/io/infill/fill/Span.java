package io.infill.fill;

import io.infill.engine.InfillException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The indexes [first, last] of instants or windows; none if first is after last. */
record Span(long first, long last) {
  static final Span EMPTY = new Span(0, -1);

  boolean isEmpty() {
    return first > last;
  }

  private BigInteger count() {
    return isEmpty()
        ? BigInteger.ZERO
        : BigInteger.valueOf(last).subtract(BigInteger.valueOf(first)).add(BigInteger.ONE);
  }

  /**
   * Returns the parts of some ascending spans that a query's offset and limit leave, in the order
   * of its output. Refuses too many rows.
   */
  static List<Span> shown(List<Span> spans, Query query, Run run, String noun) {
    List<Span> ordered = new ArrayList<>(spans);
    if (query.descending) {
      Collections.reverse(ordered);
    }
    List<Span> shown = new ArrayList<>();
    BigInteger skip = BigInteger.valueOf(query.offset);
    BigInteger total = BigInteger.ZERO;
    for (Span span : ordered) {
      BigInteger skipped = skip.min(span.count());
      BigInteger taken = span.count().subtract(skipped);
      if (query.limit != Long.MAX_VALUE) {
        taken = taken.min(BigInteger.valueOf(query.limit).subtract(total));
      }
      skip = skip.subtract(skipped);
      total = total.add(taken);
      if (taken.signum() > 0) {
        shown.add(span.part(skipped.longValue(), taken.longValue(), query.descending));
      }
    }
    if (total.compareTo(BigInteger.valueOf(run.maxWindows)) > 0) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The query asks for %s %s, but the limit is %s (the setting max_windows)"
              .formatted(total, noun, run.maxWindows));
    }
    return shown;
  }

  private Span part(long skipped, long taken, boolean descending) {
    return descending
        ? new Span(last - skipped - taken + 1, last - skipped)
        : new Span(first + skipped, first + skipped + taken - 1);
  }
}
