package io.infill.query.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.read.Source;
import io.infill.fill.time.TimeRanges;
import io.infill.query.expr.Expr;
import io.infill.query.plan.Plan;
import io.infill.query.run.Context;
import io.infill.query.text.ValueText;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Chunks;
import io.infill.query.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;

/**
 * A row for each of some series: the time of its latest point in some ranges, and its value as a
 * text. Both are null if it has none.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LatestPoints(List<Series> series, long[] ranges) implements Plan {
  private static final int SERIES_PER_PART = 256;

  @Override
  public List<DataType> types() {
    return List.of(DataType.TIMESTAMP, DataType.TEXT);
  }

  @Override
  public List<Plan> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Seek the latest point of " + series.size() + " series";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    Storage storage = new Storage(context);
    TimeRanges times = Storage.ranges(ranges);
    Iterator<Series> rest = series.iterator();
    return () -> {
      Vector at = Vector.allocate(DataType.TIMESTAMP, Math.min(SERIES_PER_PART, series.size()));
      Vector values = Vector.allocate(DataType.TEXT, Math.min(SERIES_PER_PART, series.size()));
      int size = 0;
      for (long bytes = 0;
          size < SERIES_PER_PART && bytes < Chunk.TEXT_BYTES && rest.hasNext();
          size++) {
        Series each = rest.next();
        Source.Point point = storage.source(each, times).last(Long.MIN_VALUE, Long.MAX_VALUE);
        if (point != null) {
          String text =
              each.type().isBytes()
                  ? ValueText.format(each.type(), point.text())
                  : ValueText.format(each.type(), point.bits());
          at.set(size, point.time());
          values.setText(size, text.getBytes(UTF_8), Vector.STORED);
          bytes += text.length();
        }
      }
      return size == 0 ? null : new Chunk(size, at, values);
    };
  }

  @Override
  public List<Plan> split(List<Expr> together) {
    List<Plan> parts = new ArrayList<>();
    for (int from = 0; together.isEmpty() && from < series.size(); from += SERIES_PER_PART) {
      parts.add(
          new LatestPoints(
              series.subList(from, Math.min(series.size(), from + SERIES_PER_PART)), ranges));
    }
    return parts.isEmpty() ? List.of(this) : parts;
  }
}
