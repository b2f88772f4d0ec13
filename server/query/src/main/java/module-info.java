import org.jspecify.annotations.NullMarked;

/** Plans, expressions and operators on batches of columns. Nothing here is public API. */
@NullMarked
module io.infill.query {
  requires transitive io.infill.fill;
  requires io.infill.tsfile;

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
  exports io.infill.query.text to
      io.infill.sql,
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
  exports io.infill.query.vector to
      io.infill.sql;
  exports io.infill.query.window to
      io.infill.sql;
}
