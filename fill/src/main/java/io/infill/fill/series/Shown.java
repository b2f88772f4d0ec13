package io.infill.fill.series;

import io.infill.engine.InfillException;
import io.infill.fill.read.PointReader;
import io.infill.fill.request.Request;
import io.infill.fill.time.IndexSpan;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Applies the offset and the limit of a query to rows that are known by their indexes. */
final class Shown {
  private Shown() {}

  private static BigInteger count(IndexSpan span) {
    return span.isEmpty()
        ? BigInteger.ZERO
        : BigInteger.valueOf(span.last())
            .subtract(BigInteger.valueOf(span.first()))
            .add(BigInteger.ONE);
  }

  /**
   * Returns the parts of some ascending spans that a query's offset and limit leave, in the order
   * of its output. Refuses too many rows.
   */
  static List<IndexSpan> of(List<IndexSpan> spans, Request query, PointReader run, String noun) {
    List<IndexSpan> ordered = new ArrayList<>(spans);
    if (query.descending()) {
      Collections.reverse(ordered);
    }
    List<IndexSpan> shown = new ArrayList<>();
    BigInteger skip = BigInteger.valueOf(query.offset());
    BigInteger total = BigInteger.ZERO;
    for (IndexSpan span : ordered) {
      BigInteger skipped = skip.min(count(span));
      BigInteger taken = count(span).subtract(skipped);
      if (query.limit() != Long.MAX_VALUE) {
        taken = taken.min(BigInteger.valueOf(query.limit()).subtract(total));
      }
      skip = skip.subtract(skipped);
      total = total.add(taken);
      if (taken.signum() > 0) {
        shown.add(part(span, skipped.longValue(), taken.longValue(), query.descending()));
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

  private static IndexSpan part(IndexSpan span, long skipped, long taken, boolean descending) {
    return descending
        ? new IndexSpan(span.last() - skipped - taken + 1, span.last() - skipped)
        : new IndexSpan(span.first() + skipped, span.first() + skipped + taken - 1);
  }
}
