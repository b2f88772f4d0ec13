package io.infill.fill;

import io.infill.engine.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.Map;

/** A random fill, and what it must give by plain arithmetic. A null range is one not given. */
record ModelFill(String method, Long before, Long after, long maxGap) {
  static final int TURN = 16;

  /** A value that exists. */
  record Value(long time, Object value) {
    static Value of(Map.Entry<Long, Object> entry) {
      return entry == null ? null : new Value(entry.getKey(), entry.getValue());
    }
  }

  /** What a cell shows. */
  record Cell(Object value, boolean filled, Long previousTime, Long nextTime) {
    static final Cell EMPTY = new Cell(null, false, null, null);

    static Cell stored(long time, Object value) {
      return new Cell(value, false, time, null);
    }
  }

  static ModelFill random(History history) {
    String method =
        history.pick(
            List.of(
                "none", "previous", "until", "next", "nearest", "linear", "linear", "arc", "7"));
    List<Long> ranges = List.of(-1L, -1L, 0L, 1L, 5L, 17L, 60L, Long.MAX_VALUE);
    boolean ranged = history.random.nextBoolean();
    Long before = ranged ? history.pick(ranges) : null;
    Long after = ranged ? history.pick(ranges) : null;
    return switch (method) {
      case "previous", "until" -> new ModelFill(method, before, null, -1);
      case "next" -> new ModelFill(method, null, after, -1);
      case "nearest" -> new ModelFill(method, before, before, -1);
      case "linear", "arc" -> new ModelFill(method, before, after, history.pick(ranges));
      default -> new ModelFill(method, null, null, -1);
    };
  }

  Fill fill() {
    return switch (method) {
      case "previous" -> before == null ? Fill.previous() : Fill.previous(before);
      case "until" -> before == null ? Fill.previousUntilLast() : Fill.previousUntilLast(before);
      case "next" -> after == null ? Fill.next() : Fill.next(after);
      case "nearest" -> before == null ? Fill.nearest() : Fill.nearest(before);
      case "linear" -> (before == null ? Fill.linear() : Fill.linear(before, after)).maxGap(maxGap);
      case "arc" ->
          (before == null ? Fill.circular() : Fill.circular(before, after))
              .turn(TURN)
              .maxGap(maxGap);
      case "7" -> Fill.constant(7);
      default -> Fill.none();
    };
  }

  Cell empty(DataType type, long time, Value previous, Value next) {
    boolean back = previous != null && within(previous.time, time, before);
    boolean ahead = next != null && within(time, next.time, after);
    Cell fromPrevious = back ? new Cell(previous.value, true, previous.time, null) : Cell.EMPTY;
    Cell fromNext = ahead ? new Cell(next.value, true, null, next.time) : Cell.EMPTY;
    return switch (method) {
      case "previous" -> fromPrevious;
      case "until" -> next == null ? Cell.EMPTY : fromPrevious;
      case "next" -> fromNext;
      case "nearest" ->
          back && (!ahead || span(previous.time, time).compareTo(span(time, next.time)) <= 0)
              ? fromPrevious
              : fromNext;
      case "linear" ->
          back && ahead && type.isNumeric() && within(previous.time, next.time, maxGap)
              ? new Cell(line(previous, next, time), true, previous.time, next.time)
              : Cell.EMPTY;
      case "arc" ->
          back && ahead && type.isNumeric() && within(previous.time, next.time, maxGap)
              ? new Cell(arc(previous, next, time), true, previous.time, next.time)
              : Cell.EMPTY;
      case "7" -> type == DataType.BOOLEAN ? Cell.EMPTY : new Cell(seven(type), true, null, null);
      default -> Cell.EMPTY;
    };
  }

  private static Object seven(DataType type) {
    return switch (type) {
      case INT32 -> Integer.valueOf(7);
      case INT64 -> Long.valueOf(7);
      case FLOAT -> Float.valueOf(7);
      case DOUBLE -> Double.valueOf(7);
      default -> "7";
    };
  }

  static Object line(Value previous, Value next, long time) {
    BigInteger part = span(previous.time, time);
    BigInteger whole = span(previous.time, next.time);
    if (part.signum() == 0) {
      return previous.value;
    }
    Number v0 = (Number) previous.value;
    Number v1 = (Number) next.value;
    if (v0 instanceof Integer || v0 instanceof Long) {
      BigInteger change = span(v0.longValue(), v1.longValue()).multiply(part).divide(whole);
      long exact = change.add(BigInteger.valueOf(v0.longValue())).longValueExact();
      return v0 instanceof Long ? (Object) exact : (Object) Math.toIntExact(exact);
    }
    double share =
        new BigDecimal(part).divide(new BigDecimal(whole), MathContext.DECIMAL128).doubleValue();
    double value =
        part.equals(whole)
            ? v1.doubleValue()
            : v0.doubleValue() + (v1.doubleValue() - v0.doubleValue()) * share;
    return v0 instanceof Float ? (Object) (float) value : (Object) value;
  }

  /** Tries both ways round, in exact decimals. */
  private static Object arc(Value previous, Value next, long time) {
    if (previous.value.equals(Double.NaN) || next.value.equals(Double.NaN)) {
      return Double.NaN;
    }
    BigDecimal from = ModelAggregates.exact(previous.value);
    BigDecimal up = onCircle(ModelAggregates.exact(next.value).subtract(from));
    BigDecimal down = up.subtract(BigDecimal.valueOf(TURN));
    BigDecimal way = up.compareTo(down.negate()) <= 0 ? up : down;
    BigDecimal whole = new BigDecimal(span(previous.time, next.time).max(BigInteger.ONE));
    BigDecimal moved =
        way.multiply(new BigDecimal(span(previous.time, time)))
            .divide(whole, MathContext.DECIMAL128);
    if (previous.value instanceof Integer || previous.value instanceof Long) {
      long place = onCircle(from.add(new BigDecimal(moved.toBigInteger()))).longValueExact();
      return previous.value instanceof Long ? (Object) place : (Object) (int) place;
    }
    double place = onCircle(from.add(moved)).doubleValue();
    return previous.value instanceof Float
        ? (Object) ((float) place % TURN)
        : (Object) (place > TURN - 1e-13 ? 0 : place);
  }

  private static BigDecimal onCircle(BigDecimal place) {
    BigDecimal turn = BigDecimal.valueOf(TURN);
    return place.remainder(turn).add(turn).remainder(turn);
  }

  static BigInteger span(long from, long to) {
    return BigInteger.valueOf(to).subtract(BigInteger.valueOf(from));
  }

  static boolean within(long from, long to, Long range) {
    return range == null || range == -1 || span(from, to).compareTo(BigInteger.valueOf(range)) <= 0;
  }
}
