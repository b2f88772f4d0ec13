package io.infill.fill.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Condition;
import io.infill.fill.expr.Expr;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Rule;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.run.Context;
import io.infill.fill.text.ValueText;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A row for each of some series that has a point in some ranges: the time of the latest, a title,
 * the value as a text, and its type.
 *
 * @param titles null stands for the series' path
 */
public record LatestPoints(List<Series> series, List<@Nullable String> titles, TimeRanges ranges)
    implements Operator {
  /** Those of the columns after the time. */
  public static final List<String> TITLES = List.of("Timeseries", "Value", "DataType");

  public static final List<DataType> TYPES =
      List.of(DataType.TIMESTAMP, DataType.TEXT, DataType.TEXT, DataType.TEXT);

  private static final int SERIES_PER_PART = 256;

  /** With {@code mayRepeat}, it leaves out a series that comes again under the same title. */
  public static Operator of(
      List<Series> series, List<@Nullable String> titles, boolean mayRepeat, Condition times) {
    TimeRanges ranges = TimeRanges.of(times.timeRanges());
    LatestPoints all = new LatestPoints(series, titles, ranges);
    if (!mayRepeat) {
      return all;
    }
    Set<List<Object>> seen = new HashSet<>();
    int[] kept =
        IntStream.range(0, series.size())
            .filter(i -> seen.add(List.of(series.get(i), all.title(i))))
            .toArray();
    return new LatestPoints(
        Arrays.stream(kept).mapToObj(series::get).toList(),
        Arrays.stream(kept).<@Nullable String>mapToObj(all::title).toList(),
        ranges);
  }

  private String title(int index) {
    String title = titles.get(index);
    return title == null ? series.get(index).path() : title;
  }

  @Override
  public List<DataType> types() {
    return TYPES;
  }

  @Override
  public Rule rule() {
    return Rule.SEEK;
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Seek the latest point of " + series.size() + " series";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    PointReader storage = new PointReader(context);
    Map<DataType, byte[]> typeNames = new EnumMap<>(DataType.class);
    ListIterator<Series> rest = series.listIterator();
    return () -> {
      int most = Math.min(SERIES_PER_PART, series.size() - rest.nextIndex());
      Vector[] columns =
          types().stream().map(type -> Vector.allocate(type, most)).toArray(Vector[]::new);
      int size = 0;
      for (long bytes = 0; size < most && bytes < Chunk.TEXT_BYTES && rest.hasNext(); ) {
        Series each = rest.next();
        PointSource.Point point =
            PointSource.of(storage, each, ranges).last(Long.MIN_VALUE, Long.MAX_VALUE);
        if (point != null) {
          DataType type = each.type();
          String text =
              type.isBytes()
                  ? ValueText.format(type, point.text())
                  : ValueText.format(type, point.bits());
          columns[0].set(size, point.time());
          columns[1].setText(size, title(rest.previousIndex()).getBytes(UTF_8), Vector.STORED);
          columns[2].setText(size, text.getBytes(UTF_8), Vector.STORED);
          columns[3].setText(
              size++,
              typeNames.computeIfAbsent(type, it -> it.name().getBytes(UTF_8)),
              Vector.STORED);
          bytes += text.length();
        }
      }
      return size == 0 ? null : new Chunk(size, columns);
    };
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    List<Operator> parts = new ArrayList<>();
    for (int from = 0; together.isEmpty() && from < series.size(); from += SERIES_PER_PART) {
      int to = Math.min(series.size(), from + SERIES_PER_PART);
      parts.add(new LatestPoints(series.subList(from, to), titles.subList(from, to), ranges));
    }
    return parts.isEmpty() ? List.of(this) : parts;
  }
}
