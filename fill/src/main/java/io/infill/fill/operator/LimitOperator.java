package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.BitSet;
import java.util.List;

/** The rows after an offset, up to a limit. */
public record LimitOperator(Operator input, long offset, long limit) implements Operator {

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
    return "Limit: "
        + (limit == Long.MAX_VALUE ? "all" : limit)
        + (offset == 0 ? "" : " after " + offset);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return input.open(context, needed).page(offset, limit);
  }
}
