package io.infill.fill.series;

import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.ops.Feed;
import io.infill.fill.ops.FillLane;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.GapFiller;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.TextSlices;
import io.infill.fill.request.Measure;
import io.infill.fill.request.Selection;
import io.infill.fill.request.TotalPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The columns of a result, each filled from the feed that it shares with others of its series. */
final class Outputs {
  /** A column and its fill. */
  record Output(Selection select, Policy policy) {
    /** Returns whether the cells need the history of the series, and not just its neighbours. */
    boolean isEstimated() {
      boolean lineWithBand =
          policy.method() == Policy.Method.LINEAR
              && select.view().isBand()
              && select.valueType().isNumeric();
      return (lineWithBand || policy.method() == Policy.Method.ESTIMATE) && takesFill();
    }

    /** A count is never filled, nor is what is told about a total. */
    boolean takesFill() {
      Measure measure = select.measure();
      return measure == null
          || (measure.aggregate() != Aggregate.COUNT && measure.part() == TotalPart.TOTAL);
    }

    /** Returns what a lane writes for this column: itself, or what its estimate starts from. */
    Output forLane() {
      boolean estimates = policy.method() == Policy.Method.ESTIMATE;
      return estimates || isEstimated()
          ? new Output(isEstimated() ? select.values() : select, estimates ? Policy.NONE : policy)
          : this;
    }
  }

  /** Columns that one feed can serve. */
  record Group(List<Output> members) {
    Selection select() {
      return members.get(0).select();
    }

    /** The first member's, which reaches as far as any other's. */
    Policy policy() {
      return members.get(0).policy();
    }

    List<Aggregate> aggregates() {
      List<Aggregate> aggregates = new ArrayList<>();
      for (Output member : members) {
        Measure measure = member.select().measure();
        if (measure != null) {
          aggregates.add(measure.aggregate());
        }
      }
      return aggregates;
    }
  }

  private record Key(String path, @Nullable Measure family, List<Long> reach) {
    static Key of(Selection select, Policy policy) {
      Measure measure = select.measure();
      return new Key(
          select.series().path(),
          measure == null ? null : measure.family(),
          List.of(
              policy.reachBefore(0),
              policy.reachAfter(0),
              policy.reachBefore(-1),
              policy.searchAfter(-1)));
    }
  }

  private final List<GapFiller> fillers = new ArrayList<>();
  private final TextSlices slices = new TextSlices(fillers);
  private final List<Cells> cells;
  private final Cells[] columns;
  private final TotalViews totals;
  private final List<Cells> counts = new ArrayList<>();
  private @Nullable Estimation estimation;
  private long[] rowKeys = {};

  /** A count must come with the query's fill, so that it joins its series' feed; it ignores it. */
  Outputs(List<Output> wanted, Function<Group, Feed> feeds, Supplier<Estimation> estimates) {
    List<Output> outputs = new ArrayList<>(wanted);
    totals = new TotalViews(outputs);
    outputs.replaceAll(Output::forLane);
    Map<Key, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < outputs.size(); i++) {
      Key key = Key.of(outputs.get(i).select(), outputs.get(i).policy());
      groups.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(i);
    }
    columns = new Cells[outputs.size()];
    for (List<Integer> indexes : groups.values()) {
      List<Output> members = new ArrayList<>();
      indexes.forEach(index -> members.add(outputs.get(index)));
      GapFiller filler = new GapFiller(feeds.apply(new Group(members)));
      for (int i = 0; i < members.size(); i++) {
        FillLane lane = lane(members.get(i), i);
        filler.add(lane);
        columns[indexes.get(i)] = lane.cells();
      }
      fillers.add(filler);
    }
    for (int i = 0; i < wanted.size(); i++) {
      if (wanted.get(i).isEstimated()) {
        estimation = estimation == null ? estimates.get() : estimation;
        columns[i] = estimation.cells(wanted.get(i), columns[i]);
      }
    }
    cells = List.copyOf(Arrays.asList(columns).subList(0, wanted.size()));
  }

  private FillLane lane(Output output, int member) {
    Selection select = output.select();
    Cells out = new Cells(select.column().type(), 0);
    boolean isCount = select.is(Aggregate.COUNT);
    if (isCount && select.view() == View.VALUE) {
      counts.add(out);
    }
    Policy policy = output.takesFill() ? output.policy() : Policy.NONE;
    return new FillLane(
        select.measure() == null ? 0 : member, select.valueType(), policy, select.view(), out);
  }

  List<Feed> feeds() {
    return fillers.stream().map(GapFiller::feed).toList();
  }

  /** Returns the first batch of some rows. {@link #rest} must then be asked for the others. */
  Batch fill(long[] keys, long[] times, int count) {
    rowKeys = keys;
    slices.start(keys, times, count);
    slices.next();
    complete();
    return new Batch(slices.to(), times, cells);
  }

  /** Writes what the lanes leave open in the rows of a slice. */
  private void complete() {
    if (estimation != null) {
      estimation.write(rowKeys, slices.times(), slices.from(), slices.to());
    }
    totals.write(columns, slices.from(), slices.to());
    for (Cells column : counts) {
      for (int row = slices.from(); row < slices.to(); row++) {
        if (column.isNull(row)) {
          column.setBits(row, 0, false);
        }
      }
    }
  }

  /** Returns the next of the rows that large texts kept out of the batch before, or null. */
  @Nullable Batch rest() {
    if (!slices.next()) {
      return null;
    }
    complete();
    int from = slices.from();
    int size = slices.to() - from;
    List<Cells> moved = new ArrayList<>(cells.size());
    for (Cells column : cells) {
      Cells copy = new Cells(column.type(), size);
      for (int row = 0; row < size; row++) {
        copy.copy(row, column, from + row);
      }
      moved.add(copy);
    }
    return new Batch(size, Arrays.copyOfRange(slices.times(), from, from + size), moved);
  }
}
