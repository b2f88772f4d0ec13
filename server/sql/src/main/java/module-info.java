import org.jspecify.annotations.NullMarked;

/** SQL text to typed calls. Start at {@link io.infill.sql.SqlExecutor}. */
@NullMarked
module io.infill.sql {
  requires transitive io.infill.fill;
  requires org.antlr.antlr4.runtime;

  exports io.infill.sql;
  exports io.infill.sql.catalog to
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
  exports io.infill.sql.client to
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
  exports io.infill.sql.session to
      io.infill.service,
      io.infill.rpc,
      io.infill.http,
      io.infill.files,
      io.infill.cli;
}
