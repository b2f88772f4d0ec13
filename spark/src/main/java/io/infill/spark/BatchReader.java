package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.detached.FolderExcerpt;
import io.infill.fill.Batch;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.spark.Partition.Piece;
import io.infill.spark.RowLayout.Unit;
import io.infill.spark.store.HadoopStore;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Runs the queries of one partition, one after another, on an executor. */
final class BatchReader implements PartitionReader<ColumnarBatch> {
  private final FolderExcerpt excerpt;
  private final LoadRequest request;
  private final HadoopStore store;
  private final Database database;
  private final Snapshot snapshot;
  private final FillQueryExecutor executor;
  private final Function<Series, Unit> units;
  private final Vectors vectors;
  private final Iterator<Piece> pieces;
  private final TaskContext task = TaskContext.get();
  private Piece piece = new Piece(new int[0], List.of());
  private int nextAnchor;
  private Iterator<Query> queries = Collections.emptyIterator();
  private @Nullable Rows rows;

  BatchReader(Partition partition, Readers scan) {
    request = new LoadRequest(scan.options(), scan.times().precision());
    store = new HadoopStore(scan.hadoop().value().value());
    excerpt = partition.excerpt();
    pieces = partition.pieces().iterator();
    database = excerpt.open(store);
    snapshot = database.snapshot();
    executor = new FillQueryExecutor(database);
    units = scan.layout().units(snapshot);
    vectors = new Vectors(scan.outputs(), scan.times(), excerpt.name(), request, executor);
  }

  @Override
  public boolean next() {
    try {
      return advance();
    } catch (InfillException e) {
      throw excerpt.explain(e, store);
    }
  }

  private boolean advance() {
    while (true) {
      Batch batch = rows == null ? null : rows.next();
      if (batch != null) {
        vectors.show(batch);
        return true;
      }
      closeRows();
      if (queries.hasNext()) {
        rows = executor.run(queries.next().cancelWhen(task::isInterrupted), snapshot);
      } else if (nextAnchor < piece.anchors().length) {
        start(FolderExcerpt.series(database, piece.anchors()[nextAnchor++]));
      } else if (pieces.hasNext()) {
        piece = pieces.next();
        nextAnchor = 0;
      } else {
        return false;
      }
    }
  }

  private void start(Series anchor) {
    Range whole =
        request.whole(request.followsData() ? LoadRequest.extent(executor, anchor) : Range.ALL);
    List<Select> columns = vectors.bind(units.apply(anchor));
    queries =
        whole.clip(piece.times()).stream()
            .map(part -> request.query(anchor, columns, whole, part))
            .iterator();
  }

  @Override
  public ColumnarBatch get() {
    return vectors.columns();
  }

  private void closeRows() {
    if (rows != null) {
      rows.close();
      rows = null;
    }
  }

  @Override
  public void close() {
    try (database;
        snapshot) {
      closeRows();
    }
  }
}
