package io.infill.spark;

import io.infill.fill.Cells;
import io.infill.fill.Condition;
import io.infill.spark.LoadColumn.Kind;
import io.infill.spark.RowLayout.Unit;
import io.infill.spark.common.SparkTypes;
import io.infill.spark.common.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Translates Spark's predicates on folder, path, tags and time, exactly or not at all. A test of a
 * null tag is neither true nor false, so each predicate is translated for the outcome that is
 * wanted. Null literals are left to Spark.
 */
record Predicates(Map<String, LoadColumn> columns, Times times) {
  /** A test of a UTF8String or a Long. */
  private interface Test {
    boolean holds(Object value);
  }

  /** Returns the filter that keeps the rows for which an expression has an outcome. */
  Optional<RowFilter> translate(Expression expression, boolean outcome) {
    if (!(expression instanceof Predicate predicate)) {
      return Optional.empty();
    }
    Expression[] operands = predicate.children();
    return switch (predicate.name()) {
      case "NOT" -> translate(operands[0], !outcome);
      case "AND" -> both(operands, outcome, outcome);
      case "OR" -> both(operands, outcome, !outcome);
      default -> comparison(predicate.name(), operands, outcome);
    };
  }

  private Optional<RowFilter> both(Expression[] operands, boolean outcome, boolean all) {
    return translate(operands[0], outcome)
        .flatMap(left -> translate(operands[1], outcome).map(right -> List.of(left, right)))
        .map(pair -> all ? RowFilter.allOf(pair) : RowFilter.anyOf(pair));
  }

  private Optional<RowFilter> comparison(String operator, Expression[] operands, boolean outcome) {
    LoadColumn column =
        operands.length > 0 && operands[0] instanceof NamedReference reference
            ? columns.get(String.join(".", reference.fieldNames()))
            : null;
    List<Object> values = column == null ? null : literals(operands, column);
    if (column == null || values == null) {
      return Optional.empty();
    }
    return switch (column.kind()) {
      case TIME ->
          onTime(operator, values.stream().map(Long.class::cast).toList())
              .map(kept -> new RowFilter.Fixed(outcome ? kept : kept.not()));
      case FOLDER, KEY -> onKey(operator, values).map(test -> of(column, operator, test, outcome));
      default -> Optional.empty();
    };
  }

  /** Returns null unless all are texts or whole numbers of the column's own type. */
  private static @Nullable List<Object> literals(Expression[] operands, LoadColumn column) {
    List<Object> values = new ArrayList<>();
    for (int i = 1; i < operands.length; i++) {
      Object value =
          operands[i] instanceof Literal<?> literal && literal.dataType().equals(column.type())
              ? literal.value()
              : null;
      if (value instanceof Integer || value instanceof Long) {
        values.add(((Number) value).longValue());
      } else if (value instanceof Boolean flag) {
        values.add(flag ? 1L : 0L);
      } else if (value instanceof UTF8String) {
        values.add(value);
      } else if (value instanceof String text) {
        values.add(UTF8String.fromString(text));
      } else {
        return null;
      }
    }
    return values;
  }

  private RowFilter of(LoadColumn column, String operator, Test test, boolean outcome) {
    boolean keepsNull =
        switch (operator) {
          case "IS_NULL" -> outcome;
          case "IS_NOT_NULL", "<=>" -> !outcome;
          default -> false;
        };
    Condition always = Times.all(true);
    Condition never = Times.all(false);
    return (folder, unit) -> {
      Object key = column.kind() == Kind.FOLDER ? UTF8String.fromString(folder) : key(column, unit);
      return (key == null ? keepsNull : test.holds(key) == outcome) ? always : never;
    };
  }

  /** Returns a key as its literals are given. */
  private @Nullable Object key(LoadColumn column, Unit unit) {
    Cells cell = unit.key(column);
    if (cell.isNull(0)) {
      return null;
    }
    return switch (cell.type()) {
      case TEXT, STRING, BLOB -> UTF8String.fromBytes(cell.bytes(0));
      case TIMESTAMP -> Long.valueOf(times.toSpark(cell.bits(0)));
      case DATE -> Long.valueOf(SparkTypes.epochDay(cell.bits(0), column.name()));
      default -> Long.valueOf(cell.bits(0));
    };
  }

  private Optional<Condition> onTime(String operator, List<Long> values) {
    if (values.isEmpty()) {
      return Optional.empty();
    }
    long value = values.get(0);
    return switch (operator) {
      case "=", "<=>", "IN" -> Optional.of(Condition.anyOf(values.stream().map(this::at).toList()));
      case "<>" -> Optional.of(at(value).not());
      case "<=" -> Optional.of(times.atMost(value));
      case ">=" -> Optional.of(times.atLeast(value));
      case "<" -> Optional.of(times.atLeast(value).not());
      case ">" -> Optional.of(times.atMost(value).not());
      default -> Optional.empty();
    };
  }

  private Condition at(long value) {
    return times.atLeast(value).and(times.atMost(value));
  }

  private static Optional<Test> onKey(String operator, List<Object> values) {
    if (values.isEmpty()) {
      return switch (operator) {
        case "IS_NULL" -> Optional.of(key -> false);
        case "IS_NOT_NULL" -> Optional.of(key -> true);
        default -> Optional.empty();
      };
    }
    Object value = values.get(0);
    Set<Object> all = Set.copyOf(values);
    return switch (operator) {
      case "=", "<=>", "IN" -> Optional.of(all::contains);
      case "<>" -> Optional.of(key -> !key.equals(value));
      case "<" -> Optional.of(key -> compare(key, value) < 0);
      case "<=" -> Optional.of(key -> compare(key, value) <= 0);
      case ">" -> Optional.of(key -> compare(key, value) > 0);
      case ">=" -> Optional.of(key -> compare(key, value) >= 0);
      case "STARTS_WITH" -> Optional.of(key -> ((UTF8String) key).startsWith((UTF8String) value));
      case "ENDS_WITH" -> Optional.of(key -> ((UTF8String) key).endsWith((UTF8String) value));
      case "CONTAINS" -> Optional.of(key -> ((UTF8String) key).contains((UTF8String) value));
      default -> Optional.empty();
    };
  }

  private static int compare(Object key, Object value) {
    return key instanceof UTF8String text
        ? Arrays.compareUnsigned(text.getBytes(), ((UTF8String) value).getBytes())
        : Long.compare((Long) key, (Long) value);
  }
}
