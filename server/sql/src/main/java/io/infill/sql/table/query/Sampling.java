package io.infill.sql.table.query;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.Step;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Logic;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.SampleTable;
import io.infill.fill.plan.Plan.ScanTable;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.StandIn;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.FillClause;
import io.infill.sql.bind.FillOption;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TimesOf;
import io.infill.sql.table.grammar.TableSqlParser.MethodContext;
import io.infill.sql.table.grammar.TableSqlParser.SamplingContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The clauses FILL(…) and EVERY on tables, which mean what they do on paths. At instants the fields
 * of each device are filled, and the rest of the SELECT reads those rows. Otherwise its results
 * are.
 *
 * @param clauses the SELECT, which may now read filled rows
 * @param ofResults the fill that is left for the select list, if any
 */
record Sampling(Clauses clauses, @Nullable Fill ofResults) {

  static Sampling of(
      Execution run,
      Arguments args,
      List<SamplingContext> written,
      Clauses query,
      RowsPlanner rows) {
    Fill fill = null;
    Step every = null;
    for (SamplingContext clause : written) {
      if (clause.EVERY() == null ? fill != null : every != null) {
        throw args.tokens()
            .syntaxError(
                Reader.index(clause),
                (clause.EVERY() == null ? "FILL" : "EVERY") + " is given twice");
      } else if (query.slicing() != null) {
        throw args.tokens()
            .syntaxError(Reader.index(clause), "TIMESERIES takes no FILL(...) or EVERY");
      } else if (clause.EVERY() == null) {
        fill = fill(clause).bind(args);
      } else {
        every = FillClause.step(Reader.index(clause.constant()), "step of EVERY", args);
      }
    }
    Relation from = query.from();
    if (written.isEmpty() || (every == null && from.stored() == null && !isAtInstants(query))) {
      return new Sampling(query, fill);
    } else if (from.stored() == null) {
      throw Refusals.unsupported(
          "A fill at instants, or EVERY, on anything but one stored table (put it into the subquery)");
    }
    Map<Boolean, List<Node>> parts =
        query.where().stream()
            .collect(
                Collectors.partitioningBy(
                    part -> part.has(node -> from.isTime(node) || from.isField(node))));
    List<Node> tests = parts.getOrDefault(true, List.of());
    TimesOf clock =
        every != null
            ? null
            : tests.stream().map(TimesOf::of).filter(Objects::nonNull).findFirst().orElse(null);
    List<Node> ofTime =
        tests.stream().filter(test -> clock == null || !clock.equals(TimesOf.of(test))).toList();
    if (ofTime.stream()
        .anyMatch(test -> test.has(node -> node.op() == Node.Op.COLUMN && !from.isTime(node)))) {
      if (every == null && clock == null) {
        return new Sampling(query, fill);
      }
      throw Refusals.invalid(
          (every == null ? "TIMES" : "EVERY")
              + " takes conditions on the time and on tags, joined by AND; test the fields in an outer query");
    }
    Stage stage = rows.from(query);
    Function<Node, Expr> bind =
        test ->
            isInSubquery(from, test)
                ? rows.subqueries().listed(stage, test)
                : stage.binder().filter(test, "WHERE");
    TimeBounds bounds =
        new TimeBounds(Logic.and(ofTime.stream().map(bind).toList()), from.time().column());
    Instants instants =
        every != null
            ? new Instants.AtEvery(bounds, every, run.zone())
            : clock != null ? timesOf(from, clock, bounds) : Instants.AtListed.of(bounds);
    return instants == null
        ? new Sampling(query, fill)
        : new Sampling(
            atInstants(
                query,
                parts.getOrDefault(false, List.of()),
                instants,
                clock == null ? -1 : Field.columnOf(clock.series()),
                fill == null ? Fill.none() : fill),
            null);
  }

  private static boolean isAtInstants(Clauses query) {
    return query.where().stream()
        .anyMatch(
            test ->
                isInSubquery(query.from(), test)
                    || ((test.op() == Node.Op.IN
                            || (test.op() == Node.Op.COMPARE && test.text().equals("=")))
                        && query.from().isTime(test.arg(0))
                        && (test.op() == Node.Op.IN || !test.arg(1).has(Node.Op.COLUMN))));
  }

  private static boolean isInSubquery(Relation from, Node test) {
    return test.op() == Node.Op.SUBQUERY && test.text().equals("= ANY") && from.isTime(test.arg(0));
  }

  private static Instants timesOf(Relation from, TimesOf clock, TimeBounds bounds) {
    if (!from.isTime(clock.time()) || !from.isField(clock.series())) {
      throw Refusals.invalid(
          "Write time IN TIMES(field), with the table's time and one of its fields");
    }
    return new Instants.AtTimesOf(new StandIn(clock.series().text(), DataType.BOOLEAN), bounds);
  }

  /** Returns the SELECT on the filled rows, in which the ends of a field's band are columns. */
  private static Clauses atInstants(
      Clauses query, List<Node> where, Instants instants, int clock, Fill fill) {
    Relation from = query.from();
    List<Integer> bands = new ArrayList<>();
    Clauses banded = query.map(node -> withBands(node, from, bands));
    Plan filled =
        new SampleTable((ScanTable) from.plan(), instants, clock, Fronts.inner(fill), bands);
    return banded.reading(new Relation(filled, from.fields(), from.stored()), where);
  }

  private static Node withBands(Node node, Relation from, List<Integer> bands) {
    if (!Calls.isBand(node)) {
      return node.map(arg -> withBands(arg, from, bands));
    } else if (node.args().size() != 1 || !from.isField(node.arg(0))) {
      throw node.blame(Refusals.invalid("At instants, " + node.text() + "() takes one field"));
    }
    int field = Field.columnOf(node.arg(0));
    if (!bands.contains(field)) {
      bands.add(field);
    }
    return Field.unnamed(
        from.plan().width()
            + 3 * bands.indexOf(field)
            + (node.isCall("fill_low") ? 0 : node.isCall("fill_high") ? 1 : 2));
  }

  private static FillClause fill(SamplingContext clause) {
    return new FillClause(
        clause.method() != null
            ? List.of(method(Arguments.ABSENT, clause.method()))
            : clause.typedMethod().stream()
                .map(typed -> method(Reader.index(typed), typed.method()))
                .toList());
  }

  private static FillClause.Written method(int type, MethodContext method) {
    List<FillOption> options =
        method.methodOption().stream()
            .map(each -> FillOption.of(Reader.index(each), each.stop.getTokenIndex()))
            .toList();
    return new FillClause.Written(
        type,
        method.WORD() == null ? Arguments.ABSENT : Reader.index(method.WORD()),
        method.constant().stream().map(Reader::index).toList(),
        options);
  }
}
