package io.infill.fill.series;

import io.infill.engine.DataType;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds to each row its number, counted from a first one. */
public record Numbered(Operator input, long first) implements Operator {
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
    return "Number the rows";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    long[] next = {first};
    return input
        .open(context, needed.get(0, input.width()))
        .map(
            rows -> {
              long[] numbers = new long[rows.size()];
              Arrays.setAll(numbers, row -> next[0] + row);
              next[0] += numbers.length;
              return rows.with(Vector.of(DataType.INT64, numbers));
            });
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return SortKey.implies(SortKey.ascending(List.of(slot(input.width()))), keys) ? this : null;
  }
}
