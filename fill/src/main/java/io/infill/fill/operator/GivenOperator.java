package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Rows that are in memory. */
public record GivenOperator(List<DataType> types, Chunk rows) implements Operator {
  public static GivenOperator none(List<DataType> types) {
    return new GivenOperator(types, new Chunk(0, Chunk.nulls(types)));
  }

  @Override
  public List<Operator> inputs() {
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
