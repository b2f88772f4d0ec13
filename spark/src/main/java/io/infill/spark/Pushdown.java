package io.infill.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.StructType;

/** Takes the filters and the choice of columns that Spark offers for one query. */
final class Pushdown implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns {
  private final Load load;
  private final Map<String, LoadColumn> byName;
  private final List<Predicate> pushed = new ArrayList<>();
  private final List<RowFilter> filters = new ArrayList<>();
  private List<LoadColumn> outputs;

  Pushdown(Load load) {
    this.load = load;
    outputs = load.layout.outputs();
    byName = outputs.stream().collect(Collectors.toMap(LoadColumn::name, output -> output));
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    List<Predicate> left = new ArrayList<>();
    for (Predicate predicate : predicates) {
      Optional<RowFilter> filter = new Predicates(byName, load.times).translate(predicate, true);
      filter.ifPresent(filters::add);
      (filter.isPresent() ? pushed : left).add(predicate);
    }
    return left.toArray(Predicate[]::new);
  }

  @Override
  public Predicate[] pushedPredicates() {
    return pushed.toArray(Predicate[]::new);
  }

  @Override
  public void pruneColumns(StructType required) {
    outputs = Arrays.stream(required.fieldNames()).map(byName::get).toList();
  }

  @Override
  public Scan build() {
    return new InfillScan(load, outputs, RowFilter.allOf(filters), List.copyOf(pushed));
  }
}
