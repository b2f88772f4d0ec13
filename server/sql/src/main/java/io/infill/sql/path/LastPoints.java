package io.infill.sql.path;

import io.infill.engine.DataType;
import io.infill.engine.Snapshot;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Condition;
import io.infill.fill.Query;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import io.infill.sql.shared.ValueText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The latest point of each of some series that has one. Each costs one seek. */
public final class LastPoints {
  private static final int SERIES_PER_QUERY = 256;

  /** A value travels as text, since the series of one result differ in type. */
  public record Point(long time, String title, String value, DataType type) {}

  private final List<Point> points = new ArrayList<>();
  private ReadCost cost = ReadCost.NONE;

  /** Reads the points among the times at which a condition holds. */
  public LastPoints(
      List<Projection> projections, List<String> from, Condition times, Execution run) {
    try (Snapshot snapshot = run.database().snapshot()) {
      Map<List<String>, Select> distinct = new LinkedHashMap<>();
      for (Select select : Projection.columns(projections, from, snapshot)) {
        distinct.putIfAbsent(List.of(select.series().path(), select.column().name()), select);
      }
      List<Select> all = List.copyOf(distinct.values());
      for (int i = 0; i < all.size(); i += SERIES_PER_QUERY) {
        List<Select> some = all.subList(i, Math.min(all.size(), i + SERIES_PER_QUERY));
        try (Rows rows = run.query(query(some).where(times), snapshot)) {
          add(some, Objects.requireNonNull(rows.next()));
          cost = cost.plus(rows.cost());
        }
      }
    }
  }

  public List<Point> points() {
    return points;
  }

  /** Returns some of the points as a result. */
  public Rows rows(List<Point> shown) {
    return new Listing<>(
        Listing.texts("Timeseries", "Value", "DataType"),
        true,
        cost,
        shown,
        (point, out) -> out.addAt(point.time, point.title, point.value, point.type.name()));
  }

  private static Query query(List<Select> series) {
    List<Select> columns = new ArrayList<>();
    for (Select select : series) {
      columns.add(Select.of(Aggregate.MAX_TIME, select.series()));
      columns.add(Select.of(Aggregate.LAST_VALUE, select.series()));
    }
    return Query.select(columns);
  }

  private void add(List<Select> series, Batch row) {
    for (int i = 0; i < series.size(); i++) {
      Cells value = row.column(2 * i + 1);
      if (!value.isNull(0)) {
        DataType type = value.type();
        String text =
            type.isBytes()
                ? ValueText.format(type, value.bytes(0))
                : ValueText.format(type, value.bits(0));
        points.add(
            new Point(row.column(2 * i).getLong(0), series.get(i).column().name(), text, type));
      }
    }
  }
}
