package io.infill.fill.group;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.aggregate.AggregateCall.Feeding;
import io.infill.fill.aggregate.Count;
import io.infill.fill.aggregate.Pick;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Slot;
import io.infill.fill.operator.GivenOperator;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes aggregates of distinct values by grouping twice, which can spill: first by the keys and
 * the value, then by the keys alone.
 *
 * <p>Each row is given once for each such value, with all other arguments null, and once for the
 * ordinary aggregates, whose states then merge. The columns of those copies are the keys, the
 * values, the row's number if it is such a copy, a mark if it is not, and the ordinary arguments.
 */
final class DistinctGroups {
  /**
   * Rows that come group by group are taken about so many at a time, so that the result streams.
   */
  private static final int ROWS_TOGETHER = 8 * Chunk.ROWS;

  private final Context context;
  private final boolean ordered;
  private final int keyCount;

  /** For each value that is told apart, the columns of the given rows that are pooled in it. */
  private final List<int[]> sources = new ArrayList<>();

  private final List<Integer> ordinary = new ArrayList<>();
  private final List<DataType> types;
  private final Grouping finer;
  private final Grouping coarser;
  private long numbered;

  DistinctGroups(Context context, Grouping grouping) {
    this.context = context;
    keyCount = grouping.keys().size();
    ordered = grouping.ordered() && keyCount > 0;
    types = new ArrayList<>(Expr.types(grouping.keys()));
    List<DataType> given = Expr.types(grouping.columns());
    Map<List<Expr>, Integer> values = new LinkedHashMap<>();
    int column = keyCount;
    for (AggregateCall call : grouping.calls()) {
      int[] own = IntStream.range(column, column + call.arguments().size()).toArray();
      column += own.length;
      if (!call.needsDistinct()) {
        Arrays.stream(own).forEach(ordinary::add);
      } else if (values.putIfAbsent(call.arguments(), types.size()) == null) {
        sources.add(own);
        types.add(given.get(own[0]));
      }
    }
    int number = types.size();
    types.addAll(List.of(DataType.INT64, DataType.BOOLEAN));
    ordinary.forEach(each -> types.add(given.get(each)));

    List<Expr> ofNumber = Slot.range(types, number, number + 1);
    List<AggregateCall> first = new ArrayList<>();
    first.add(AggregateCall.of("count", DataType.INT64, () -> new Count(false), ofNumber));
    first.add(
        AggregateCall.of(
            "min",
            DataType.INT64,
            () -> new Pick(Pick.Best.LEAST, List.of(DataType.INT64)),
            ofNumber));
    List<AggregateCall> second = new ArrayList<>();
    int argument = number + 2;
    int state = number + 2;
    for (AggregateCall call : grouping.calls()) {
      if (call.needsDistinct()) {
        int value = values.getOrDefault(call.arguments(), -1);
        List<Expr> args = Slot.range(types, value, value + 1);
        if (call.feeding() == Feeding.FREQUENCIES) {
          args.addAll(
              List.of(new Slot(number, DataType.INT64), new Slot(number + 1, DataType.INT64)));
        }
        second.add(call.fed(List.of(args), Feeding.ROWS));
        continue;
      }
      List<List<Expr>> inputs = new ArrayList<>();
      for (List<Expr> args : call.inputs()) {
        // count(*) must not count the copies.
        inputs.add(
            args.isEmpty()
                ? Slot.range(types, number + 1, number + 2)
                : Slot.range(types, argument, argument + args.size()));
        argument += args.size();
      }
      first.add(call.pooling(inputs));
      List<Expr> states = new ArrayList<>();
      for (DataType type : call.stateTypes()) {
        states.add(new Slot(state++, type));
      }
      second.add(call.fed(List.of(states), Feeding.STATES));
    }
    finer =
        new Grouping(GivenOperator.none(types), Slot.range(types, 0, number), first, false, true);
    coarser = new Grouping(finer, Slot.range(types, 0, keyCount), second, keyCount == 0, false);
  }

  /** Groups rows of {@link Grouping#columns}. */
  Chunks of(Chunks rows) {
    if (!ordered) {
      return twice(rows);
    }
    RowCursor source = new RowCursor(rows);
    return Chunks.chain(() -> source.hasRow() ? twice(new WholeGroups(source)) : null);
  }

  private Chunks twice(Chunks rows) {
    Chunks copies =
        Chunks.chain(
            () -> {
              Chunk chunk = rows.next();
              return chunk == null ? null : Chunks.of(copies(chunk));
            });
    return coarser.group(context, finer.group(context, copies));
  }

  private List<Chunk> copies(Chunk rows) {
    Vector[] blank = Chunk.nulls(types);
    System.arraycopy(rows.columns(0, keyCount), 0, blank, 0, keyCount);
    int number = keyCount + sources.size();
    Vector[] plain = blank.clone();
    plain[number + 1] = Vector.constant(DataType.BOOLEAN, 1);
    for (int i = 0; i < ordinary.size(); i++) {
      plain[number + 2 + i] = rows.column(ordinary.get(i));
    }
    List<Chunk> copies = new ArrayList<>(List.of(new Chunk(rows.size(), plain)));
    for (int i = 0; i < sources.size(); i++) {
      for (int source : sources.get(i)) {
        Vector values = rows.column(source);
        long[] numbers = new long[rows.size()];
        Arrays.setAll(numbers, row -> numbered + row);
        numbered += numbers.length;
        Vector[] columns = blank.clone();
        columns[keyCount + i] = values;
        columns[number] = Vector.of(DataType.INT64, numbers);
        int[] kept = IntStream.range(0, rows.size()).filter(row -> !values.isNull(row)).toArray();
        copies.add(new Chunk(rows.size(), columns).select(kept, kept.length));
      }
    }
    return copies;
  }

  /** The next rows, up to the first end of a group after enough of them. */
  private final class WholeGroups implements Chunks {
    private final RowCursor source;
    private Vector[] last = {};
    private int lastRow;
    private long taken;

    WholeGroups(RowCursor source) {
      this.source = source;
    }

    @Override
    public @Nullable Chunk next() {
      if (!source.hasRow()) {
        return null;
      }
      Vector[] keys = source.chunk().columns(0, keyCount);
      int end = source.chunk().size();
      if (taken >= ROWS_TOGETHER) {
        if (!KeyTable.same(keys, source.row(), last, lastRow)) {
          return null;
        }
        end = KeyTable.runEnd(keys, source.row(), end);
      }
      taken += end - source.row();
      last = keys;
      lastRow = end - 1;
      return source.takeUntil(end);
    }
  }
}
