package io.infill.query.plan;

import io.infill.engine.DataType;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunks;
import java.util.BitSet;
import java.util.List;

/** The rows after an offset, up to a limit. */
public record Limit(Plan input, long offset, long limit) implements Plan {
  public static Plan of(Plan input, long offset, long limit) {
    return offset == 0 && limit == Long.MAX_VALUE ? input : new Limit(input, offset, limit);
  }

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
    return "Limit: "
        + (limit == Long.MAX_VALUE ? "all" : limit)
        + (offset == 0 ? "" : " after " + offset);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return input.open(context, needed).page(offset, limit);
  }
}
