package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.plan.Estimated;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.request.Fronts;
import io.infill.sql.bind.FillOption;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.CountContext;
import io.infill.sql.table.grammar.TableSqlParser.FillContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** IoTDB's FILL METHOD clause, which fills every column of the select list from its other rows. */
final class FillMethod {
  private final Execution run;
  private final Reader reader;
  private final FillContext clause;
  private final int width;
  private final Method method;

  /** Reads the clause, for a select list of so many columns. */
  FillMethod(Execution run, Reader reader, FillContext clause, int width) {
    this.run = run;
    this.reader = reader;
    this.clause = clause;
    this.width = width;
    method =
        FillOption.method(
            reader.args(),
            Reader.index(clause.WORD()),
            Lists.joined(Method.ofNeighbours(), List.of(Method.CONSTANT)));
    checkOptions(method, clause);
  }

  /** Returns the fill with its options if it is made from both neighbours, and else none. */
  Fill bridge() {
    // Distances are unsigned, so these ranges rule out a neighbour on the wrong side in time.
    Fill named = method.bridges() ? Fill.named(method.word()) : Fill.none();
    Fill plain = method.ranges() == 2 ? named.within(Long.MAX_VALUE, Long.MAX_VALUE) : named;
    List<FillOption> options =
        clause.fillOption().stream()
            .map(
                each ->
                    FillOption.of(
                        Reader.index(each) + (each.COMMA() == null ? 0 : 1),
                        each.stop.getTokenIndex()))
            .toList();
    return FillOption.apply(plain, options, reader.args());
  }

  /** Returns the columns of FILL_GROUP. */
  List<Integer> groups() {
    return clause.groups.stream().map(group -> position(group, "FILL_GROUP")).toList();
  }

  /** Returns the column of the time among some types, or -1. */
  int time(List<DataType> types) {
    return clause.time == null
        ? types.indexOf(DataType.TIMESTAMP)
        : position(clause.time, "TIME_COLUMN");
  }

  /**
   * Fills the select list, which is the first columns of a plan, but for those that are to stay as
   * they are. {@link TableEstimates} has already done ESTIMATE.
   */
  Plan apply(Plan rows, IntPredicate stays) {
    Policy bridge = Fronts.inner(bridge()).policy();
    List<DataType> types = rows.types().subList(0, width);
    List<Integer> groups = groups();
    boolean measures =
        (method.bridges() && method != Method.ESTIMATE)
            || method == Method.NEAREST
            || !clause.bound.isEmpty();
    int time = time(types);
    if (time < 0 ? measures : types.get(time) != DataType.TIMESTAMP) {
      throw invalid("This fill needs a TIMESTAMP in the select list as its TIME_COLUMN");
    }
    List<FillTarget> targets = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      Policy policy =
          method == Method.CONSTANT
              ? constant(run, reader.constant(clause.value), types.get(column))
              : method == Method.ESTIMATE
                  ? Policy.NONE
                  : method.bridges() ? bridge : neighbour(clause.bound);
      targets.add(new FillTarget(column, stays.test(column) ? Policy.NONE : policy));
    }
    List<Integer> order =
        groups.isEmpty() || time < 0 ? groups : Lists.joined(groups, List.of(time));
    Plan sorted = rows.sorted(SortKey.ascending(order.stream().map(rows::slot).toList()));
    return new FillNulls(sorted, groups, measures ? time : FillNulls.NO_TIME, targets);
  }

  /** Returns what is filled for an item: x for filled(x), which must wait for the fill. */
  static Node toFill(Node item) {
    return item.isCall("filled") && item.args().size() == 1 ? item.arg(0) : item;
  }

  /**
   * Puts x among the values for each fill_method(x) that must wait for the fill too, since no
   * estimate names it. Returns their methods by their columns.
   */
  static Map<Integer, Method> toName(
      List<Node> items, Stage stage, List<Expr> values, @Nullable FillMethod clause, Fill fill) {
    Map<Integer, Method> named = new HashMap<>();
    for (int i = 0; i < items.size(); i++) {
      Node item = items.get(i);
      if (!item.isCall("fill_method")
          || TotalCalls.isBand(item)
          || item.has(GapfillRules::isFill)
          || items.stream()
              .anyMatch(each -> GapfillRules.isFill(each) && each.args().contains(item.arg(0)))) {
        continue;
      }
      Expr value = stage.bind(item.arg(0));
      Method method =
          clause != null ? clause.method : Fronts.inner(fill).forType(value.type(), false).method();
      if (method != Method.NONE && method != Method.ESTIMATE) {
        values.set(i, value);
        named.put(i, method);
      }
    }
    return named;
  }

  /** Turns those columns of filled rows back into filled(x) and fill_method(x). */
  static Plan showingFilled(Plan rows, List<Node> items, Map<Integer, Method> named) {
    List<Expr> columns = Slot.all(rows.types());
    named.forEach((i, method) -> columns.set(i, Estimated.methodOf(columns.get(i), method)));
    for (int i = 0; i < items.size(); i++) {
      if (!toFill(items.get(i)).equals(items.get(i))) {
        columns.set(i, Logic.isFilled(columns.get(i)));
      }
    }
    return Project.of(rows, columns);
  }

  private static void checkOptions(Method method, FillContext clause) {
    if ((method == Method.CONSTANT) != (clause.value != null)) {
      throw invalid("FILL METHOD CONSTANT takes a constant, and no other method does");
    } else if ((method.bridges() || method == Method.CONSTANT) && !clause.bound.isEmpty()) {
      throw invalid(
          "TIME_BOUND goes only with FILL METHOD PREVIOUS or NEAREST, or another that takes one neighbour");
    } else if (method == Method.CONSTANT && (clause.time != null || !clause.groups.isEmpty())) {
      throw invalid("TIME_COLUMN and FILL_GROUP do not go with FILL METHOD CONSTANT");
    }
  }

  private int position(CountContext count, String what) {
    return Clauses.position(reader.args().count(Reader.index(count), what, 0), width, what);
  }

  private Policy neighbour(List<Token> bound) {
    if (bound.isEmpty()) {
      return Policy.of(method);
    }
    String duration = bound.stream().map(reader::text).collect(Collectors.joining());
    Constant written = new Constant(Constant.Kind.DURATION, duration);
    long reach = run.literals().distance(written, "TIME_BOUND");
    return Policy.of(method).within(reach, reach);
  }

  /** Returns the fill of a column of a type with a constant. */
  static Policy constant(Execution run, Constant value, DataType type) {
    return switch (value.kind()) {
      case NULL -> Policy.NONE;
      case INTEGER, DECIMAL -> Policy.number(value.text());
      case BOOLEAN -> Policy.constant(Boolean.valueOf(value.text()));
      case TEXT -> Policy.constant(value.text());
      case HEX -> Policy.constant(Literals.bytes(value, DataType.BLOB));
      case TIME ->
          type == DataType.TIMESTAMP ? Policy.constant(run.literals().time(value)) : Policy.NONE;
      default -> throw Refusals.unsupported("Filling with a duration");
    };
  }
}
