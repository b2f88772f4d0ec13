import org.jspecify.annotations.NullMarked;

/** The data file format. Nothing here is public API. */
@NullMarked
module io.infill.tsfile {
  requires static transitive org.jspecify;
  requires org.lz4.java;

  exports io.infill.tsfile to
      io.infill.engine,
      io.infill.fill;
}
