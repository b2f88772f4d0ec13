package io.infill.sql.run;

import io.infill.engine.DataType;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The columns that IoTDB 2 adds to a SHOW statement, about what Infill does not have, with the
 * values that it gives when none of that is in use.
 */
public enum IotdbColumns {
  SERIES(text("Deadband", null), text("DeadbandParameters", null), text("ViewType", "BASE")),
  DATABASES(
      replicas("Schema"),
      replicas("Data"),
      new Extra(new Column("TimePartitionOrigin", DataType.INT64), 0L),
      partition()),
  TABLE_DATABASES(replicas("Schema"), replicas("Data"), partition());

  private record Extra(Column column, @Nullable Object value) {}

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of records.
  private final List<Extra> extras;

  IotdbColumns(Extra... extras) {
    this.extras = List.of(extras);
  }

  private static Extra text(String title, @Nullable String value) {
    return new Extra(new Column(title, DataType.TEXT), value);
  }

  private static Extra replicas(String of) {
    return new Extra(new Column(of + "ReplicationFactor", DataType.INT32), 1);
  }

  private static Extra partition() {
    return new Extra(new Column("TimePartitionInterval", DataType.INT64), 604_800_000L);
  }

  /** Lists a row for each item, and adds these columns if the session's caller expects them. */
  public <T> Rows list(
      Execution run, List<Column> own, Iterable<T> items, Function<T, @Nullable Object[]> values) {
    List<Extra> added = run.session().caller().iotdbColumns() ? extras : List.of();
    List<Column> columns = new ArrayList<>(own);
    added.forEach(extra -> columns.add(extra.column));
    return Listing.of(
        columns,
        items,
        (item, out) -> {
          @Nullable Object[] row = Arrays.copyOf(values.apply(item), columns.size());
          for (int i = 0; i < added.size(); i++) {
            row[own.size() + i] = added.get(i).value;
          }
          out.add(row);
        });
  }
}
