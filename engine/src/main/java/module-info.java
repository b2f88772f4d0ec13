import org.jspecify.annotations.NullMarked;

/** A database folder. Start at {@link io.infill.engine.Database}. */
@NullMarked
module io.infill.engine {
  requires static transitive org.jspecify;
  requires io.infill.tsfile;

  exports io.infill.engine;
  exports io.infill.engine.read to
      io.infill.fill;
  exports io.infill.engine.store to
      io.infill.fill;
  exports io.infill.engine.reserved to
      io.infill.fill,
      io.infill.sql;
  exports io.infill.engine.settings to
      io.infill.rpc,
      io.infill.http;
}
