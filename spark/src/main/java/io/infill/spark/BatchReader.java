package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Batch;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.spark.Partition.Piece;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Runs the queries of one partition, one after another, on an executor. */
final class BatchReader implements PartitionReader<ColumnarBatch> {
  private final Folder folder;
  private final Request request;
  private final Layout layout;
  private final Configuration hadoop;
  private final Database database;
  private final FillQueryExecutor executor;
  private final Iterator<Piece> pieces;
  private final TaskContext task = TaskContext.get();
  private Iterator<Query> queries = Collections.emptyIterator();
  private @Nullable Vectors vectors;
  private @Nullable Rows rows;
  private @Nullable ColumnarBatch current;

  BatchReader(Partition partition, Request request, Layout layout, Configuration hadoop) {
    this.request = request;
    this.layout = layout;
    this.hadoop = hadoop;
    folder = partition.folder();
    pieces = partition.pieces().iterator();
    database =
        folder.open(
            hadoop, file -> request.usesSiblings() || partition.files().contains(file.number()));
    executor = new FillQueryExecutor(database);
  }

  @Override
  public boolean next() {
    try {
      return advance();
    } catch (InfillException e) {
      throw folder.explain(e, hadoop);
    }
  }

  private boolean advance() {
    while (true) {
      Batch batch = rows == null ? null : rows.next();
      if (batch != null) {
        current = Objects.requireNonNull(vectors).show(batch);
        return true;
      }
      closeRows();
      if (queries.hasNext()) {
        rows = executor.run(queries.next().cancelWhen(task::isInterrupted));
      } else if (pieces.hasNext()) {
        start(pieces.next());
      } else {
        return false;
      }
    }
  }

  private void start(Piece piece) {
    Series series = database.series(piece.path());
    Range whole =
        request.whole(request.followsData() ? Request.extent(executor, series) : Range.ALL);
    queries =
        whole.clip(piece.times()).stream()
            .map(part -> request.query(series, whole, part, layout))
            .iterator();
    vectors = new Vectors(layout, folder.name(), piece.path(), request.resultType(series.type()));
  }

  @Override
  public ColumnarBatch get() {
    return Objects.requireNonNull(current);
  }

  private void closeRows() {
    if (rows != null) {
      rows.close();
      rows = null;
    }
  }

  @Override
  public void close() {
    try (database) {
      closeRows();
    }
  }
}
