package io.infill.sql.path;

import io.infill.engine.DataType;
import io.infill.fill.Condition;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.query.plan.Parallel;
import io.infill.query.plan.Plan;
import io.infill.query.run.Memory;
import io.infill.query.scan.LatestPoints;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Chunks;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Listing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The latest point of each of some series that has one. Each costs one seek. */
public final class LastPoints {
  private static final int POINT_BYTES = 160;

  /** A value travels as text, since the series of one result differ in type. */
  public record Point(long time, String title, String value, DataType type) {}

  private LastPoints() {}

  /**
   * Reads the points among the times at which a condition holds. A column that repeats comes once.
   */
  public static List<Point> of(
      Execution run, List<Select> columns, boolean mayRepeat, Condition times) {
    Set<List<String>> seen = new HashSet<>();
    List<Select> distinct =
        mayRepeat
            ? columns.stream()
                .filter(it -> seen.add(List.of(it.series().path(), it.column().name())))
                .toList()
            : columns;
    Plan latest =
        new LatestPoints(distinct.stream().map(Select::series).toList(), times.timeRanges());
    List<Point> points = new ArrayList<>(distinct.size());
    Memory memory = run.context().memory("the latest points");
    long bytes = 0;
    int next = 0;
    Chunks found = Parallel.open(run.context(), latest, latest.all());
    for (Chunk rows = found.next(); rows != null; rows = found.next()) {
      for (int row = 0; row < rows.size(); row++) {
        Select column = distinct.get(next++);
        if (!rows.column(0).isNull(row)) {
          points.add(
              new Point(
                  rows.column(0).bits(row),
                  column.column().name(),
                  rows.column(1).string(row),
                  column.series().type()));
        }
      }
      bytes += (long) rows.size() * POINT_BYTES + rows.bytes();
      memory.hold(bytes);
    }
    return points;
  }

  /** Returns some points as a result. */
  public static Rows rows(List<Point> shown) {
    return new Listing<>(
        Listing.texts("Timeseries", "Value", "DataType"),
        true,
        shown,
        (point, out) -> out.addAt(point.time, point.title, point.value, point.type.name()));
  }
}
