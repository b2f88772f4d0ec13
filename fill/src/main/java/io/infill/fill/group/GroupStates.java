package io.infill.fill.group;

import io.infill.fill.aggregate.Accumulator;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The accumulators of a grouping, for groups that are numbered from 0. */
final class GroupStates {
  private final Grouping grouping;
  private final Accumulator[] accumulators;

  /** For each list of arguments: its call, and its columns in the rows in hand. */
  private final int[] callOf;

  private final Vector[][] arguments;
  private final boolean[] ofStates;
  private int count;

  GroupStates(Grouping grouping) {
    this.grouping = grouping;
    List<AggregateCall> calls = grouping.calls();
    int inputs = 0;
    accumulators = new Accumulator[calls.size()];
    for (int i = 0; i < accumulators.length; i++) {
      accumulators[i] = calls.get(i).accumulator().get();
      inputs += calls.get(i).inputs().size();
    }
    callOf = new int[inputs];
    arguments = new Vector[inputs][];
    ofStates = new boolean[inputs];
    for (int i = 0, input = 0; i < accumulators.length; i++) {
      for (List<Expr> args : calls.get(i).inputs()) {
        callOf[input] = i;
        ofStates[input] = calls.get(i).feeding() == AggregateCall.Feeding.STATES;
        arguments[input++] = new Vector[args.size()];
      }
    }
  }

  /** Takes rows of {@link Grouping#columns} in hand. */
  void load(Chunk rows) {
    int column = grouping.keys().size();
    for (Vector[] args : arguments) {
      for (int i = 0; i < args.length; i++) {
        args[i] = rows.column(column++);
      }
    }
  }

  /** Makes sure that a group exists. */
  void start(int group) {
    if (group >= count) {
      count = group + 1;
      reserve(count);
    }
  }

  void reserve(int groups) {
    for (Accumulator accumulator : accumulators) {
      accumulator.reserve(groups);
    }
  }

  /** Adds the rows in hand in [from, to) to a group. */
  void add(int group, int from, int to) {
    start(group);
    for (int input = 0; input < callOf.length; input++) {
      Accumulator accumulator = accumulators[callOf[input]];
      if (!ofStates[input]) {
        accumulator.add(group, arguments[input], from, to);
      }
      for (int row = from; ofStates[input] && row < to; row++) {
        accumulator.addState(group, arguments[input], row);
      }
    }
  }

  long bytes() {
    long bytes = 0;
    for (Accumulator accumulator : accumulators) {
      bytes += accumulator.bytes();
    }
    return bytes;
  }

  /** Returns a row for each group, given the keys by group. */
  Chunk rows(Vector[] keys) {
    List<Vector> columns = new ArrayList<>(Arrays.asList(keys));
    for (int i = 0; i < accumulators.length; i++) {
      if (grouping.partial()) {
        columns.addAll(Arrays.asList(accumulators[i].state()));
        continue;
      }
      Vector results = Vector.allocate(grouping.calls().get(i).type(), count);
      for (int group = 0; group < count; group++) {
        accumulators[i].write(group, results, group);
      }
      columns.add(results);
    }
    return new Chunk(count, columns.toArray(Vector[]::new));
  }
}
