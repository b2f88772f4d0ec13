package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.fill.TimeGrid;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Bins;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.Patch;
import io.infill.sql.table.flow.Peek;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.parse.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a TIMESERIES clause: each partition's slices, from its first row's to its last's. */
final class SlicedRows implements Stage {
  /** The function of the time that the slice's name stands for. No statement can spell it. */
  static final String SLICE = "time slice";

  private final Work work;
  private final Grouping grouping;
  private final TimeGrid grid;
  private final int sliceSlot;
  private final Binder binder;
  private final Map<Node, SlicePatch> patches = new HashMap<>();

  SlicedRows(Work work, Clauses query, Clauses.Slices slices) {
    this.work = work;
    Bins bins = Bins.slices(Binder.ofConstants(work.run()), slices.length());
    List<Node> keys = new ArrayList<>(slices.partition());
    sliceSlot = keys.size();
    keys.add(slices.slice());
    grouping = new Grouping(work, query.table(), keys, bins);
    grid = bins.grid();
    binder = new Binder(work.run(), this::lookup);
  }

  private @Nullable Term lookup(Node node) {
    Term key = grouping.key(node);
    if (key != null) {
      return key;
    } else if (SlicePatch.isFunction(node)) {
      return patches.computeIfAbsent(node, call -> new SlicePatch(call, grouping, binder)).result();
    } else if (Fold.isAggregate(node)) {
      throw invalid("TIMESERIES takes TS_FIRST_VALUE and TS_LAST_VALUE, not " + node.text() + "()");
    } else if (node.op() == Node.Op.COLUMN) {
      throw invalid(
          "With TIMESERIES, the column %s must be in PARTITION BY, or inside TS_FIRST_VALUE or TS_LAST_VALUE"
              .formatted(node.text()));
    }
    return null;
  }

  @Override
  public Term bind(Node node) {
    return binder.bind(node);
  }

  @Override
  public RowStream open(List<? extends Source> sources, List<SortKey> order, long limit) {
    return GroupedRows.ordered(
        work,
        this,
        grouping,
        order,
        limit,
        needed ->
            new Aggregation(work, grouping)
                .groups(sources)
                .byGroup(SortKey.bySlots(sliceSlot), (first, rows) -> fill(first, rows, needed)));
  }

  private RowStream fill(@Nullable Object[] first, RowStream stored, long needed) {
    return Patch.apply(
        work,
        stored,
        rows -> RowStream.chain(new Stretches(first, new Peek(rows), needed)),
        List.copyOf(patches.values()));
  }

  private long indexOf(@Nullable Object[] row) {
    return grid.floor((Long) Objects.requireNonNull(row[sliceSlot]));
  }

  /** Gives, for each slice that has rows, the empty slices before it and then itself. */
  private final class Stretches implements Supplier<@Nullable RowStream> {
    private final @Nullable Object[] blank = grouping.blank();
    private final Peek stored;
    private final long needed;
    private final long start;
    private long next;

    Stretches(@Nullable Object[] first, Peek stored, long needed) {
      System.arraycopy(first, 0, blank, 0, sliceSlot);
      this.stored = stored;
      this.needed = needed;
      start = indexOf(first);
      next = start;
    }

    @Override
    public @Nullable RowStream get() {
      @Nullable Object[] row = stored.peek();
      if (row == null) {
        return null;
      }
      long last = indexOf(row);
      long maxWindows = work.run().database().settings().maxWindows();
      MissingBins.requireFew(MissingBins.count(start, last), needed, maxWindows);
      RowStream stretch = new MissingBins(grid, stored, blank, sliceSlot, next, last);
      next = last + 1;
      return stretch;
    }
  }
}
