package io.infill.benchmark.infill;

import io.infill.benchmark.store.Method;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Sample;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import java.util.stream.IntStream;

/** The typed API, with a handle for each series and one reused sample. */
final class TypedReader implements Reader {
  private static final Fill PREVIOUS = Fill.previous();
  private static final Fill LINEAR = Fill.linear();

  private final FillQueryExecutor executor;
  private final Series[] handles;
  private final Sample sample = new Sample();

  TypedReader(Database database, Site site) {
    this(
        database,
        IntStream.range(0, site.series())
            .mapToObj(series -> database.series(site.path(series)))
            .toArray(Series[]::new));
  }

  TypedReader(Database database, Series[] handles) {
    executor = new FillQueryExecutor(database);
    this.handles = handles;
  }

  /** Returns the count that EXPLAIN ANALYZE shows as {@code files_unpacked}. */
  static long filesUnpacked(Database database, String path, Method method, long time) {
    Fill fill = method == Method.PREVIOUS ? PREVIOUS : LINEAR;
    Query query = Query.select(database.series(path)).at(time).fill(fill).counted();
    try (Rows rows = new FillQueryExecutor(database).run(query)) {
      copy(rows, new double[1]);
      return rows.cost().filesUnpacked();
    }
  }

  /** Reads the first column of a result, which must have exactly as many rows as the array. */
  static void copy(Rows rows, double[] values) {
    int count = 0;
    for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
      Cells cells = batch.column(0);
      for (int row = 0; row < batch.size(); row++) {
        values[count + row] = cells.isNull(row) ? Double.NaN : cells.getDouble(row);
      }
      count += batch.size();
    }
    if (count != values.length) {
      throw new IllegalStateException(count + " rows instead of " + values.length);
    }
  }

  @Override
  public double previous(int series, long time) {
    return fill(series, time, PREVIOUS);
  }

  @Override
  public double linear(int series, long time) {
    return fill(series, time, LINEAR);
  }

  /** Each query is built in the timing, so it pays for taking the instants in. */
  @Override
  public Sweep asOf(long[] instants) {
    return (series, values) ->
        run(Query.select(handles[series]).at(instants).fill(PREVIOUS), values);
  }

  @Override
  public void windows(int series, long start, double[] averages) {
    Windows minutes = Windows.of(start, start + (long) averages.length * MINUTE, MINUTE);
    Select average = Select.of(Aggregate.AVG, handles[series]);
    run(Query.select(average).windows(minutes).fill(LINEAR), averages);
  }

  private double fill(int series, long time, Fill fill) {
    executor.fill(handles[series], time, fill, sample);
    return sample.isNull() ? Double.NaN : sample.getDouble();
  }

  private void run(Query query, double[] values) {
    try (Rows rows = executor.run(query)) {
      copy(rows, values);
    }
  }
}
