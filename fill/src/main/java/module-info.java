import org.jspecify.annotations.NullMarked;

/** Typed queries. Start at {@link io.infill.fill.FillQueryExecutor}. */
@NullMarked
module io.infill.fill {
  requires transitive io.infill.engine;
  requires io.infill.tsfile;

  exports io.infill.fill;
  exports io.infill.fill.ops to
      io.infill.query,
      io.infill.sql;
  exports io.infill.fill.request to
      io.infill.query,
      io.infill.sql;
  exports io.infill.fill.window to
      io.infill.query,
      io.infill.sql;
  exports io.infill.fill.estimate to
      io.infill.query;
  exports io.infill.fill.read to
      io.infill.query;
  exports io.infill.fill.time to
      io.infill.query;
}
