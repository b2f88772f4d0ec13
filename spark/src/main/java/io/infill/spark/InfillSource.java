package io.infill.spark;

import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The data source {@code infill}. Spark finds it by that name; there is no need to call it. */
public final class InfillSource implements TableProvider, DataSourceRegister {
  /** Spark asks for the schema and then for the table, and both must see the same folders. */
  private @Nullable InfillTable inferred;

  /** Makes the source, as Spark does for each load. */
  public InfillSource() {}

  @Override
  public String shortName() {
    return "infill";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    InfillTable table = new InfillTable(SparkSession.active(), options);
    inferred = table;
    return table.layout.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    InfillTable table = inferred;
    inferred = null;
    return table != null ? table : new InfillTable(SparkSession.active(), options);
  }
}
