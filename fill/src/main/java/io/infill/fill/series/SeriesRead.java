package io.infill.fill.series;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.math.Numbers;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Rule;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a request: their time, which is null if they have none, then its columns.
 *
 * @param maxWindows the setting
 */
public record SeriesRead(Request request, long maxWindows) implements Operator {
  public static SeriesRead of(Context context, Request request) {
    return new SeriesRead(request, context.database().settings().maxWindows());
  }

  private SeriesRead reading(Request other) {
    return new SeriesRead(other, maxWindows);
  }

  private boolean isStored() {
    return request.shape() instanceof Shape.Stored && !request.isTotals();
  }

  private boolean isPaged() {
    return request.offset() > 0 || request.limit() != Long.MAX_VALUE;
  }

  @Override
  public List<DataType> types() {
    return request.types();
  }

  @Override
  public int width() {
    return 1 + request.columns().size();
  }

  @Override
  public Expr slot(int column) {
    return new Slot(column, request.type(column));
  }

  @Override
  public @Nullable Rule rule() {
    if (request.condition().onValues() != null || isStored() || request.columns().isEmpty()) {
      return null;
    }
    boolean summarizes =
        request.columns().stream()
            .anyMatch(each -> each.measure() != null && each.measure().kind() == Aggregate.COUNT);
    return summarizes ? Rule.USE_STATISTICS : Rule.SEEK;
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    Shape shape = request.shape();
    String rows =
        shape instanceof Shape.Stored
            ? (isStored() ? "stored rows" : "totals")
            : shape instanceof Shape.Windowed || shape instanceof Shape.Numbered
                ? "windows"
                : shape instanceof Shape.Interpolated ? "grid" : "instants";
    return "Read " + rows + " of " + request.columns().size() + " columns";
  }

  /** Starts the request, so that one which is refused fails before any row is asked for. */
  @Override
  public Chunks open(Context context, BitSet needed) {
    Rows rows = QueryRows.start(context, request, null);
    Vector[] nulls = Chunk.nulls(types());
    Chunks chunks =
        () -> {
          Batch batch = rows.next();
          if (batch == null) {
            return null;
          }
          Vector[] columns = nulls.clone();
          if (batch.hasTime()) {
            columns[0] = Vector.of(request.type(0), Arrays.copyOf(batch.times(), batch.size()));
          }
          for (int i = needed.nextSetBit(1); i >= 0; i = needed.nextSetBit(i + 1)) {
            columns[i] = Fronts.inner(batch.column(i - 1)).slice(0, batch.size());
          }
          return new Chunk(batch.size(), columns);
        };
    return chunks.then(rows::close);
  }

  /** Ranges of time narrow the reading, unless they would take neighbours from a fill. */
  @Override
  public Operator where(Expr condition) {
    if (!isStored() || isPaged() || !request.fill().isNone()) {
      return FilterOperator.of(this, condition);
    }
    TimeFilter parted = TimeFilter.of(condition, 0);
    return FilterOperator.of(reading(request.where(parted.times())), parted.rest());
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    if (keys.isEmpty() || !keys.get(0).expr().isSlot(0)) {
      return keys.isEmpty() ? this : null;
    }
    boolean wanted = keys.get(0).descending();
    return wanted == request.descending()
        ? this
        : isPaged() ? null : reading(request.ordered(wanted));
  }

  @Override
  public Operator first(long most) {
    return most >= request.limit() ? this : reading(request.paged(request.offset(), most));
  }

  /** Rows are made as they are read, so the limit need only keep the request from being refused. */
  @Override
  public Operator about(long most) {
    return most <= maxWindows && !isStored() ? first(maxWindows) : this;
  }

  /** Instants and windows that are skipped cost nothing. */
  @Override
  public Operator page(long offset, long limit) {
    long left =
        request.limit() == Long.MAX_VALUE
            ? limit
            : Math.max(0, Math.min(limit, request.limit() - offset));
    return reading(request.paged(Numbers.later(request.offset(), offset), left));
  }
}
