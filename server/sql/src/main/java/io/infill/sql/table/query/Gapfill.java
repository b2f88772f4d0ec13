package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.fill.TimeGrid;
import io.infill.fill.ops.Policy;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Functions;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.NullPatch;
import io.infill.sql.table.flow.Patch;
import io.infill.sql.table.flow.Peek;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.parse.Node;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What date_bin_gapfill adds to groups: the missing bins, and the fill functions' values. */
final class Gapfill {
  /** The indexes of consecutive bins. */
  private record Span(long first, long last) {}

  /** An aggregate that is filled, and the slot in which that happens. */
  private record Input(Term term, int slot) {}

  private final Work work;
  private final Grouping grouping;
  private final TimeGrid grid;
  private final int binSlot;
  private final List<Span> spans = new ArrayList<>();
  private final Map<Node, Input> inputs = new HashMap<>();
  private final List<Patch> patches = new ArrayList<>();

  /** The ranges are the times that the WHERE clause admits. */
  Gapfill(Work work, Grouping grouping, long[] ranges) {
    this.work = work;
    this.grouping = grouping;
    grid = Objects.requireNonNull(grouping.bins()).grid();
    binSlot = grouping.keys().size() - 1;
    if (ranges.length > 0
        && (ranges[0] == Long.MIN_VALUE || ranges[ranges.length - 1] == Long.MAX_VALUE)) {
      String time = grouping.timeColumn().text();
      throw invalid(
          "date_bin_gapfill needs both time bounds, lower and upper: write WHERE %s >= ... AND %s < ..."
              .formatted(time, time));
    }
    for (int i = 0; i < ranges.length; i += 2) {
      long first = grid.floor(ranges[i]);
      if (!spans.isEmpty() && spans.get(spans.size() - 1).last == first) {
        first = spans.remove(spans.size() - 1).first;
      }
      spans.add(new Span(first, grid.floor(ranges[i + 1])));
    }
  }

  static boolean isFill(Node node) {
    return node.isCall("interpolate") || node.isCall("locf") || node.isCall("value");
  }

  /** Returns the term of a call of a fill function. */
  Term bind(Node call, Binder binder) {
    Input input = inputs.get(call);
    if (input == null) {
      int arguments = call.isCall("value") ? 2 : 1;
      Functions.requireArguments(call, arguments, arguments);
      input = new Input(binder.bind(call.arg(0)), grouping.reserve());
      inputs.put(call, input);
      Policy policy =
          switch (call.text()) {
            case "interpolate" -> Policy.of(Policy.Method.LINEAR);
            case "locf" -> Policy.of(Policy.Method.PREVIOUS);
            default ->
                FillMethod.constant(work.run(), binder.constant(call.arg(1)), input.term.type());
          };
      patches.add(new NullPatch(input.slot, input.term.type(), policy, binSlot, true));
    }
    return Term.slot(input.term.type(), input.slot);
  }

  /** Completes groups that are in the order of their keys, of whose rows only some are needed. */
  RowStream fill(RowStream groups, long needed) {
    BigInteger bins =
        spans.stream()
            .map(span -> MissingBins.count(span.first, span.last))
            .reduce(BigInteger.ZERO, BigInteger::add);
    MissingBins.requireFew(bins, needed, work.run().database().settings().maxWindows());
    List<Input> all = List.copyOf(inputs.values());
    RowStream stored =
        groups.map(
            row -> {
              for (Input input : all) {
                row[input.slot] = input.term.of(row);
              }
              return row;
            });
    return binSlot == 0
        ? fillGroup(grouping.blank(), stored)
        : stored.byGroup(SortKey.bySlots(binSlot), this::fillGroup);
  }

  private RowStream fillGroup(@Nullable Object[] first, RowStream stored) {
    @Nullable Object[] blank = grouping.blank();
    System.arraycopy(first, 0, blank, 0, binSlot);
    return Patch.apply(work, stored, rows -> complete(new Peek(rows), blank), patches);
  }

  private RowStream complete(Peek rows, @Nullable Object[] blank) {
    return RowStream.each(
        spans, span -> new MissingBins(grid, rows, blank, binSlot, span.first, span.last));
  }
}
