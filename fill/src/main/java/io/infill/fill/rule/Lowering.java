package io.infill.fill.rule;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Members;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.expr.Types;
import io.infill.fill.gaps.MissingBins;
import io.infill.fill.gaps.ShiftOperator;
import io.infill.fill.group.Grouping;
import io.infill.fill.group.Segments;
import io.infill.fill.group.SetOperations;
import io.infill.fill.group.WindowRows;
import io.infill.fill.join.JoinOperator;
import io.infill.fill.math.Numbers;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.GivenOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.OperatorRows;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.Rule;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.over.WindowOperator;
import io.infill.fill.plan.Part;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.AddBins;
import io.infill.fill.plan.Plan.AddCurves;
import io.infill.fill.plan.Plan.AddEstimate;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.EachPart;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.Plan.Filter;
import io.infill.fill.plan.Plan.Given;
import io.infill.fill.plan.Plan.Join;
import io.infill.fill.plan.Plan.Limit;
import io.infill.fill.plan.Plan.Membership;
import io.infill.fill.plan.Plan.NumberRuns;
import io.infill.fill.plan.Plan.NumberWindows;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.SampleTable;
import io.infill.fill.plan.Plan.ScanLatest;
import io.infill.fill.plan.Plan.ScanSeries;
import io.infill.fill.plan.Plan.ScanTable;
import io.infill.fill.plan.Plan.SetOperation;
import io.infill.fill.plan.Plan.Shift;
import io.infill.fill.plan.Plan.Sort;
import io.infill.fill.plan.Plan.Union;
import io.infill.fill.plan.Plan.Window;
import io.infill.fill.plan.Planned;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Request;
import io.infill.fill.run.Context;
import io.infill.fill.scan.InquiryScan;
import io.infill.fill.scan.LatestPoints;
import io.infill.fill.scan.TableScan;
import io.infill.fill.series.QueryRows;
import io.infill.fill.series.SeriesRead;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.table.StoredDevices;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a plan into operators, from its leaves up. Each node is offered to the operator below it,
 * which takes what it can: a scan takes a condition or an order, and statistics take an aggregate.
 * What is left becomes an operator of its own.
 */
public final class Lowering {
  /** A subquery with more distinct values is joined, which can spill. */
  private static final int MOST_LISTED = 10_000;

  final Context context;
  final Bindings run;

  /** Gives a part its own series in place of those of its pattern. */
  final UnaryOperator<Series> series;

  /** Null unless the plan is being explained. */
  private final @Nullable Set<Rule> fired;

  private Lowering(Bindings run, @Nullable Set<Rule> fired) {
    context = run.context();
    this.run = run;
    series = run.series();
    this.fired = fired;
  }

  private static Lowering of(Context context, @Nullable Set<Rule> fired) {
    return new Lowering(Bindings.of(context), fired);
  }

  /** Returns the operator that gives the rows of a plan. */
  public static Operator lower(Context context, Plan plan) {
    return of(context, null).lower(plan);
  }

  /** Starts a request that names its own columns. */
  public static Rows start(Context context, Request request) {
    if (request.shape() instanceof Inquiry asked) {
      return ScanRules.inquire(context, request, asked);
    }
    return QueryRows.start(
        context, ScanRules.request(of(context, null), ScanSeries.of(request)), null);
  }

  /** Starts a query. One that only reads series gives their batches as they are. */
  public static Rows start(Context context, Planned query) {
    Operator root = lower(context, query.plan());
    Operator read =
        !query.hasTime() && root instanceof ProjectOperator project && dropsOnlyTheTime(project)
            ? project.input()
            : root;
    boolean isDirect =
        read instanceof SeriesRead direct
            && direct.request().isTotals() != query.hasTime()
            && direct.request().columns().size() == query.titles().size();
    return isDirect
        ? QueryRows.start(context, ((SeriesRead) read).request(), query.titles())
        : new OperatorRows(context, root, query.titles(), query.hasTime());
  }

  private static boolean dropsOnlyTheTime(ProjectOperator project) {
    return IntStream.range(0, project.width()).allMatch(i -> project.exprs().get(i).isSlot(i + 1));
  }

  /** Returns the lines of EXPLAIN: each step with those that it reads below it, then the rules. */
  public static List<String> explain(Context context, Plan plan) {
    Set<Rule> fired = EnumSet.noneOf(Rule.class);
    Lowering lowering = of(context, fired);
    List<String> lines = new ArrayList<>();
    lowering.explain(lowering.inParts(lowering.lower(plan)), "", lines);
    lines.add(
        "Rules: "
            + (fired.isEmpty()
                ? "none"
                : fired.stream()
                    .map(rule -> rule.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(", "))));
    return lines;
  }

  private void explain(Operator step, String indent, List<String> lines) {
    lines.add(indent + step.describe());
    Rule own = step.rule();
    if (own != null) {
      fire(own);
    }
    step.inputs().forEach(input -> explain(input, indent + "  ", lines));
  }

  void fire(Rule rule) {
    if (fired != null) {
      fired.add(rule);
    }
  }

  /** Notes a rule if a test of its outcome holds, which only EXPLAIN pays for. */
  private Operator noting(Rule rule, Operator made, BooleanSupplier holds) {
    if (fired != null && holds.getAsBoolean()) {
      fired.add(rule);
    }
    return made;
  }

  /** Marks an operator whose reader takes its parts on several threads. */
  private Operator inParts(Operator read) {
    return noting(Rule.SPLIT_BY_DEVICE, read, () -> read.split(List.of()).size() > 1);
  }

  Lowering forPart(Part part) {
    return new Lowering(new Bindings(context, run.from(), run.to(), part.ownSeries()), fired);
  }

  Lowering forHistory(long from, long to) {
    return new Lowering(new Bindings(context, from, to, series), null);
  }

  Operator lower(Plan plan) {
    if (plan instanceof Project project) {
      return ProjectOperator.of(lower(project.input()), run.bind(project.exprs()));
    } else if (plan instanceof ScanSeries scan) {
      return SeriesRead.of(context, ScanRules.request(this, scan));
    } else if (plan instanceof ScanTable scan) {
      return new TableScan(context, StoredDevices.of(context, scan.table().name()));
    } else if (plan instanceof Filter filter) {
      return filter(lower(filter.input()), run.bind(filter.condition()));
    } else if (plan instanceof Limit limit) {
      return limit(limit);
    } else if (plan instanceof Sort sort) {
      return sort(lower(sort.input()), sort.keys(), Long.MAX_VALUE);
    } else if (plan instanceof Aggregation groups) {
      return aggregation(groups);
    } else if (plan instanceof Given given) {
      return new GivenOperator(given.types(), given.rows());
    } else if (plan instanceof SampleTable sample) {
      return ScanRules.sample(this, sample);
    } else if (plan instanceof ScanLatest latest) {
      return LatestPoints.of(
          latest.series(),
          latest.titles(),
          latest.mayRepeat(),
          latest.times().exact(run, "SELECT LAST"));
    } else if (plan instanceof Plan.InquireSeries asked) {
      return ScanRules.inquire(this, asked);
    } else if (plan instanceof Plan.InquireTable asked) {
      return InquiryScan.of((TableScan) lower(asked.rows()), asked.column(), asked.inquiry());
    } else if (plan instanceof EachPart parts) {
      return new PartRules(this, parts).lower();
    } else if (plan instanceof Join join) {
      return join(join);
    } else if (plan instanceof Membership test) {
      return membership(test);
    } else if (plan instanceof Union union) {
      return union(union);
    }
    return over(plan, lower(((Plan.OfInput) plan).input()));
  }

  /** Lowers the nodes that work on all the rows of their input. */
  private Operator over(Plan plan, Operator input) {
    if (plan instanceof FillNulls fill) {
      return OffRules.fill(this, fill, input);
    } else if (plan instanceof Plan.AddIsOff test) {
      return OffRules.test(this, test, input);
    } else if (plan instanceof AddBins bins) {
      return new MissingBins(
          input,
          bins.bin(),
          bins.grid(),
          closedRanges(bins.bounds()),
          bins.ofNext(),
          Long.MAX_VALUE);
    } else if (plan instanceof AddEstimate estimate) {
      return new EstimateRules(this, estimate).lower(input);
    } else if (plan instanceof AddCurves curves) {
      return new CurveRules(this, curves).lower(input);
    } else if (plan instanceof SetOperation set) {
      return SetOperations.of(set.kind(), set.all(), input, lower(set.other()));
    } else if (plan instanceof Window window) {
      List<Expr> partition = run.bind(window.partition());
      List<SortKey> order = bound(window.order());
      Operator sorted =
          sort(input, Lists.joined(SortKey.ascending(partition), order), Long.MAX_VALUE);
      return new WindowOperator(
          inParts(sorted),
          partition,
          order,
          window.calls().stream().map(call -> call.map(run::bind)).toList());
    } else if (plan instanceof Shift shift) {
      return new ShiftOperator(
          input, run.bind(shift.groups()), run.bind(shift.value()), shift.ahead());
    } else if (plan instanceof NumberRuns runs) {
      return new Segments(input, runs.cut().on(run.bind(runs.cut().control())));
    }
    return WindowRows.of(
        input, TimeBounds.of(((NumberWindows) plan).windows(), run), context.precision());
  }

  private Operator filter(Operator input, Expr condition) {
    Operator made = input.where(condition);
    return noting(
        Rule.PUSH_DOWN_FILTER,
        made,
        () -> !(made instanceof FilterOperator left && left.condition().equals(condition)));
  }

  private List<SortKey> bound(List<SortKey> keys) {
    return keys.stream()
        .map(key -> new SortKey(run.bind(key.expr()), key.descending(), key.nullsFirst()))
        .toList();
  }

  private Operator sort(Operator input, List<SortKey> written, long limit) {
    List<SortKey> keys = bound(written);
    return noting(
        Rule.USE_ORDER,
        input.sorted(keys, limit),
        () -> !keys.isEmpty() && input.inOrder(keys) != null);
  }

  private Operator limit(Limit limit) {
    long needed = Numbers.later(limit.offset(), limit.limit());
    Operator first;
    if (limit.input() instanceof Sort sort) {
      first =
          noting(
              Rule.PUSH_DOWN_LIMIT,
              sort(lower(sort.input()), sort.keys(), needed),
              () -> needed != Long.MAX_VALUE);
    } else {
      Operator all = lower(limit.input());
      Operator cut = needed == Long.MAX_VALUE ? all : all.first(needed);
      first = noting(Rule.PUSH_DOWN_LIMIT, cut, () -> !cut.equals(all));
    }
    return first.page(limit.offset(), limit.limit());
  }

  private Operator aggregation(Aggregation groups) {
    Grouping made =
        Grouping.of(
            lower(groups.input()),
            run.bind(groups.keys()),
            groups.calls().stream().map(call -> call.map(run::bind)).toList());
    inParts(made.input());
    return noting(Rule.USE_ORDER, made, () -> made.ordered() && !groups.keys().isEmpty());
  }

  private Operator join(Join join) {
    Operator left = inParts(lower(join.left()));
    Operator right = lower(join.right());
    Long tolerance = join.tolerance();
    return tolerance == null
        ? JoinOperator.of(join.rules(), left, right, join.kind(), run.bind(join.on()))
        : JoinOperator.asOf(join.rules(), left, right, join.kind(), run.bind(join.on()), tolerance);
  }

  private Operator membership(Membership test) {
    Chunk few =
        context.once(
            test,
            Chunk.class,
            () -> firstRows(context, Aggregation.distinct(test.members()), MOST_LISTED + 1));
    if (few.size() > MOST_LISTED) {
      return lower(test.joined());
    }
    fire(Rule.LIST_SUBQUERY);
    Expr sought = run.bind(test.sought());
    return lower(test.input())
        .with(
            List.of(few.size() == 0 ? Literal.FALSE : listed(context, test.rules(), sought, few)));
  }

  /**
   * Returns an expression that each run makes from the first rows of a subquery, which names no
   * outer column.
   */
  public static Expr ofSubquery(
      Plan subquery, int rows, DataType type, Function<Chunk, Expr> value) {
    Object key = new Object();
    return new Late(
        "subquery",
        type,
        List.of(),
        key,
        (run, none) ->
            value.apply(
                run.context()
                    .once(key, Chunk.class, () -> firstRows(run.context(), subquery, rows))));
  }

  /** Returns the test of a time against a list, which each run makes from a subquery's rows. */
  public static Expr amongInstants(Types types, Expr time, Plan subquery) {
    Object key = new Object();
    return new Late(
        "IN",
        DataType.BOOLEAN,
        List.of(time),
        key,
        (run, args) -> {
          Context context = run.context();
          Chunk rows =
              context.once(
                  key,
                  Chunk.class,
                  () ->
                      firstRows(
                          context, Aggregation.distinct(subquery), TimeFilter.MOST_INSTANTS + 1));
          if (rows.size() > TimeFilter.MOST_INSTANTS) {
            throw Refusals.invalid(
                "A subquery may give a fill at most " + TimeFilter.MOST_INSTANTS + " instants");
          }
          return listed(context, types, args.get(0), rows);
        });
  }

  private static Expr listed(Context context, Types types, Expr sought, Chunk rows) {
    Members members = new Members(context, types, sought);
    for (int row = 0; row < rows.size(); row++) {
      members.add(Literal.of(rows.column(0).cell(row)));
    }
    return members.sorted().test(sought);
  }

  private static Chunk firstRows(Context context, Plan subquery, int count) {
    return Operators.firstRows(context, lower(context, subquery), count, "a subquery");
  }

  private Operator union(Union union) {
    List<Operator> parts = union.parts().stream().map(this::lower).toList();
    return parts.stream().allMatch(part -> Operators.isInOrder(part, union.order()))
        ? UnionOperator.merging(parts, union.order())
        : UnionOperator.of(parts);
  }

  private long @Nullable [] closedRanges(@Nullable TimeBounds bounds) {
    long[] ranges = bounds == null ? null : bounds.times(run).timeRanges();
    if (ranges != null && ranges.length > 0 && !TimeRanges.of(ranges).isClosed()) {
      throw Refusals.invalid(
          "date_bin_gapfill needs both time bounds, lower and upper: write WHERE time >= ... AND time < ...");
    }
    return ranges;
  }
}
