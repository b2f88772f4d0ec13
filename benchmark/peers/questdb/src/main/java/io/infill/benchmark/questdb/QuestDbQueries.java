package io.infill.benchmark.questdb;

import static io.infill.benchmark.questdb.QuestDbEngine.MICROS;

import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetStore.RowSink;
import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.security.AllowAllSecurityContext;
import io.questdb.cairo.sql.Record;
import io.questdb.cairo.sql.RecordCursor;
import io.questdb.cairo.sql.RecordCursorFactory;
import io.questdb.griffin.SqlException;
import io.questdb.griffin.SqlExecutionContext;
import io.questdb.griffin.SqlExecutionContextImpl;
import io.questdb.griffin.engine.functions.bind.BindVariableServiceImpl;
import io.questdb.mp.WorkerPool;
import io.questdb.mp.WorkerPoolUtils;
import io.questdb.std.Numbers;
import java.util.HashMap;
import java.util.Map;

/** A fleet's statements, compiled once, with a time and a device as bind variables. */
final class QuestDbQueries {
  private static final String MINUTES =
      "select device, ts, avg(s0) v from fleet where ts < $1 sample by 1m fill(%s) align to calendar";

  private final CairoEngine engine;
  private final BindVariableServiceImpl variables;
  private final SqlExecutionContext context;
  private final WorkerPool pool;
  private final Map<String, RecordCursorFactory> compiled = new HashMap<>();
  private long foundTime;

  /** The thread that asks works too, so the pool has one worker less than there are cores. */
  QuestDbQueries(CairoEngine engine) {
    this.engine = engine;
    int cores = Runtime.getRuntime().availableProcessors();
    pool = new WorkerPool(() -> Math.max(1, cores - 1));
    WorkerPoolUtils.setupQueryJobs(pool, engine);
    pool.start();
    variables = new BindVariableServiceImpl(engine.getConfiguration());
    context =
        new SqlExecutionContextImpl(engine, pool.getWorkerCount())
            .with(AllowAllSecurityContext.INSTANCE, variables);
  }

  void read(String device, Sensor[] sensors, RowSink sink) throws SqlException {
    bind(0, device);
    double[] values = new double[sensors.length];
    try (RecordCursor cursor =
        compile("select * from fleet where device = $2").getCursor(context)) {
      Record row = cursor.getRecord();
      while (cursor.hasNext()) {
        for (int sensor = 0; sensor < values.length; sensor++) {
          int column = sensor + 2;
          values[sensor] =
              switch (sensors[sensor].kind()) {
                case DOUBLE -> row.getDouble(column);
                case INT64 ->
                    row.getLong(column) == Numbers.LONG_NULL ? Double.NaN : row.getLong(column);
                case BOOLEAN ->
                    row.getInt(column) == Numbers.INT_NULL ? Double.NaN : row.getInt(column);
                case TEXT -> Sensor.number(row.getSymA(column));
              };
        }
        sink.accept(row.getTimestamp(0) / MICROS, values);
      }
    }
  }

  Reader reader(String[] devices, boolean hasNulls) throws SqlException {
    bind(0, devices[0]);
    RecordCursorFactory[] before = new RecordCursorFactory[Sensor.DOUBLES];
    RecordCursorFactory[] after = new RecordCursorFactory[Sensor.DOUBLES];
    for (int sensor = 0; sensor < Sensor.DOUBLES; sensor++) {
      String select =
          "select ts, s%s from fleet where device = $2 ".formatted(sensor)
              + (hasNulls ? "and s" + sensor + " is not null " : "");
      before[sensor] = compile(select + "and ts <= $1 latest on ts partition by device");
      after[sensor] = compile(select + "and ts >= $1 limit 1");
    }
    return new Reader() {
      @Override
      public double previous(int series, long time) throws SqlException {
        bind(time, devices[series / Sensor.DOUBLES]);
        return first(before[series % Sensor.DOUBLES]);
      }

      @Override
      public double linear(int series, long time) throws SqlException {
        double value = previous(series, time);
        if (Double.isNaN(value) || foundTime == time) {
          return value;
        }
        long beforeTime = foundTime;
        double next = first(after[series % Sensor.DOUBLES]);
        return Lines.at(time, beforeTime, value, foundTime, next);
      }
    };
  }

  void ask(FleetAnswer answer, String device) throws SqlException {
    FleetQuery query = answer.query();
    boolean atInstant = query == FleetQuery.INSTANT || query == FleetQuery.TABLE_POINT;
    bind(atInstant ? answer.instant() : answer.end(), device);
    try (RecordCursor cursor = compile(sql(query)).getCursor(context)) {
      Record row = cursor.getRecord();
      while (cursor.hasNext()) {
        answer.add(
            query.hasDevice() ? FleetSite.deviceIn(row.getSymA(0)) : 0,
            query.hasTime() ? row.getTimestamp(query.timeColumn()) / MICROS : 0,
            row.getDouble(query.valueColumn()));
      }
    }
  }

  private static String sql(FleetQuery query) {
    return switch (query) {
      case INSTANT ->
          "select device, s0 from fleet where ts <= $1 latest on ts partition by device";
      case LAST -> "select device, s0 from fleet latest on ts partition by device";
      case MINUTES -> MINUTES.formatted("linear");
      case TABLE_POINT ->
          "select s0 from fleet where device = $2 and ts <= $1 latest on ts partition by device";
      case GAPFILL -> MINUTES.formatted("prev");
      case FILTERED_SUM -> "select sum(s0 * 1.8 + s1) from fleet where s2 > 24";
      case MINUTE_MAX -> "select ts, max(s0) from fleet sample by 1m align to calendar";
      case TOP_TEN -> "select device, ts, s0 from fleet order by s0 desc limit 10";
      // Among so many devices the default and asof_index are slower, and asof_dense loses rows.
      case ASOF_JOIN ->
          "select /*+ asof_linear(e f) */ e.device, e.ts, f.s0 from events e asof join fleet f on (device)";
      case FLEET_TOTAL -> "select ts, sum(v) from (" + MINUTES.formatted("prev") + ")";
      case LAG ->
          """
          select device, sum(abs(s0 - before)) from (
            select device, s0, lag(s0) over (partition by device order by ts) before from fleet)\
          """;
    };
  }

  void close() {
    pool.halt();
    compiled.values().forEach(RecordCursorFactory::close);
  }

  private void bind(long time, String device) throws SqlException {
    variables.setTimestamp(0, time * MICROS);
    variables.setStr(1, device);
  }

  private double first(RecordCursorFactory query) throws SqlException {
    try (RecordCursor cursor = query.getCursor(context)) {
      if (!cursor.hasNext()) {
        return Double.NaN;
      }
      foundTime = cursor.getRecord().getTimestamp(0) / MICROS;
      return cursor.getRecord().getDouble(1);
    }
  }

  private RecordCursorFactory compile(String sql) throws SqlException {
    RecordCursorFactory query = compiled.get(sql);
    if (query == null) {
      query = engine.select(sql, context);
      compiled.put(sql, query);
    }
    return QuestDbEngine.unlogged(query);
  }
}
