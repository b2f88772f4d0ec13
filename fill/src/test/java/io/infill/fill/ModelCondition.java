package io.infill.fill;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;

/** A random condition, and its truth at a time in SQL's logic, where null is unknown. */
record ModelCondition(Condition condition, LongFunction<Boolean> truth, String text) {
  static final ModelCondition ALWAYS = new ModelCondition(Condition.always(), time -> true, "true");

  static ModelCondition between(long from, long to) {
    return new ModelCondition(
        Condition.timeBetween(from, to), time -> time >= from && time <= to, from + ".." + to);
  }

  /** Mostly none; else any tree over times and values. */
  static ModelCondition random(History history) {
    return history.random.nextBoolean() ? ALWAYS : tree(history, 2, true);
  }

  static ModelCondition onValues(History history) {
    return history.random.nextInt(3) > 0 ? ALWAYS : tree(history, 2, false);
  }

  private static ModelCondition tree(History history, int depth, boolean withTime) {
    return switch (history.random.nextInt(depth == 0 ? 2 : 5)) {
      case 0 -> withTime ? onTime(history) : onValue(history);
      case 1 -> onValue(history);
      case 2 -> tree(history, depth - 1, withTime).not();
      case 3 -> tree(history, depth - 1, withTime).and(tree(history, depth - 1, withTime));
      default -> tree(history, depth - 1, withTime).or(tree(history, depth - 1, withTime));
    };
  }

  private static ModelCondition onTime(History history) {
    long edge = history.time();
    if (history.random.nextBoolean()) {
      return between(edge, history.timeAfter(edge, history.extent / 2));
    }
    Comparison comparison = history.pick(List.of(Comparison.values()));
    return new ModelCondition(
        Condition.time(comparison, edge),
        time -> passes(comparison, Long.compare(time, edge)),
        "time " + comparison + " " + edge);
  }

  private static ModelCondition onValue(History history) {
    DataType type = history.pick(History.TYPES);
    NavigableMap<Long, Object> points = history.points(type);
    int dice = history.random.nextInt(6);
    if (dice == 0) {
      return new ModelCondition(
          Condition.isNull(history.series(type)),
          time -> !points.containsKey(time),
          type + " null");
    }
    Object operand = history.value(type);
    if (dice == 1) {
      List<Object> operands = List.of(operand, history.value(type), history.value(type));
      return new ModelCondition(
          Condition.in(history.series(type), operands),
          time -> points.containsKey(time) ? operands.contains(points.get(time)) : null,
          type + " in " + operands);
    }
    Comparison comparison = history.pick(List.of(Comparison.values()));
    return new ModelCondition(
        Condition.value(history.series(type), comparison, operand),
        time -> points.containsKey(time) ? compare(points.get(time), comparison, operand) : null,
        type + " " + comparison + " " + operand);
  }

  private static boolean compare(Object value, Comparison comparison, Object operand) {
    if (value.equals(Double.NaN) != operand.equals(Double.NaN)) {
      return comparison == Comparison.NOT_EQUAL;
    }
    return passes(comparison, order(value, operand));
  }

  @SuppressWarnings("unchecked") // Both are values of one series.
  static int order(Object one, Object other) {
    return ((Comparable<Object>) one).compareTo(other);
  }

  private static boolean passes(Comparison comparison, int order) {
    return switch (comparison) {
      case EQUAL -> order == 0;
      case NOT_EQUAL -> order != 0;
      case LESS -> order < 0;
      case LESS_OR_EQUAL -> order <= 0;
      case GREATER -> order > 0;
      case GREATER_OR_EQUAL -> order >= 0;
    };
  }

  ModelCondition not() {
    return new ModelCondition(
        condition.not(),
        time -> truth.apply(time) == null ? null : !truth.apply(time),
        "not " + text);
  }

  ModelCondition and(ModelCondition other) {
    return join(condition.and(other.condition), other, false, " and ");
  }

  ModelCondition or(ModelCondition other) {
    return join(condition.or(other.condition), other, true, " or ");
  }

  private ModelCondition join(
      Condition joined, ModelCondition other, boolean decisive, String word) {
    LongFunction<Boolean> both =
        time -> {
          Boolean left = truth.apply(time);
          Boolean right = other.truth.apply(time);
          if ((left != null && left == decisive) || (right != null && right == decisive)) {
            return decisive;
          }
          return (left == null || right == null) ? null : !decisive;
        };
    return new ModelCondition(joined, both, "(" + text + word + other.text + ")");
  }

  NavigableMap<Long, Object> filter(NavigableMap<Long, Object> points) {
    NavigableMap<Long, Object> kept = new TreeMap<>(points);
    kept.keySet().removeIf(time -> !Boolean.TRUE.equals(truth.apply(time)));
    return kept;
  }

  @Override
  public String toString() {
    return text;
  }
}
