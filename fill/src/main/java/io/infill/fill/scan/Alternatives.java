package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Members;
import io.infill.fill.expr.Slot;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The terms of a long OR, indexed by the tags that each pins, so that a device meets only its own.
 * A term that is left out is false or null, which in WHERE are alike.
 */
final class Alternatives {
  private static final int LEAST_TERMS = 8;

  /** The terms that pin the same columns, by their values. */
  private record Index(KeyTable values, List<List<Integer>> terms) {}

  private final Expr condition;
  private final Map<List<Integer>, Index> byColumns = new HashMap<>();
  private final List<Integer> forAll = new ArrayList<>();

  Alternatives(Expr condition, BitSet perDevice) {
    this.condition = condition;
    boolean isLong = condition.isCall("OR") && condition.args().size() >= LEAST_TERMS;
    for (int term = 0; isLong && term < condition.args().size(); term++) {
      add(term, Logic.conjuncts(condition.args().get(term)), perDevice);
    }
  }

  /** Returns whether a test makes a column equal to one constant. */
  static boolean pins(Expr test) {
    // Floats have two zeros, which are equal but name two devices.
    return Comparisons.kindOf(test) == Comparison.EQUAL
        && test.args().get(0) instanceof Slot column
        && test.args().get(1) instanceof Literal constant
        && !constant.value().isNull(0)
        && !constant.value().isReal()
        && column.type() != DataType.FLOAT
        && column.type() != DataType.DOUBLE;
  }

  private void add(int term, List<Expr> tests, BitSet perDevice) {
    SortedMap<Integer, Vector> pinned = new TreeMap<>();
    int listed = -1;
    List<byte[]> members = List.of();
    for (Expr test : tests) {
      if (test.args().isEmpty()
          || !(test.args().get(0) instanceof Slot column)
          || !perDevice.get(column.index())) {
        continue;
      }
      if (pins(test)) {
        pinned.put(column.index(), ((Literal) test.args().get(1)).value());
      } else if (((Call) test).detail() instanceof Members list && !list.texts().isEmpty()) {
        listed = column.index();
        members = list.texts();
      }
    }
    for (byte[] member : members) {
      pinned.put(listed, Vector.constant(DataType.STRING, member));
      add(term, pinned);
    }
    if (pinned.isEmpty()) {
      forAll.add(term);
    } else if (members.isEmpty()) {
      add(term, pinned);
    }
  }

  private void add(int term, SortedMap<Integer, Vector> pinned) {
    Vector[] values = pinned.values().toArray(Vector[]::new);
    Index index =
        byColumns.computeIfAbsent(
            List.copyOf(pinned.keySet()),
            unused ->
                new Index(
                    new KeyTable(Arrays.stream(values).map(Vector::type).toList()),
                    new ArrayList<>()));
    int id = index.values.add(values, 0);
    if (id == index.terms.size()) {
      index.terms.add(new ArrayList<>(1));
    }
    index.terms.get(id).add(term);
  }

  boolean isIndexed() {
    return !byColumns.isEmpty();
  }

  /** Returns the condition as it is for the device in a row of the table's columns. */
  Expr of(Vector[] devices, int row) {
    if (!isIndexed()) {
      return condition;
    }
    List<Integer> terms = new ArrayList<>(forAll);
    byColumns.forEach(
        (columns, index) -> {
          int id =
              index.values.find(
                  columns.stream().map(column -> devices[column]).toArray(Vector[]::new), row);
          terms.addAll(id < 0 ? List.of() : index.terms.get(id));
        });
    return Logic.or(terms.stream().sorted().distinct().map(condition.args()::get).toList());
  }
}
