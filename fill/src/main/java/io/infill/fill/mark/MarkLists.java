package io.infill.fill.mark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.path.Companion;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Column;
import io.infill.fill.aggregate.Accumulator;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.aggregate.Pick;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.plan.Inquiries;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Planned;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.table.Table;
import io.infill.fill.text.ValueText;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans SHOW BAD and SHOW MARKS. */
public final class MarkLists {
  private static final List<String> OF_RECORD =
      List.of("kind", "start_time", "end_time", "points", "reason", "user", "marked_at");

  private MarkLists() {}

  /** Lists the points of some series that are set aside. */
  public static Planned bad(List<Series> series, TimeBounds times) {
    return Inquiries.onPaths(series, times, new SetAside());
  }

  /** Does the same for some fields in the scan of a table. */
  public static Planned bad(Table table, Plan rows, List<Integer> fields) {
    int tags = table.tags().size();
    List<Plan> parts = new ArrayList<>();
    // A table without fields still has the columns.
    for (int field : fields.isEmpty() ? List.of(table.time()) : fields) {
      Plan own = Inquiries.onTable(table, rows, field, new SetAside()).plan();
      List<Expr> columns = Slot.all(own.types());
      columns.add(
          tags,
          Literal.of(Vector.constant(DataType.TEXT, table.column(field).name().getBytes(UTF_8))));
      parts.add(Plan.Project.of(own, columns));
    }
    Plan all = new Plan.Union(parts, List.of());
    List<Expr> order = Lists.joined(Slot.range(all.types(), 0, tags), List.of(all.slot(tags + 1)));
    List<String> names = table.tags().stream().map(tag -> table.column(tag).name()).toList();
    return new Planned(
        all.sorted(SortKey.ascending(order)),
        Lists.joined(names, List.of("field", "time", "value")),
        false,
        tags + 1);
  }

  /** Lists the statements that touched some series at some times, oldest first. */
  public static Planned record(List<Series> series, TimeBounds times) {
    return byStatement(Inquiries.onPaths(series, times, new Notes()).plan(), 1);
  }

  /** Does the same for some columns in the scan of a table. */
  public static Planned record(Table table, Plan rows, List<Integer> columns) {
    List<Plan> parts =
        columns.stream()
            .map(column -> Inquiries.onTable(table, rows, column, new Notes()).plan())
            .toList();
    return byStatement(new Plan.Union(parts, List.of()), table.tags().size());
  }

  /** Joins the notes of each statement, whose columns start after the names of their series. */
  private static Planned byStatement(Plan notes, int names) {
    List<Expr> in = Slot.range(notes.types(), names, notes.width());
    Plan joined =
        new Plan.Aggregation(
            notes,
            List.of(in.get(0), in.get(1), in.get(5), in.get(6), in.get(7)),
            List.of(
                AggregateCall.pick(Pick.Best.LEAST, in.get(2), in.get(2)),
                AggregateCall.greatest(in.get(3)),
                AggregateCall.of("sum", DataType.INT64, PointsTotal::new, List.of(in.get(4)))));
    List<Expr> shown = Stream.of(1, 5, 6, 7, 2, 3, 4).map(joined::slot).toList();
    return new Planned(Plan.Project.of(joined, shown), OF_RECORD, false);
  }

  private static final class PointsTotal extends Accumulator {
    PointsTotal() {
      super(DataType.INT64);
    }

    @Override
    public void add(int group, Vector[] args, int from, int to) {
      for (int row = from; row < to; row++) {
        state[0].set(group, count(state[0], group) + count(args[0], row));
      }
    }
  }

  private static @Nullable PointScan scan(PointSource owner, Companion kind, TimeRanges times) {
    Series companion = Reserved.companion(owner.run().snapshot, owner.series(), kind);
    if (companion == null) {
      return null;
    }
    PointScan scan = new PointScan(PointSource.of(owner.run(), companion, times), false);
    scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    return scan;
  }

  private static void setText(Vector out, int row, @Nullable String text) {
    if (text != null) {
      out.setText(row, text.getBytes(UTF_8), Vector.STORED);
    }
  }

  private record SetAside() implements Inquiry {
    @Override
    public List<Column> columns(boolean onPaths) {
      return List.of(new Column("time", DataType.TIMESTAMP), new Column("value", DataType.TEXT));
    }

    @Override
    public String describe() {
      return "List the bad points";
    }

    @Override
    public Findings about(PointSource source, boolean descending) {
      PointScan scan = scan(source, Companion.BAD, source.ranges());
      DataType type = source.series().type();
      return (out, row) -> {
        if (scan == null || !scan.hasPoints()) {
          return false;
        }
        Point point = scan.point(scan.start++);
        out[0].set(row, point.time());
        setText(
            out[1],
            row,
            type.isBytes()
                ? ValueText.format(type, point.text())
                : ValueText.format(type, point.bits()));
        return true;
      };
    }
  }

  private record Notes() implements Inquiry {
    @Override
    public List<Column> columns(boolean onPaths) {
      return List.of(
          new Column("statement", DataType.INT64),
          new Column("kind", DataType.TEXT),
          new Column("start_time", DataType.TIMESTAMP),
          new Column("end_time", DataType.TIMESTAMP),
          new Column("points", DataType.INT64),
          new Column("reason", DataType.TEXT),
          new Column("user", DataType.TEXT),
          new Column("marked_at", DataType.TIMESTAMP));
    }

    @Override
    public String describe() {
      return "List the marks";
    }

    @Override
    public Findings about(PointSource source, boolean descending) {
      PointScan scan = scan(source, Companion.RECORD, TimeRanges.ALL);
      TimeRanges times = source.ranges();
      return (out, row) -> {
        while (scan != null && scan.hasPoints()) {
          Point point = scan.point(scan.start++);
          MarkNote note = MarkNote.decode(point.text());
          int first = times.firstReaching(note.start());
          if (first < times.size() && times.get(first).from() <= note.end()) {
            out[0].set(row, point.time());
            setText(out[1], row, note.act().kind().word());
            out[2].set(row, note.start());
            out[3].set(row, note.end());
            out[4].set(row, note.points());
            setText(out[5], row, note.act().reason());
            setText(out[6], row, note.act().user());
            out[7].set(row, note.markedAt());
            return true;
          }
        }
        return false;
      };
    }
  }
}
