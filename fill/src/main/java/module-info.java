import org.jspecify.annotations.NullMarked;

/** Typed queries. Start at {@link io.infill.fill.FillQueryExecutor}. */
@NullMarked
module io.infill.fill {
  requires transitive io.infill.engine;
  requires io.infill.tsfile;

  exports io.infill.fill;
  exports io.infill.fill.ops to
      io.infill.sql;
}
