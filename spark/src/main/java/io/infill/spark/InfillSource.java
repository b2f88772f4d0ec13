package io.infill.spark;

import io.infill.spark.write.WriteJob;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.Iterator;

/**
 * The data source {@code infill}. Spark finds it by that name; there is no need to call it.
 *
 * <p>It writes through Spark's older interface, which alone offers every save mode on a path and
 * lets a source choose how its rows are shuffled.
 */
public final class InfillSource
    implements TableProvider, CreatableRelationProvider, DataSourceRegister {
  /** Spark asks for the schema and then for the table, and both must see the same folders. */
  private @Nullable LoadedTable inferred;

  /** Makes the source, as Spark does for each load. */
  public InfillSource() {}

  @Override
  public String shortName() {
    return "infill";
  }

  /** Otherwise Spark would ask for the schema of a path before it writes there. */
  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    LoadedTable table = new LoadedTable(SparkSession.active(), options.asCaseSensitiveMap(), null);
    inferred = table;
    return table.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    LoadedTable table = inferred;
    inferred = null;
    return table != null ? table : new LoadedTable(SparkSession.active(), options, schema);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> rows) {
    Map<String, String> options = new HashMap<>();
    Iterator<Tuple2<String, String>> each =
        parameters instanceof CaseInsensitiveMap<String> folded
            ? folded.originalMap().iterator()
            : parameters.iterator();
    while (each.hasNext()) {
      Tuple2<String, String> option = each.next();
      options.put(option._1(), option._2());
    }
    WriteJob.run(rows, mode, options);
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return rows.schema();
      }
    };
  }
}
