package io.infill.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.StructType;

/** Takes the filters and the choice of columns that Spark offers for one query. */
final class Pushdown implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns {
  private final InfillTable table;
  private final List<Predicate> pushed = new ArrayList<>();
  private final List<RowFilter> filters = new ArrayList<>();
  private Layout layout;

  Pushdown(InfillTable table) {
    this.table = table;
    this.layout = table.layout;
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    List<Predicate> left = new ArrayList<>();
    for (Predicate predicate : predicates) {
      Optional<RowFilter> filter = new Predicates(layout.times()).translate(predicate);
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
    layout = new Layout(required, layout.times());
  }

  @Override
  public Scan build() {
    return new InfillScan(table, layout, RowFilter.allOf(List.copyOf(filters)), pushed.toString());
  }
}
