import org.jspecify.annotations.NullMarked;

/** The query core. Start at {@link io.infill.fill.FillQueryExecutor}. */
@NullMarked
module io.infill.fill {
  requires transitive io.infill.engine;
  requires io.infill.tsfile;

  exports io.infill.fill;
  exports io.infill.fill.backtest to
      io.infill.sql;
  exports io.infill.fill.ops to
      io.infill.sql;
  exports io.infill.fill.plan to
      io.infill.sql;
  exports io.infill.fill.request to
      io.infill.sql;
  exports io.infill.fill.window to
      io.infill.sql;
  exports io.infill.query.aggregate to
      io.infill.sql;
  exports io.infill.query.expr to
      io.infill.sql;
  exports io.infill.query.function to
      io.infill.sql;
  exports io.infill.query.gaps to
      io.infill.sql;
  exports io.infill.query.group to
      io.infill.sql;
  exports io.infill.query.join to
      io.infill.sql;
  exports io.infill.query.plan to
      io.infill.sql;
  exports io.infill.query.run to
      io.infill.sql;
  exports io.infill.query.scan to
      io.infill.sql;
  exports io.infill.query.series to
      io.infill.sql;
  exports io.infill.query.vector to
      io.infill.sql;
  exports io.infill.query.window to
      io.infill.sql;
  exports io.infill.query.text to
      io.infill.sql,
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
}
