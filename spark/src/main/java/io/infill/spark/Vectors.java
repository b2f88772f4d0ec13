package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.spark.LoadColumn.Kind;
import io.infill.spark.RowLayout.Unit;
import io.infill.spark.common.SparkTypes;
import io.infill.spark.common.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Decides what the query of a unit selects, and shows its batches as Spark's columns. */
final class Vectors {
  private static final int NOT_QUERIED = -1;

  private final List<LoadColumn> outputs;
  private final Times times;
  private final LoadRequest request;
  private final FillQueryExecutor executor;
  private final CellVector[] vectors;
  private final ColumnarBatch columns;
  private final Cells nothing = new Cells(DataType.INT64, 1);

  /** For each output, its column in the unit's query. */
  private final int[] places;

  Vectors(
      List<LoadColumn> outputs,
      Times times,
      String folder,
      LoadRequest request,
      FillQueryExecutor executor) {
    this.outputs = outputs;
    this.times = times;
    this.request = request;
    this.executor = executor;
    vectors = outputs.stream().map(one -> new CellVector(one, times)).toArray(CellVector[]::new);
    columns = new ColumnarBatch(vectors);
    places = new int[vectors.length];
    Cells name = new Cells(DataType.TEXT, 1);
    name.set(0, folder);
    for (int i = 0; i < vectors.length; i++) {
      if (outputs.get(i).kind() == Kind.FOLDER) {
        vectors[i].repeat(name);
      }
    }
  }

  /** Starts on a unit, and returns the columns that its query must begin with. */
  List<Select> bind(Unit unit) {
    List<Select> selects = new ArrayList<>();
    Map<Series, Integer> values = new HashMap<>();
    Arrays.fill(places, NOT_QUERIED);
    for (int i = 0; i < vectors.length; i++) {
      LoadColumn output = outputs.get(i);
      if (output.kind() == Kind.KEY) {
        vectors[i].repeat(unit.key(output));
      } else if (output.kind() == Kind.ATTRIBUTE) {
        vectors[i].repeat(attribute(unit.series(output)));
      } else if (output.kind().isQueried()) {
        Series series = Objects.requireNonNull(unit.series(output));
        vectors[i].blame(series);
        if (output.kind() == Kind.VALUE && !holds(output, series)) {
          vectors[i].repeat(nothing);
          continue;
        }
        places[i] = values.computeIfAbsent(series, one -> add(selects, request.select(one)));
        if (output.kind() == Kind.LOW || output.kind() == Kind.HIGH) {
          Select value = selects.get(places[i]);
          places[i] = add(selects, output.kind() == Kind.LOW ? value.low() : value.high());
        }
      }
    }
    return selects;
  }

  private static int add(List<Select> selects, Select select) {
    selects.add(select);
    return selects.size() - 1;
  }

  /** Returns whether a column is the one for the type of a series. */
  private boolean holds(LoadColumn output, Series series) {
    return output.type().equals(SparkTypes.toSpark(request.resultType(series.type()), times));
  }

  private Cells attribute(@Nullable Series series) {
    if (series == null) {
      return nothing;
    }
    try (Rows rows = executor.run(Query.select(series).limit(1))) {
      Batch point = rows.next();
      Cells cell = new Cells(series.type(), 1);
      if (point != null) {
        cell.copy(0, point.column(0), 0);
      }
      return cell;
    }
  }

  /** Shows a batch without copying it. */
  void show(Batch batch) {
    for (int i = 0; i < vectors.length; i++) {
      vectors[i].show(batch, places[i] == NOT_QUERIED ? null : batch.column(places[i]));
    }
    columns.setNumRows(batch.size());
  }

  ColumnarBatch columns() {
    return columns;
  }
}
