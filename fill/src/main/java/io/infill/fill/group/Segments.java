package io.infill.fill.group;

import io.infill.engine.DataType;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts rows into runs by the values of an expression, and adds to each row the number of its run.
 */
public record Segments(Operator input, RunCut cut) implements Operator {
  @Override
  public List<DataType> types() {
    return Lists.joined(input.types(), List.of(DataType.INT64));
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Cut by " + cut.name() + ": " + cut.control();
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    RunCut.Judge rule = cut.judges().get();
    long[] run = {0};
    return input
        .open(context, cut.control().reads(needed.get(0, input.width())))
        .map(
            rows -> {
              Vector values = cut.control().eval(rows);
              long[] numbers = new long[rows.size()];
              int[] kept = new int[rows.size()];
              int count = 0;
              for (int row = 0; row < kept.length; row++) {
                RunCut.Verdict verdict = rule.of(values, row);
                run[0] += verdict == RunCut.Verdict.START ? 1 : 0;
                numbers[row] = run[0];
                kept[count] = row;
                count += verdict == RunCut.Verdict.SKIP ? 0 : 1;
              }
              return rows.with(Vector.of(DataType.INT64, numbers)).select(kept, count);
            });
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return SortKey.implies(SortKey.ascending(List.of(slot(input.width()))), keys) ? this : null;
  }
}
