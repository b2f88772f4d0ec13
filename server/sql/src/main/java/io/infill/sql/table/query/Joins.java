package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.unsupported;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Types;
import io.infill.fill.join.JoinKind;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Join;
import io.infill.fill.text.Choices;
import io.infill.fill.text.Span;
import io.infill.fill.text.ValueText;
import io.infill.sql.bind.Binder;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.JoinContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Joins two relations of a FROM. */
record Joins(QueryPlanner planner, Relation left, Relation right) {
  private Types types() {
    return Binder.ofConstants(planner.run).types();
  }

  private List<Field> rightFields() {
    int width = left.plan().width();
    return right.fields().stream().map(field -> field.movedBy(width)).toList();
  }

  Relation cross() {
    return new Relation(
        Join.of(types(), left.plan(), right.plan(), JoinKind.INNER, Literal.TRUE),
        Lists.joined(left.fields(), rightFields()),
        null);
  }

  Relation as(JoinContext join) {
    Relation both = cross();
    if (join.CROSS() != null) {
      return both;
    }
    JoinKind kind =
        join.LEFT() != null
            ? JoinKind.LEFT
            : join.RIGHT() != null
                ? JoinKind.RIGHT
                : join.FULL() != null ? JoinKind.FULL : JoinKind.INNER;
    if (join.USING() != null) {
      if (join.ASOF() != null) {
        throw unsupported("ASOF JOIN with USING (write ON)");
      }
      return using(both, kind, planner.reader.names(join.columnList()));
    }
    Node written =
        new ClauseReader(planner.reader, both, null, List.of()).condition(join.expression());
    Plan product = both.plan();
    Expr on =
        new Binder(
                planner.run,
                false,
                node -> node.op() == Node.Op.COLUMN ? product.slot(Field.columnOf(node)) : null)
            .condition(written, "ON");
    Plan plan =
        join.ASOF() == null
            ? Join.of(types(), left.plan(), right.plan(), kind, on)
            : asOf(join, kind, on);
    JoinedSeries series = new JoinedSeries(left.plan().width(), kind, join.ASOF() != null);
    return new Relation(plan, series.on(both.fields(), on), null);
  }

  private Plan asOf(JoinContext join, JoinKind kind, Expr on) {
    if (kind == JoinKind.RIGHT || kind == JoinKind.FULL) {
      throw unsupported("ASOF " + kind + " JOIN");
    }
    long tolerance = -1;
    if (join.WORD() != null) {
      Choices.pick("option of ASOF", planner.reader.text(join.WORD()), List.of("TOLERANCE"));
      String written =
          join.DURATION().stream().map(planner.reader::text).collect(Collectors.joining());
      Span span = Span.parse(written, planner.run.database().precision());
      if (span.months() != 0) {
        throw unsupported("A tolerance in months or years");
      } else if (kind == JoinKind.LEFT) {
        throw unsupported("A tolerance in an ASOF LEFT JOIN");
      }
      tolerance = span.fixedTicks(planner.run.database().precision());
    }
    return new Join(types(), left.plan(), right.plan(), kind, on, tolerance);
  }

  /** Each column that is named comes once and first, from whichever side has the row. */
  private Relation using(Relation both, JoinKind kind, List<String> names) {
    Plan product = both.plan();
    List<Expr> tests = new ArrayList<>();
    List<Expr> merged = new ArrayList<>();
    List<Field> lefts = new ArrayList<>();
    List<Field> rights = new ArrayList<>();
    Set<Field> used = new HashSet<>();
    for (String name : names) {
      Node written = Node.leaf(Node.Op.NAME, name, null);
      Field ofLeft = new Names(left, null).resolve(written).detail(Field.class);
      Field ofRight =
          new Names(right, null).resolve(written).detail(Field.class).movedBy(left.plan().width());
      if (!used.add(ofLeft) || !used.add(ofRight)) {
        throw invalid("USING names the column " + ValueText.shown(name) + " twice");
      }
      List<Expr> sides = List.of(product.slot(ofLeft.column()), product.slot(ofRight.column()));
      tests.add(Comparisons.of(types(), Comparison.EQUAL, sides.get(0), sides.get(1)));
      List<Expr> united = types().unite(sides);
      merged.add(
          kind == JoinKind.FULL
              ? Logic.coalesce(united)
              : united.get(kind == JoinKind.RIGHT ? 1 : 0));
      lefts.add(ofLeft);
      rights.add(ofRight);
    }
    JoinedSeries series = new JoinedSeries(left.plan().width(), kind, false);
    List<Field> fields =
        series
            .merged(series.on(both.fields(), Logic.and(tests)), lefts, rights, product.width())
            .stream()
            .map(field -> used.contains(field) ? field.hide() : field)
            .toList();
    return new Relation(
        Join.of(types(), left.plan(), right.plan(), kind, Logic.and(tests)).with(merged),
        fields,
        null);
  }
}
