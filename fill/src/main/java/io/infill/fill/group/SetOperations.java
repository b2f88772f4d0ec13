package io.infill.fill.group;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.RowCursor;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** UNION, EXCEPT and INTERSECT of plans that have the same types. Null equals null. */
public final class SetOperations {

  private SetOperations() {}

  /** With {@code all}, repeated rows count. */
  public static Operator of(SetKind kind, boolean all, Operator left, Operator right) {
    if (kind == SetKind.UNION) {
      Operator both = UnionOperator.of(List.of(left, right));
      return all ? both : Grouping.distinct(both);
    }
    int width = left.width();
    Operator marked =
        UnionOperator.of(
            List.of(
                left.with(List.of(Literal.TRUE, Literal.FALSE)),
                right.with(List.of(Literal.FALSE, Literal.TRUE))));

    List<Expr> columns = Slot.all(left.types());
    Operator counted =
        Grouping.of(
            marked,
            columns,
            List.of(
                AggregateCall.countIf(marked.slot(width)),
                AggregateCall.countIf(marked.slot(width + 1))));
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
                  kind == SetKind.EXCEPT
                      ? ofLeft - in[1].bits(row)
                      : Math.min(ofLeft, in[1].bits(row)));
            });
    return ProjectOperator.of(new Repeat(counted, copies), columns);
  }

  /** Gives each row as often as an expression says. */
  private record Repeat(Operator input, Expr copies) implements Operator {
    @Override
    public List<DataType> types() {
      return input.types();
    }

    @Override
    public List<Operator> inputs() {
      return List.of(input);
    }

    @Override
    public String describe() {
      return "Repeat: " + copies;
    }

    @Override
    public Chunks open(Context context, BitSet needed) {
      RowCursor source =
          new RowCursor(input.open(context, input.all()).map(rows -> rows.with(copies.eval(rows))));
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
