package io.infill.fill.rule;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.ops.Barrier;
import io.infill.fill.plan.CurveCall;
import io.infill.fill.plan.Plan;
import io.infill.fill.request.Shape;
import io.infill.fill.window.WindowGrid;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which stored series the columns of a plan come from. It follows one table, or series on paths,
 * through filters, expressions and groups. Of a join it follows the side that gives the rows their
 * time.
 *
 * @param table the scan, if the rows come from one table
 * @param condition on that table's columns; each row that is left meets it
 * @param windows on paths, those that the rows stand for
 */
record Provenance(
    Plan.@Nullable ScanTable table,
    Expr condition,
    Barrier.@Nullable Extents windows,
    List<Source> columns) {
  /** A larger expression is not followed, since each step could double it. */
  private static final int MOST_PARTS = 1_000;

  /**
   * Where one column comes from.
   *
   * @param exact its value, on the table's columns, if it has one in each stored row
   * @param read the table's columns that it is made from
   * @param series those on paths that it is made from
   * @param isTime on paths, whether it is the time of the rows
   */
  record Source(@Nullable Expr exact, Set<Integer> read, Set<Series> series, boolean isTime) {
    static final Source UNKNOWN = new Source(null, Set.of(), Set.of(), false);

    static Source of(List<Source> all, @Nullable Expr exact, boolean isTime) {
      Source joined = new Source(exact, new HashSet<>(), new HashSet<>(), isTime);
      for (Source each : all) {
        joined.read.addAll(each.read);
        joined.series.addAll(each.series);
      }
      return joined;
    }
  }

  /** Takes the column of the rows' time, or -1 if that is unknown. */
  static Provenance of(Lowering lowering, Plan plan, int time) {
    if (plan instanceof Plan.ScanTable scan) {
      List<Source> columns =
          IntStream.range(0, scan.width())
              .mapToObj(i -> new Source(scan.slot(i), Set.of(i), Set.of(), false))
              .toList();
      return new Provenance(scan, Literal.TRUE, null, columns);
    } else if (plan instanceof Plan.ScanSeries scan) {
      return ofSeries(lowering, scan);
    } else if (plan instanceof Plan.Project project) {
      Provenance input = of(lowering, project.input(), below(project.exprs(), time));
      return input.with(project.exprs().stream().map(it -> input.source(lowering, it)).toList());
    } else if (plan instanceof Plan.Aggregation groups) {
      return ofGroups(lowering, groups, time);
    } else if (plan instanceof Plan.Join join && time >= 0) {
      int width = join.left().width();
      if (time < width) {
        return of(lowering, join.left(), time).padded(plan.width());
      }
      Provenance right = of(lowering, join.right(), time - width);
      return right.with(Lists.joined(Collections.nCopies(width, Source.UNKNOWN), right.columns));
    } else if (plan instanceof Plan.Union union) {
      return ofUnion(union.parts().stream().map(part -> of(lowering, part, -1)).toList());
    } else if (plan instanceof Plan.OfInput step) {
      return of(lowering, step.input(), time < step.input().width() ? time : -1)
          .through(lowering, step);
    }
    return new Provenance(null, Literal.TRUE, null, List.of()).padded(plan.width());
  }

  /** Returns the one column of the input from which one of some expressions is made, or -1. */
  private static int below(List<Expr> exprs, int index) {
    BitSet read = index < 0 || index >= exprs.size() ? new BitSet() : exprs.get(index).reads();
    return read.cardinality() == 1 ? read.nextSetBit(0) : -1;
  }

  private static Provenance ofSeries(Lowering lowering, Plan.ScanSeries scan) {
    List<Source> columns = new ArrayList<>();
    columns.add(new Source(null, Set.of(), Set.of(), !scan.request().isTotals()));
    scan.request()
        .columns()
        .forEach(
            each ->
                columns.add(
                    new Source(
                        null, Set.of(), Set.of(lowering.series.apply(each.series())), false)));
    Shape shape = scan.request().shape();
    Shape.Windowed windows =
        shape instanceof Shape.Numbered some
            ? some.windows()
            : shape instanceof Shape.Windowed all ? all : null;
    return new Provenance(
        null, Literal.TRUE, windows == null ? null : grid(lowering, windows), columns);
  }

  private static WindowGrid grid(Lowering lowering, Shape.Windowed windows) {
    return new WindowGrid(windows, lowering.context.precision());
  }

  private static Provenance ofGroups(Lowering lowering, Plan.Aggregation groups, int time) {
    Provenance input = of(lowering, groups.input(), below(groups.keys(), time));
    List<Source> columns = new ArrayList<>();
    groups.keys().forEach(key -> columns.add(input.source(lowering, key)));
    for (var call : groups.calls()) {
      List<Source> read = call.arguments().stream().map(it -> input.source(lowering, it)).toList();
      columns.add(Source.of(read, null, false));
    }
    return input.with(columns);
  }

  /** On paths, a union puts together the sources of one query's aggregates, or its windows. */
  private static Provenance ofUnion(List<Provenance> parts) {
    Provenance first = parts.get(0);
    List<Source> columns = new ArrayList<>();
    if (parts.stream().allMatch(part -> part.table == null)) {
      for (int i = 0; i < first.columns.size(); i++) {
        int column = i;
        List<Source> all = parts.stream().map(part -> part.columns.get(column)).toList();
        columns.add(Source.of(all, null, all.stream().anyMatch(Source::isTime)));
      }
    }
    return new Provenance(null, Literal.TRUE, first.windows, columns).padded(first.columns.size());
  }

  private Provenance through(Lowering lowering, Plan.OfInput step) {
    List<Source> all = new ArrayList<>(columns);
    if (step instanceof Plan.Filter filter) {
      List<Expr> known = new ArrayList<>(List.of(condition));
      for (Expr part : Logic.conjuncts(lowering.run.bind(filter.condition()))) {
        Expr exact = exact(part);
        known.add(exact == null ? Literal.TRUE : exact);
      }
      return new Provenance(table, Logic.and(known), windows, columns);
    } else if (step instanceof Plan.NumberWindows numbered) {
      all.add(new Source(null, Set.of(), Set.of(), true));
      return new Provenance(table, condition, grid(lowering, numbered.windows().windows()), all);
    } else if (step instanceof Plan.AddCurves curves) {
      for (CurveCall curve : curves.curves()) {
        Source value =
            of(lowering, curve.timeline().rows(), curve.timeline().bounds().time())
                .source(lowering, curve.value());
        all.add(Source.of(List.of(value), null, false));
      }
    }
    return with(all).padded(step.width());
  }

  private Provenance with(List<Source> others) {
    return new Provenance(table, condition, windows, others);
  }

  private Provenance padded(int width) {
    List<Source> all = new ArrayList<>(columns);
    while (all.size() < width) {
      all.add(Source.UNKNOWN);
    }
    return with(all);
  }

  /** Returns where an expression on these columns comes from. */
  Source source(Lowering lowering, Expr written) {
    if (written instanceof Slot slot) {
      return columns.get(slot.index());
    }
    List<Source> read = written.reads().stream().mapToObj(columns::get).toList();
    // The index of a window becomes its label.
    boolean isTime = written.isCall("window") && read.stream().anyMatch(Source::isTime);
    return Source.of(read, exact(lowering.run.bind(written)), isTime);
  }

  private @Nullable Expr exact(Expr expr) {
    if (table == null || !expr.readsOnly(column -> columns.get(column).exact != null)) {
      return null;
    }
    Expr exact = expr.over(column -> Objects.requireNonNull(columns.get(column).exact));
    return exact.size() > MOST_PARTS ? null : exact;
  }

  /** Returns the bins whose labels a column holds, if it does, given the table's time. */
  @Nullable Bins bins(int column, int time) {
    Expr exact = columns.get(column).exact;
    return exact == null ? null : Bins.of(exact, time);
  }

  /** Returns whether a column of a type is the time of the rows, or the label of their bins. */
  boolean isTime(int column, DataType type, int time) {
    Source source = columns.get(column);
    return type == DataType.TIMESTAMP
        && (source.isTime
            || (source.exact != null && source.exact.isSlot(time))
            || bins(column, time) != null);
  }
}
