import org.jspecify.annotations.NullMarked;

/** A database folder. Start at {@link io.infill.engine.Database}. */
@NullMarked
module io.infill.engine {
  requires static transitive org.jspecify;
  requires transitive com.github.benmanes.caffeine;
  requires io.infill.tsfile;

  exports io.infill.engine;
  exports io.infill.engine.cache to
      io.infill.fill,
      io.infill.sql,
      io.infill.service,
      io.infill.rpc,
      io.infill.http;
  exports io.infill.engine.detached to
      io.infill.spark;
  exports io.infill.engine.path to
      io.infill.fill,
      io.infill.sql;
  exports io.infill.engine.read to
      io.infill.fill;
  exports io.infill.engine.store to
      io.infill.fill;
  exports io.infill.engine.reserved to
      io.infill.fill,
      io.infill.sql;
  exports io.infill.engine.value to
      io.infill.fill,
      io.infill.sql,
      io.infill.spark;
  exports io.infill.engine.settings to
      io.infill.spark,
      io.infill.rpc,
      io.infill.http,
      io.infill.cli;
  exports io.infill.engine.inspect to
      io.infill.cli;
}
