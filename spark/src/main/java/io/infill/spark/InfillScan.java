package io.infill.spark;

import io.infill.spark.WorkEstimate.Work;
import io.infill.spark.store.Overlapped;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** One query's read of a load. Spark may ask for its parts more than once, so they are kept. */
final class InfillScan implements SupportsReportStatistics, Batch {
  /** What Spark counts for a row besides its columns. */
  private static final int ROW_BYTES = 8;

  private final Load load;
  private final List<LoadColumn> outputs;
  private final RowFilter filter;
  private final List<Predicate> pushed;
  private @Nullable List<Work> work;
  private @Nullable List<Partition> partitions;
  private @Nullable Readers readers;

  InfillScan(Load load, List<LoadColumn> outputs, RowFilter filter, List<Predicate> pushed) {
    this.load = load;
    this.outputs = outputs;
    this.filter = filter;
    this.pushed = pushed;
  }

  @Override
  public StructType readSchema() {
    return LoadColumn.schemaOf(outputs);
  }

  @Override
  public String description() {
    return "PushedFilters: " + pushed;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  private synchronized List<Work> work() {
    if (work == null) {
      work =
          Overlapped.map(load.sites, site -> new WorkEstimate(load, site, outputs).work(filter))
              .stream()
              .flatMap(List::stream)
              .toList();
    }
    return work;
  }

  private record Estimate(OptionalLong numRows, OptionalLong sizeInBytes) implements Statistics {}

  @Override
  public Statistics estimateStatistics() {
    double rows = Math.ceil(work().stream().mapToDouble(Work::rows).sum());
    double bytes = rows * (ROW_BYTES + readSchema().defaultSize());
    return new Estimate(OptionalLong.of((long) rows), OptionalLong.of((long) bytes));
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (partitions == null) {
      int cores = load.session.sparkContext().defaultParallelism();
      partitions =
          Packing.pack(work(), load.rowsPerPartition, cores).stream()
              .map(share -> Partition.of(share, load, outputs))
              .toList();
    }
    return partitions.toArray(InputPartition[]::new);
  }

  @Override
  public synchronized PartitionReaderFactory createReaderFactory() {
    if (readers == null) {
      JavaSparkContext context = JavaSparkContext.fromSparkContext(load.session.sparkContext());
      readers =
          new Readers(
              context.broadcast(new SerializableConfiguration(load.hadoop)),
              load.options,
              load.times,
              load.layout,
              outputs);
    }
    return readers;
  }

  /** Equal scans give the same rows, so Spark computes them once. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof InfillScan that
        && load.equals(that.load)
        && outputs.equals(that.outputs)
        && pushed.equals(that.pushed);
  }

  @Override
  public int hashCode() {
    return Objects.hash(load, outputs, pushed);
  }
}
