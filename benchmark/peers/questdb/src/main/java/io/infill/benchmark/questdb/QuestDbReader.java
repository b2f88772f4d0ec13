package io.infill.benchmark.questdb;

import static io.infill.benchmark.questdb.QuestDbEngine.MICROS;

import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.cairo.security.AllowAllSecurityContext;
import io.questdb.cairo.sql.Record;
import io.questdb.cairo.sql.RecordCursor;
import io.questdb.cairo.sql.RecordCursorFactory;
import io.questdb.griffin.SqlException;
import io.questdb.griffin.SqlExecutionContext;
import io.questdb.griffin.SqlExecutionContextImpl;
import io.questdb.griffin.engine.functions.bind.BindVariableServiceImpl;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Statements that are compiled once for each series, with the time as a bind variable. */
final class QuestDbReader implements Reader {
  private final CairoEngine engine;
  private final Site site;
  private final BindVariableServiceImpl variables;
  private final SqlExecutionContext context;
  private final List<RecordCursorFactory> compiled = new ArrayList<>();
  private final RecordCursorFactory[] before;
  private final RecordCursorFactory[] after;
  private final RecordCursorFactory[] windows;
  private long foundTime;

  QuestDbReader(CairoEngine engine, Site site) throws SqlException {
    this.engine = engine;
    this.site = site;
    variables = new BindVariableServiceImpl(engine.getConfiguration());
    context =
        new SqlExecutionContextImpl(engine, 1).with(AllowAllSecurityContext.INSTANCE, variables);
    variables.setTimestamp(0, 0);
    before = compile("select ts, {sensor} from {table} where ts <= $1 order by ts desc limit 1");
    after = compile("select ts, {sensor} from {table} where ts >= $1 limit 1");
    windows =
        compile(
            "select ts, avg({sensor}) from {table} sample by 1m fill(linear) align to calendar");
  }

  @Override
  public double previous(int series, long time) throws SqlException {
    variables.setTimestamp(0, time * MICROS);
    return first(before[series]);
  }

  @Override
  public double linear(int series, long time) throws SqlException {
    double value = previous(series, time);
    if (Double.isNaN(value) || foundTime == time) {
      return value;
    }
    long beforeTime = foundTime;
    double next = first(after[series]);
    return Lines.at(time, beforeTime, value, foundTime, next);
  }

  @Override
  public Sweep asOf(long[] instants) throws SqlException {
    engine.execute("drop table if exists instants");
    engine.execute("create table instants (ts timestamp) timestamp(ts) partition by none");
    try (TableWriterAPI writer = engine.getTableWriterAPI("instants", "benchmark")) {
      for (long instant : instants) {
        writer.newRow(instant * MICROS).append();
      }
      writer.commit();
    }
    RecordCursorFactory[] joins = compile("select p.{sensor} from instants asof join {table} p");
    return (series, values) -> {
      try (RecordCursor cursor = joins[series].getCursor(context)) {
        Record record = cursor.getRecord();
        for (int i = 0; cursor.hasNext(); i++) {
          values[i] = record.getDouble(0);
        }
      }
    };
  }

  @Override
  public void windows(int series, long start, double[] averages) throws SqlException {
    Arrays.fill(averages, Double.NaN);
    try (RecordCursor cursor = windows[series].getCursor(context)) {
      Record record = cursor.getRecord();
      while (cursor.hasNext()) {
        averages[(int) ((record.getTimestamp(0) / MICROS - start) / MINUTE)] = record.getDouble(1);
      }
    }
  }

  void close() {
    compiled.forEach(RecordCursorFactory::close);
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

  private RecordCursorFactory[] compile(String template) throws SqlException {
    RecordCursorFactory[] queries = new RecordCursorFactory[site.series()];
    for (int series = 0; series < queries.length; series++) {
      String sql =
          template
              .replace("{sensor}", Site.sensorName(site.sensorOf(series)))
              .replace("{table}", Site.deviceName(site.deviceOf(series)));
      RecordCursorFactory query = engine.select(sql, context);
      compiled.add(query);
      queries[series] = QuestDbEngine.unlogged(query);
    }
    return queries;
  }
}
