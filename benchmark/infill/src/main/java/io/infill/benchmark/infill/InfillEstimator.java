package io.infill.benchmark.infill;

import io.infill.benchmark.data.Year;
import io.infill.benchmark.store.Estimator;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** The estimating fill of the typed API, on compacted files. */
public final class InfillEstimator implements Estimator {
  private static final String DEVICE = "root.site.station";

  private final Year year;
  private final FillQueryExecutor executor;
  private final Series series;

  public InfillEstimator(Year year, Path folder) {
    this.year = year;
    Database database = Database.open(folder);
    WriteBatch batch = WriteBatch.create();
    for (int sensor = 0; sensor < Year.SENSORS; sensor++) {
      double[] values = year.measured(sensor);
      int[] minutes =
          IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
      batch
          .columns(DEVICE, IntStream.of(minutes).mapToLong(year::time).toArray())
          .add(
              Site.sensorName(sensor), IntStream.of(minutes).mapToDouble(i -> values[i]).toArray());
    }
    database.write(batch);
    database.compact();
    executor = new FillQueryExecutor(database);
    series = database.series(DEVICE + "." + Site.sensorName(0));
  }

  @Override
  public double at(int minute) {
    return executor.fill(series, year.time(minute), Fill.estimate()).getDouble();
  }

  @Override
  public void all(double[] values) {
    Query minutes =
        Query.select(series).every(year.time(0), year.time(values.length - 1), Reader.MINUTE);
    try (Rows rows = executor.run(minutes.fill(Fill.estimate()))) {
      TypedReader.copy(rows, values);
    }
  }
}
