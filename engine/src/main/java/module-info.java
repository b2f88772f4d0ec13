import org.jspecify.annotations.NullMarked;

/** A database folder. Start at {@link io.infill.engine.Database}. */
@NullMarked
module io.infill.engine {
  requires static transitive org.jspecify;
  requires com.github.benmanes.caffeine;
  requires io.infill.tsfile;

  exports io.infill.engine;
}
