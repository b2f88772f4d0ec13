package io.infill.query.group;

import io.infill.engine.DataType;
import io.infill.query.aggregate.AggregateCall;
import io.infill.query.aggregate.Count;
import io.infill.query.expr.Call;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Literal;
import io.infill.query.expr.Slot;
import io.infill.query.plan.Plan;
import io.infill.query.plan.Project;
import io.infill.query.plan.Union;
import io.infill.query.run.Context;
import io.infill.query.vector.Buffer;
import io.infill.query.vector.Chunks;
import io.infill.query.vector.Cursor;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** UNION, EXCEPT and INTERSECT of plans that have the same types. Null equals null. */
public final class SetOperations {
  /** What a set operation keeps. */
  public enum Kind {
    UNION,
    EXCEPT,
    INTERSECT
  }

  private SetOperations() {}

  /** With {@code all}, repeated rows count. */
  public static Plan of(Kind kind, boolean all, Plan left, Plan right) {
    if (kind == Kind.UNION) {
      Plan both = Union.of(List.of(left, right));
      return all ? both : Grouping.distinct(both);
    }
    int width = left.width();
    Plan marked =
        Union.of(
            List.of(
                left.with(List.of(Literal.TRUE, Literal.FALSE)),
                right.with(List.of(Literal.FALSE, Literal.TRUE))));

    List<Expr> columns = Slot.all(left.types());
    Plan counted =
        Grouping.of(
            marked, columns, List.of(countIf(marked.slot(width)), countIf(marked.slot(width + 1))));
    Expr copies =
        Call.ofCells(
            (kind + (all ? "_all" : "")).toLowerCase(Locale.ROOT),
            DataType.INT64,
            List.of(counted.slot(width), counted.slot(width + 1)),
            null,
            (in, row, out) -> {
              long ofLeft = Math.min(in[0].bits(row), all ? Long.MAX_VALUE : 1);
              out.set(
                  row,
                  kind == Kind.EXCEPT
                      ? ofLeft - in[1].bits(row)
                      : Math.min(ofLeft, in[1].bits(row)));
            });
    return Project.of(new Repeat(counted, copies), columns);
  }

  private static AggregateCall countIf(Expr test) {
    return AggregateCall.of("count_if", DataType.INT64, () -> new Count(true), List.of(test));
  }

  /** Gives each row as often as an expression says. */
  private record Repeat(Plan input, Expr copies) implements Plan {
    @Override
    public List<DataType> types() {
      return input.types();
    }

    @Override
    public List<Plan> inputs() {
      return List.of(input);
    }

    @Override
    public String describe() {
      return "Repeat: " + copies;
    }

    @Override
    public Chunks open(Context context, BitSet needed) {
      Cursor source =
          new Cursor(input.open(context, input.all()).map(rows -> rows.with(copies.eval(rows))));
      int column = width();
      Buffer out = new Buffer(types());
      long[] given = {0};
      return () -> {
        context.check();
        while (!out.isFull() && source.hasRow()) {
          if (given[0]++ < source.chunk().column(column).bits(source.row())) {
            out.add(source.chunk(), source.row(), source.row() + 1);
          } else {
            given[0] = 0;
            source.moveTo(source.row() + 1);
          }
        }
        return out.size() == 0 ? null : out.take();
      };
    }
  }
}
