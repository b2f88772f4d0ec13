package io.infill.query.series;

import io.infill.engine.DataType;
import io.infill.query.plan.Plan;
import io.infill.query.plan.Plans;
import io.infill.query.plan.SortKey;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunks;
import io.infill.query.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds to each row its number, counted from a first one. */
public record Numbered(Plan input, long first) implements Plan {
  @Override
  public List<DataType> types() {
    return Plans.joined(input.types(), List.of(DataType.INT64));
  }

  @Override
  public List<Plan> inputs() {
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
  public @Nullable Plan inOrder(List<SortKey> keys) {
    return SortKey.implies(SortKey.ascending(List.of(slot(input.width()))), keys) ? this : null;
  }
}
