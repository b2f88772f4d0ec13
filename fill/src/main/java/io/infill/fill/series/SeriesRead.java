package io.infill.fill.series;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a typed query: their time, which is null if they have none, then its columns.
 *
 * @param query in ascending order, and without an offset or a limit
 */
public record SeriesRead(
    Query query, List<DataType> types, String what, long maxWindows, boolean descending, long limit)
    implements Operator {
  /**
   * Makes the step.
   *
   * @param what says in EXPLAIN which rows they are
   * @param maxWindows the setting, if it applies to these rows
   */
  public static SeriesRead of(Query query, List<Column> columns, String what, long maxWindows) {
    List<DataType> types =
        Lists.joined(List.of(DataType.TIMESTAMP), columns.stream().map(Column::type).toList());
    return new SeriesRead(
        query,
        types,
        what + " of " + columns.size() + " columns",
        maxWindows,
        false,
        Long.MAX_VALUE);
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    return "Read " + what;
  }

  /** Starts the query, so that one which is refused fails before any row is asked for. */
  @Override
  public Chunks open(Context context, BitSet needed) {
    Rows rows = QueryRows.start(context, (descending ? query.descending() : query).limit(limit));
    Vector[] nulls = Chunk.nulls(types);
    Chunks chunks =
        () -> {
          Batch batch = rows.next();
          if (batch == null) {
            return null;
          }
          Vector[] columns = nulls.clone();
          if (batch.hasTime()) {
            columns[0] = Vector.of(DataType.TIMESTAMP, Arrays.copyOf(batch.times(), batch.size()));
          }
          for (int i = needed.nextSetBit(1); i >= 0; i = needed.nextSetBit(i + 1)) {
            columns[i] = Fronts.inner(batch.column(i - 1)).slice(0, batch.size());
          }
          return new Chunk(batch.size(), columns);
        };
    return chunks.then(rows::close);
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    if (keys.isEmpty() || !keys.get(0).expr().isSlot(0)) {
      return keys.isEmpty() ? this : null;
    }
    boolean wanted = keys.get(0).descending();
    return wanted == descending
        ? this
        : limit != Long.MAX_VALUE
            ? null
            : new SeriesRead(query, types, what, maxWindows, wanted, limit);
  }

  @Override
  public Operator first(long most) {
    return new SeriesRead(query, types, what, maxWindows, descending, Math.min(limit, most));
  }

  /** Rows are made as they are read, so the limit need only keep the query from being refused. */
  @Override
  public Operator about(long most) {
    return most <= maxWindows ? first(maxWindows) : this;
  }
}
