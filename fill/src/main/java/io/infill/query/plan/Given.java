package io.infill.query.plan;

import io.infill.engine.DataType;
import io.infill.query.run.Context;
import io.infill.query.vector.Buffer;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Rows that are in memory. */
public record Given(List<DataType> types, Chunk rows) implements Plan {
  /** What a query without FROM reads. */
  public static final Given ONE_ROW = new Given(List.of(), Chunk.ONE_ROW);

  public static Given none(List<DataType> types) {
    return new Given(types, new Chunk(0, Chunk.nulls(types)));
  }

  @Override
  public List<Plan> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Given: " + rows.size() + " rows";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return Buffer.inOrder(rows, IntStream.range(0, rows.size()).toArray(), rows.size());
  }
}
