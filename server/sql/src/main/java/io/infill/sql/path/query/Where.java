package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Condition;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.TimeBounds;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.SuspectCalls;
import io.infill.sql.path.grammar.PathSqlParser.ExpressionContext;
import io.infill.sql.path.grammar.PathSqlParser.WhereContext;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A written WHERE, if there is one. */
public record Where(@Nullable ExpressionContext written) {
  private static final Expr TIME = new Slot(0, DataType.TIMESTAMP);

  /**
   * A WHERE on the series below some paths.
   *
   * @param test on the time, as column 0, and then the series
   * @param afterDiff what must be tested once diff has seen all rows, with its names expanded
   */
  record Bound(Expr test, List<Series> series, @Nullable Node afterDiff) {
    static final Bound NONE = new Bound(Literal.TRUE, List.of(), null);

    boolean isTimeOnly() {
      return series.isEmpty() && afterDiff == null;
    }

    TimeBounds bounds() {
      return new TimeBounds(test, 0);
    }

    /**
     * Returns the instants of {@code time = T} or {@code time IN (…)}; null for other conditions.
     */
    @Nullable Instants instants() {
      return afterDiff == null ? Instants.AtListed.of(bounds()) : null;
    }
  }

  public static Where of(@Nullable WhereContext where) {
    return new Where(where == null ? null : where.expression());
  }

  @Nullable Node read(Arguments args) {
    return written == null ? null : new PathExpressions(args).expression(written);
  }

  /** Binds the condition of a statement that takes none on values. */
  public Condition onTime(Execution run, Arguments args, String statement) {
    return ofTimeAlone(run, read(args), statement)
        .bounds()
        .exact(Bindings.of(run.context()), statement);
  }

  static Bound ofTimeAlone(Execution run, @Nullable Node node, String statement) {
    if (node == null) {
      return Bound.NONE;
    }
    node.forEach(
        part -> {
          if (part.op() == Node.Op.NAME) {
            throw invalid(statement + " takes conditions on time only, not on " + part.text());
          }
        });
    return bind(run, node);
  }

  /** Binds a condition whose names are expanded. */
  static Bound bind(Execution run, Node condition) {
    Node early = condition;
    Node late = null;
    if (condition.has(part -> part.isCall("diff"))) {
      Map<Boolean, List<Node>> parts =
          condition.conjuncts().stream()
              .collect(
                  Collectors.partitioningBy(
                      part -> part.has(Node.Op.COLUMN) || part.has(Node.Op.CALL)));
      early = Node.of(Node.Op.AND, "AND", null, parts.getOrDefault(false, List.of()));
      late = Node.of(Node.Op.AND, "AND", null, parts.getOrDefault(true, List.of()));
    }
    Map<Series, Expr> slots = new HashMap<>();
    List<Series> series = new ArrayList<>();
    Binder binder =
        new Binder(
            run,
            true,
            node ->
                switch (node.op()) {
                  case TIME -> TIME;
                  case COLUMN -> slotOf(Ref.of(node).series(Ref.WHOLE), slots, series);
                  case CALL -> SuspectCalls.isOne(node) ? suspects(run, node, slots, series) : null;
                  default -> null;
                });
    return new Bound(bind(binder, early), series, late);
  }

  private static Expr suspects(
      Execution run, Node call, Map<Series, Expr> slots, List<Series> series) {
    List<Series> matched = Ref.of(SuspectCalls.subject(call)).series(Ref.WHOLE);
    return SuspectCalls.onPaths(run, call, matched, slotOf(matched, slots, series));
  }

  private static Expr slotOf(List<Series> matched, Map<Series, Expr> slots, List<Series> series) {
    if (matched.isEmpty()) {
      return Literal.NULL;
    }
    return slots.computeIfAbsent(
        matched.get(0),
        added -> {
          series.add(matched.get(0));
          return new Slot(series.size(), matched.get(0).type());
        });
  }

  /** Binds test by test, so that a refusal can name its series. */
  private static Expr bind(Binder binder, Node node) {
    if (node.op() == Node.Op.AND || node.op() == Node.Op.OR) {
      List<Expr> parts = new ArrayList<>(node.args().size());
      for (Node arg : node.args()) {
        parts.add(bind(binder, arg));
      }
      return node.op() == Node.Op.AND ? Logic.and(parts) : Logic.or(parts);
    } else if (node.op() == Node.Op.NOT) {
      return Logic.not(bind(binder, node.arg(0)));
    }
    try {
      if (node.op() == Node.Op.COMPARE
          && (node.arg(0).isLiteral(Constant.Kind.NULL)
              || node.arg(1).isLiteral(Constant.Kind.NULL))) {
        throw invalid("Nothing compares with NULL; write IS NULL or IS NOT NULL");
      }
      return binder.filter(node, "A condition");
    } catch (InfillException e) {
      List<Ref> named = Ref.in(node);
      boolean ofValues =
          e.kind() == InfillException.Kind.TYPE_MISMATCH
              || e.kind() == InfillException.Kind.INVALID;
      throw named.isEmpty() || !ofValues ? e : Refusals.at(PathTitles.of(node), e);
    }
  }
}
