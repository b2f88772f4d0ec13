import org.jspecify.annotations.NullMarked;

/** The query core. Start at {@link io.infill.fill.FillQueryExecutor}. */
@NullMarked
module io.infill.fill {
  requires transitive io.infill.engine;
  requires io.infill.tsfile;

  exports io.infill.fill;
  exports io.infill.table;
  exports io.infill.fill.backtest to
      io.infill.sql;
  exports io.infill.fill.ops to
      io.infill.spark,
      io.infill.sql,
      io.infill.http,
      io.infill.cli;
  exports io.infill.fill.error to
      io.infill.spark,
      io.infill.sql,
      io.infill.http,
      io.infill.cli;
  exports io.infill.fill.math to
      io.infill.spark,
      io.infill.sql,
      io.infill.http,
      io.infill.cli;
  exports io.infill.fill.mark to
      io.infill.sql;
  exports io.infill.fill.time to
      io.infill.sql,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
  exports io.infill.fill.plan to
      io.infill.sql;
  exports io.infill.fill.search to
      io.infill.sql;
  exports io.infill.fill.rule to
      io.infill.sql;
  exports io.infill.fill.request to
      io.infill.spark,
      io.infill.sql,
      io.infill.service,
      io.infill.rpc,
      io.infill.http;
  exports io.infill.fill.window to
      io.infill.sql;
  exports io.infill.fill.aggregate to
      io.infill.sql;
  exports io.infill.fill.expr to
      io.infill.sql;
  exports io.infill.fill.function to
      io.infill.sql;
  exports io.infill.fill.gaps to
      io.infill.sql;
  exports io.infill.fill.group to
      io.infill.sql;
  exports io.infill.fill.join to
      io.infill.sql;
  exports io.infill.fill.operator to
      io.infill.sql;
  exports io.infill.fill.run to
      io.infill.sql;
  exports io.infill.fill.scan to
      io.infill.sql;
  exports io.infill.fill.series to
      io.infill.sql;
  exports io.infill.fill.vector to
      io.infill.sql;
  exports io.infill.fill.over to
      io.infill.sql;
  exports io.infill.fill.silence to
      io.infill.sql,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
  exports io.infill.fill.text to
      io.infill.spark,
      io.infill.sql,
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
  exports io.infill.fill.table to
      io.infill.spark,
      io.infill.sql,
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
}
