package io.infill.spark;

import io.infill.spark.common.SourceOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** A load as Spark sees it. It is made on first use, since a write too asks for a table. */
final class LoadedTable implements SupportsRead, SupportsMetadataColumns {
  private final SparkSession session;
  private final Map<String, String> options;
  private @Nullable StructType expected;
  private @Nullable Load load;

  /** Takes the schema that the user gave, if any. */
  LoadedTable(SparkSession session, Map<String, String> options, @Nullable StructType expected) {
    this.session = session;
    this.options = options;
    this.expected = expected;
  }

  private synchronized Load load() {
    if (load == null) {
      load = new Load(session, options);
      Refresh.watch(session);
    }
    return load;
  }

  /**
   * Moves on to the present moment. Spark's plans hold the columns, which must stay as they are.
   */
  synchronized void reload() {
    StructType columns = schema();
    Load fresh = new Load(session, options);
    for (StructField column : columns.fields()) {
      find(
          column,
          fresh.layout.outputs(),
          "The view has %s, but the columns are now %s. Create it again");
    }
    expected = columns;
    load = fresh;
  }

  @Override
  public String name() {
    List<String> paths = new SourceOptions(options, "UTC").paths();
    String first = "infill " + paths.get(0);
    return paths.size() == 1 ? first : first + " and " + (paths.size() - 1) + " more";
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 requires it.
  public synchronized StructType schema() {
    RowLayout layout = load().layout;
    List<LoadColumn> shown =
        layout.outputs().stream().filter(one -> !layout.isHidden(one)).toList();
    return LoadColumn.schemaOf(
        expected == null
            ? shown
            : Arrays.stream(expected.fields())
                .map(field -> find(field, shown, "The given schema has %s, but the columns are %s"))
                .toList());
  }

  /**
   * A given schema may choose columns, as that of a catalog does once the table has gained some.
   */
  private static LoadColumn find(StructField field, List<LoadColumn> outputs, String refusal) {
    return outputs.stream()
        .filter(
            one -> one.name().equalsIgnoreCase(field.name()) && one.type().equals(field.dataType()))
        .findFirst()
        .orElseThrow(
            () ->
                SourceOptions.invalid(
                    refusal.formatted(field.toDDL(), LoadColumn.schemaOf(outputs).toDDL())));
  }

  @Override
  public MetadataColumn[] metadataColumns() {
    RowLayout layout = load().layout;
    return layout.outputs().stream()
        .filter(layout::isHidden)
        .map(output -> new HiddenColumn(output.name(), output.type()))
        .toArray(MetadataColumn[]::new);
  }

  private record HiddenColumn(String name, DataType dataType) implements MetadataColumn {}

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap sameOptions) {
    return new Pushdown(load());
  }
}
