package io.infill.spark;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** One query's read of a table. Spark may ask for its parts more than once, so they are kept. */
final class InfillScan implements Scan, Batch {
  private final InfillTable table;
  private final Layout layout;
  private final RowFilter filter;
  private final String filterText;
  private @Nullable List<Partition> partitions;
  private @Nullable Readers readers;

  InfillScan(InfillTable table, Layout layout, RowFilter filter, String filterText) {
    this.table = table;
    this.layout = layout;
    this.filter = filter;
    this.filterText = filterText;
  }

  @Override
  public StructType readSchema() {
    return layout.schema();
  }

  @Override
  public String description() {
    return "PushedFilters: " + filterText;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (partitions == null) {
      List<Survey.Work> work = new ArrayList<>();
      for (Site site : table.sites) {
        work.addAll(new Survey(site, table.request, table.hadoop).work(filter));
      }
      int cores = table.session.sparkContext().defaultParallelism();
      partitions = Packing.pack(work, table.rowsPerPartition, cores);
    }
    return partitions.toArray(InputPartition[]::new);
  }

  @Override
  public synchronized PartitionReaderFactory createReaderFactory() {
    if (readers == null) {
      JavaSparkContext context = JavaSparkContext.fromSparkContext(table.session.sparkContext());
      readers =
          new Readers(
              context.broadcast(new SerializableConfiguration(table.hadoop)),
              table.options,
              layout);
    }
    return readers;
  }
}
