package io.infill.fill.rule;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Rows;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.ParameterComparison;
import io.infill.fill.expr.Slot;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Filter;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.SampleTable;
import io.infill.fill.plan.Plan.ScanSeries;
import io.infill.fill.plan.Planned;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Selection;
import io.infill.fill.run.Runner;
import io.infill.fill.search.NearestSearch;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.TableLayout;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan that only fills some series of one device at one instant, which a parameter gives. It is
 * run as a search for each, with no context and no operator. Whatever is out of the ordinary, it
 * leaves to the plan.
 */
public final class PointFill {
  private final List<Column> columns;
  private final boolean hasTime;
  private final int instant;
  private final List<Output> outputs;

  /** The storage group of the table, unless the series are on paths. */
  private final @Nullable String group;

  /** For each tag of the table: its text, or the index of the parameter that gives it. */
  private final List<Object> tags;

  /** Where a column comes from. */
  private sealed interface Output {}

  private record TheTime() implements Output {}

  private record OfTag(int index) implements Output {}

  private record OfSeries(Series series, Policy policy) implements Output {}

  private record OfField(String measurement, Policy policy) implements Output {}

  private PointFill(
      Planned query, int instant, List<Output> outputs, @Nullable Table table, List<Object> tags) {
    columns = List.copyOf(query.columns());
    hasTime = query.hasTime();
    this.instant = instant;
    this.outputs = outputs;
    group = table == null ? null : table.name().group();
    this.tags = tags;
  }

  /** Returns null unless a query is such a fill. */
  public static @Nullable PointFill of(Planned query) {
    if (!(query.plan() instanceof Project project)
        || !project.exprs().stream().allMatch(Slot.class::isInstance)) {
      return null;
    }
    List<Integer> picked =
        project.exprs().stream()
            .skip(query.hasTime() ? 1 : 0)
            .map(each -> ((Slot) each).index())
            .toList();
    Plan source = project.input() instanceof Filter filter ? filter.input() : project.input();
    Expr condition = project.input() instanceof Filter filter ? filter.condition() : Literal.TRUE;
    if (source instanceof ScanSeries scan
        && scan.where().equals(Literal.TRUE)
        && condition.equals(Literal.TRUE)) {
      return onPaths(query, scan, picked);
    }
    return source instanceof SampleTable sample ? onTable(query, sample, condition, picked) : null;
  }

  /** Returns the parameter that a test makes its argument equal to, or -1. */
  private static int parameterOf(Expr test) {
    return test instanceof Late late
            && late.detail() instanceof ParameterComparison compared
            && compared.kind() == Comparison.EQUAL
        ? compared.index()
        : -1;
  }

  private static int instantOf(@Nullable Instants instants) {
    return instants instanceof Instants.AtListed listed
        ? parameterOf(listed.test().condition())
        : -1;
  }

  private static @Nullable PointFill onPaths(Planned query, ScanSeries scan, List<Integer> picked) {
    int instant = instantOf(scan.instants());
    List<Output> outputs = new ArrayList<>();
    for (int column : instant < 0 ? List.<Integer>of() : picked) {
      Selection select = scan.request().columns().get(column - 1);
      Policy policy = scan.request().fill().forType(select.type(), true);
      if (select.view() != View.VALUE || policy.method() == Policy.Method.ESTIMATE) {
        return null;
      }
      outputs.add(new OfSeries(select.series(), policy));
    }
    return instant < 0 ? null : new PointFill(query, instant, outputs, null, List.of());
  }

  private static @Nullable PointFill onTable(
      Planned query, SampleTable sample, Expr condition, List<Integer> picked) {
    Table table = sample.input().table();
    int instant = instantOf(sample.instants());
    List<Object> tags = tagsOf(table, Logic.conjuncts(condition));
    if (instant < 0 || tags == null || !sample.bands().isEmpty()) {
      return null;
    }
    List<Output> outputs = new ArrayList<>();
    for (int column : picked) {
      Table.Column own = table.column(column);
      Policy policy = sample.fill().forType(own.type(), true);
      if (own.role() == TableColumn.Role.ATTRIBUTE || policy.method() == Policy.Method.ESTIMATE) {
        return null;
      }
      outputs.add(
          column == table.time()
              ? new TheTime()
              : own.role() == TableColumn.Role.TAG
                  ? new OfTag(table.tags().indexOf(column))
                  : new OfField(TableDevice.measurement(own), policy));
    }
    return new PointFill(query, instant, outputs, table, tags);
  }

  /** Returns null unless the tests make each tag equal to a text, and do nothing else. */
  private static @Nullable List<Object> tagsOf(Table table, List<Expr> tests) {
    List<Object> tags = new ArrayList<>();
    for (int tag : table.tags()) {
      for (Expr test : tests) {
        if (!test.isCall("=")
            || !test.args().get(0).isSlot(tag)
            || !test.args().get(0).type().isBytes()
            || test.args().get(0).type() == DataType.BLOB) {
          continue;
        } else if (parameterOf(test) >= 0) {
          tags.add(parameterOf(test));
        } else if (test instanceof Call
            && test.args().get(1) instanceof Literal text
            && text.type() == DataType.STRING
            && !text.value().isNull(0)) {
          tags.add(text.value().string(0));
        }
        break;
      }
    }
    return tags.size() == table.tags().size() && tags.size() == tests.size() ? tags : null;
  }

  /**
   * Returns the row, or null if the plan must run. The snapshot has the schema that the plan was
   * made for.
   */
  public @Nullable Rows run(
      Runner runner, Snapshot snapshot, NearestSearch search, @Nullable Object[] parameters) {
    Object given = parameters[instant];
    String device = group == null ? "" : device(group, parameters);
    if (device == null
        || !(given instanceof Long || given instanceof Integer || given instanceof Instant)) {
      return null;
    }
    long time =
        given instanceof Instant moment
            ? runner.database().precision().ticks(moment)
            : ((Number) given).longValue();
    Cells[] cells = new Cells[outputs.size()];
    // A device of a table has a row only if it has a point somewhere.
    boolean exists = group == null;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = new Cells(columns.get(i).type(), 1);
      Output output = outputs.get(i);
      if (output instanceof OfSeries own) {
        PointSource.fillAt(
            search, snapshot, own.series, time, own.policy, runner.defaultReach(), cells[i], 0);
      } else if (output instanceof OfField field) {
        Series series = Reserved.find(snapshot, device, field.measurement);
        if (series == null) {
          return null;
        }
        exists |=
            PointSource.fillAt(
                search, snapshot, series, time, field.policy, runner.defaultReach(), cells[i], 0);
      } else if (output instanceof OfTag tag) {
        cells[i].set(0, tag(tag.index, parameters));
      } else {
        cells[i].setBits(0, time, false);
      }
    }
    return exists
        ? Rows.of(columns, new Batch(1, hasTime ? new long[] {time} : null, List.of(cells)))
        : null;
  }

  private @Nullable Object tag(int index, @Nullable Object[] parameters) {
    return tags.get(index) instanceof Integer parameter ? parameters[parameter] : tags.get(index);
  }

  private @Nullable String device(String inside, @Nullable Object[] parameters) {
    String[] values = new String[tags.size()];
    for (int i = 0; i < values.length; i++) {
      if (!(tag(i, parameters) instanceof String text)) {
        return null;
      }
      values[i] = text;
    }
    return TableLayout.device(inside, values);
  }
}
