package io.infill.spark;

import io.infill.fill.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * Translates Spark's predicates on folder, path and time, exactly or not at all. Those columns are
 * never null and null literals are left to Spark, so NOT is the plain opposite.
 */
record Predicates(Times times) {
  Optional<RowFilter> translate(Expression expression) {
    if (!(expression instanceof Predicate predicate)) {
      return Optional.empty();
    }
    Expression[] operands = predicate.children();
    return switch (predicate.name()) {
      case "NOT" -> translate(operands[0]).map(RowFilter::not);
      case "AND" -> both(operands, RowFilter::allOf);
      case "OR" -> both(operands, Predicates::anyOf);
      default -> comparison(predicate.name(), operands);
    };
  }

  private Optional<RowFilter> both(
      Expression[] operands, Function<List<RowFilter>, RowFilter> join) {
    return translate(operands[0])
        .flatMap(left -> translate(operands[1]).map(right -> join.apply(List.of(left, right))));
  }

  private static RowFilter anyOf(List<RowFilter> filters) {
    return RowFilter.allOf(filters.stream().map(RowFilter::not).toList()).not();
  }

  private Optional<RowFilter> comparison(String operator, Expression[] operands) {
    if (operands.length < 2 || !(operands[0] instanceof NamedReference reference)) {
      return Optional.empty();
    }
    String column = String.join(".", reference.fieldNames());
    return switch (column) {
      case Layout.TIME ->
          literals(operands, times.type())
              .flatMap(values -> onTime(operator, values.stream().map(Long.class::cast).toList()))
              .map(RowFilter::of);
      case Layout.FOLDER, Layout.PATH ->
          literals(operands, DataTypes.StringType)
              .flatMap(values -> onText(operator, values.stream().map(Object::toString).toList()))
              .map(test -> onColumn(column, test));
      default -> Optional.empty();
    };
  }

  private static RowFilter onColumn(String column, TextTest test) {
    return (folder, path) -> Times.all(test.holds(column.equals(Layout.PATH) ? path : folder));
  }

  private static Optional<List<Object>> literals(Expression[] operands, DataType type) {
    List<Object> values = new ArrayList<>();
    for (int i = 1; i < operands.length; i++) {
      if (!(operands[i] instanceof Literal<?> literal)
          || literal.value() == null
          || !literal.dataType().equals(type)) {
        return Optional.empty();
      }
      values.add(literal.value());
    }
    return Optional.of(values);
  }

  private Optional<Condition> onTime(String operator, List<Long> values) {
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

  private interface TextTest {
    boolean holds(String text);
  }

  private static Optional<TextTest> onText(String operator, List<String> values) {
    String value = values.get(0);
    Set<String> all = Set.copyOf(values);
    return switch (operator) {
      case "=", "<=>", "IN" -> Optional.of(all::contains);
      case "<>" -> Optional.of(text -> !text.equals(value));
      case "STARTS_WITH" -> Optional.of(text -> text.startsWith(value));
      case "ENDS_WITH" -> Optional.of(text -> text.endsWith(value));
      case "CONTAINS" -> Optional.of(text -> text.contains(value));
      default -> Optional.empty();
    };
  }
}
