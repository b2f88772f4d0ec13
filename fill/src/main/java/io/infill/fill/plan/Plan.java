package io.infill.fill.plan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.TimeGrid;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.Types;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.group.RunCut;
import io.infill.fill.group.SetKind;
import io.infill.fill.join.JoinKind;
import io.infill.fill.ops.Policy;
import io.infill.fill.over.WindowCall;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.scan.LatestPoints;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.table.Table;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a query asks for, as a tree; immutable and typed. It holds no snapshot and no context, so it
 * can be described, kept and run many times. Java's queries and both dialects of SQL build one, and
 * the package {@code rule} turns it into the operators of one run.
 *
 * <p>Columns go by their numbers. A node that adds some puts them after those of its input.
 */
public sealed interface Plan {
  List<DataType> types();

  default int width() {
    return types().size();
  }

  default Expr slot(int column) {
    return new Slot(column, types().get(column));
  }

  /** Returns the rows with more columns, which are computed. */
  default Plan with(List<Expr> more) {
    return Project.of(this, Lists.joined(Slot.all(types()), more));
  }

  /** Returns the rows for which a condition is true. */
  default Plan where(Expr condition) {
    return condition.equals(Literal.TRUE) ? this : new Filter(this, condition);
  }

  /** Returns the rows in an order. Ties keep theirs. */
  default Plan sorted(List<SortKey> keys) {
    return keys.isEmpty() ? this : new Sort(this, keys);
  }

  /** Returns the rows after an offset, up to a limit. */
  default Plan page(long offset, long limit) {
    return offset == 0 && limit == Long.MAX_VALUE ? this : new Limit(this, offset, limit);
  }

  /** A node that has the columns of its input, and perhaps more. */
  sealed interface OfInput extends Plan {
    Plan input();

    default List<DataType> added() {
      return List.of();
    }

    @Override
    default List<DataType> types() {
      List<DataType> more = added();
      return more.isEmpty() ? input().types() : Lists.joined(input().types(), more);
    }
  }

  // Sources

  /** Rows that are part of the plan. */
  record Given(List<DataType> types, Chunk rows) implements Plan {
    /** What a query without FROM reads. */
    public static final Given ONE_ROW = new Given(List.of(), Chunk.ONE_ROW);

    public static Given none(List<DataType> types) {
      return new Given(types, new Chunk(0, Chunk.nulls(types)));
    }
  }

  /** The rows of a stored table, which each run finds in its own snapshot. */
  record ScanTable(Table table) implements Plan {
    @Override
    public List<DataType> types() {
      return table.types();
    }
  }

  /**
   * A row of each device of a table at each of some instants, with its fields filled.
   *
   * @param clock the field whose times the instants are, if they are those of a series
   * @param bands the fields for which the two ends of the band and the method are added
   */
  record SampleTable(
      ScanTable input, Instants instants, int clock, Policies fill, List<Integer> bands)
      implements OfInput {
    @Override
    public List<DataType> added() {
      return bands.stream()
          .flatMap(
              field -> Stream.of(input.types().get(field), input.types().get(field), DataType.TEXT))
          .toList();
    }
  }

  /**
   * The time and some columns of series: their points, their values at instants or on a grid, or
   * their aggregates in windows, with a fill.
   *
   * @param where what the points must meet besides the request's own condition. It sees the time
   *     and then the series {@code tested}
   * @param instants the rows, in place of the request's
   */
  record ScanSeries(Request request, Expr where, List<Series> tested, @Nullable Instants instants)
      implements Plan {
    public static ScanSeries of(Request request) {
      return new ScanSeries(request, Literal.TRUE, List.of(), null);
    }

    @Override
    public List<DataType> types() {
      return request.types();
    }
  }

  /**
   * A row for each series that has a point: the time of the latest, a title, the value as a text,
   * and its type.
   *
   * @param titles null stands for the series' path
   */
  record ScanLatest(
      List<Series> series, List<@Nullable String> titles, boolean mayRepeat, TimeBounds times)
      implements Plan {
    @Override
    public List<DataType> types() {
      return LatestPoints.TYPES;
    }
  }

  /**
   * The rows of some devices, or of some sets of tags, one after another: the time, the names of
   * the part, then its columns.
   *
   * @param absent for each column, what a part shows that lacks it
   * @param order of the rows within each part
   * @param limit how many rows of each part can matter
   * @param alike whether the parts are devices, and share one condition on the time alone
   */
  record EachPart(
      List<DataType> types,
      int count,
      IntFunction<Part> parts,
      List<Part.Pattern> patterns,
      List<Vector> absent,
      List<SortKey> order,
      long limit,
      boolean alike)
      implements Plan {}

  /** The answers of some series to a question, each after its path. */
  record InquireSeries(List<Series> series, TimeBounds times, Inquiry inquiry) implements Plan {
    @Override
    public List<DataType> types() {
      return Lists.joined(List.of(DataType.TEXT), inquiry.types());
    }
  }

  /**
   * The answers of one column of each device to a question, each after its tags.
   *
   * @param rows a table's scan, perhaps under a condition
   */
  record InquireTable(Plan rows, List<Integer> tags, int column, Inquiry inquiry) implements Plan {
    @Override
    public List<DataType> types() {
      return Lists.joined(tags.stream().map(rows.types()::get).toList(), inquiry.types());
    }
  }

  // The relational nodes

  record Filter(Plan input, Expr condition) implements OfInput {}

  record Project(Plan input, List<Expr> exprs) implements Plan {
    public static Plan of(Plan input, List<Expr> exprs) {
      return new Project(input, List.copyOf(exprs));
    }

    @Override
    public List<DataType> types() {
      return Expr.types(exprs);
    }

    @Override
    public int width() {
      return exprs.size();
    }

    @Override
    public Expr slot(int column) {
      return new Slot(column, exprs.get(column).type());
    }
  }

  /**
   * A row for each group, in the order of the keys: the keys, then the aggregates. With no keys
   * there is always one row.
   */
  record Aggregation(Plan input, List<Expr> keys, List<AggregateCall> calls) implements Plan {
    /** Returns each distinct row once. */
    public static Plan distinct(Plan input) {
      return new Aggregation(input, Slot.all(input.types()), List.of());
    }

    @Override
    public List<DataType> types() {
      return Lists.joined(Expr.types(keys), calls.stream().map(AggregateCall::type).toList());
    }
  }

  /**
   * The columns of a left and a right row, for each pair that meets a condition.
   *
   * @param tolerance if given, the last part of the condition compares times, and only the right
   *     rows at the nearest time within this distance are pairs; -1 is any distance
   */
  record Join(Types rules, Plan left, Plan right, JoinKind kind, Expr on, @Nullable Long tolerance)
      implements Plan {
    public static Plan of(Types rules, Plan left, Plan right, JoinKind kind, Expr on) {
      return new Join(rules, left, right, kind, on, null);
    }

    @Override
    public List<DataType> types() {
      return Lists.joined(left.types(), right.types());
    }
  }

  /**
   * Adds whether a value is among those of a subquery, which names no outer column.
   *
   * @param joined the same rows by way of joins, for when the members are too many to list
   */
  record Membership(Plan input, Types rules, Expr sought, Plan members, Plan joined)
      implements OfInput {
    @Override
    public List<DataType> added() {
      return List.of(DataType.BOOLEAN);
    }
  }

  /** The rows of several plans of the same types. If each is in an order, they keep it together. */
  record Union(List<Plan> parts, List<SortKey> order) implements Plan {
    @Override
    public List<DataType> types() {
      return parts.get(0).types();
    }
  }

  /** UNION, EXCEPT or INTERSECT. With {@code all}, repeated rows count. */
  record SetOperation(Plan input, Plan other, SetKind kind, boolean all) implements OfInput {}

  /** Adds a column for each window function. The rows come by partition, each in the order. */
  record Window(Plan input, List<Expr> partition, List<SortKey> order, List<WindowCall> calls)
      implements OfInput {
    @Override
    public List<DataType> added() {
      return calls.stream().map(WindowCall::type).toList();
    }
  }

  record Sort(Plan input, List<SortKey> keys) implements OfInput {}

  record Limit(Plan input, long offset, long limit) implements OfInput {}

  // Rows in time. The input of each comes group by group, and each group in the order of its time.

  /** Adds a value of the row before, or after, in the group. */
  record Shift(Plan input, List<Expr> groups, Expr value, boolean ahead) implements OfInput {
    @Override
    public List<DataType> added() {
      return List.of(value.type());
    }
  }

  /** Adds the number of each row's run, and leaves out those that are in none. */
  record NumberRuns(Plan input, RunCut cut) implements OfInput {
    @Override
    public List<DataType> added() {
      return List.of(DataType.INT64);
    }
  }

  /**
   * Gives each row, whose time is column 0, once for each window that holds it, and adds that
   * index.
   */
  record NumberWindows(Plan input, Shape.Numbered windows) implements OfInput {
    @Override
    public List<DataType> added() {
      return List.of(DataType.INT64);
    }
  }

  /**
   * Adds a row of nulls for each bin that a group lacks. The bin follows the other keys.
   *
   * @param bounds the times whose bins each group gets; null for those from its first row to its
   *     last
   * @param ofNext the columns that an added row takes from the next row of its group
   */
  record AddBins(
      Plan input, int bin, TimeGrid grid, @Nullable TimeBounds bounds, List<Integer> ofNext)
      implements OfInput {}

  /**
   * Fills the nulls of some columns from the other rows of their group.
   *
   * @param time the column from which distances are measured, or {@link #NO_TIME}
   * @param carries whether it only brings values to where a later step needs them, and so passes
   *     time off
   */
  record FillNulls(
      Plan input, List<Integer> groups, int time, List<FillTarget> targets, boolean carries)
      implements OfInput {
    public static final int NO_TIME = NullFill.NO_TIME;

    public FillNulls(Plan input, List<Integer> groups, int time, List<FillTarget> targets) {
      this(input, groups, time, targets, false);
    }
  }

  /**
   * Adds, where a column is null or was filled by a line, an estimate, the two ends of its band,
   * and its method.
   */
  record AddEstimate(
      Plan input, List<Integer> groups, int time, int column, Policy policy, History history)
      implements OfInput {
    @Override
    public List<DataType> added() {
      DataType type = input.types().get(column);
      return List.of(type, type, type, DataType.TEXT);
    }
  }

  /**
   * Adds whether the series behind a column are known to be off at the time in another.
   *
   * @param needsNext whether to say so too if they go off before their next point
   */
  record AddIsOff(Plan input, List<Integer> groups, int time, int column, boolean needsNext)
      implements OfInput {
    @Override
    public List<DataType> added() {
      return List.of(DataType.BOOLEAN);
    }
  }

  /**
   * Adds to the rows of an {@link Aggregation} what happens between points: areas, and the rise of
   * counters. The keys are those of the curves' groups, and then any bin or window.
   *
   * @param windows if given, the last key is the index of one of these
   * @param ofSilent if given, a group without a row is added where a curve has a value, with these
   *     constants after its keys
   */
  record AddCurves(
      Plan input,
      List<CurveCall> curves,
      Shape.@Nullable Numbered windows,
      @Nullable List<Expr> ofSilent)
      implements OfInput {
    @Override
    public List<DataType> added() {
      return Collections.nCopies(curves.size(), DataType.DOUBLE);
    }
  }
}
