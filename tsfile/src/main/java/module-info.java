import org.jspecify.annotations.NullMarked;

/** The data file format. Nothing here is public API. */
@NullMarked
module io.infill.tsfile {
  requires static transitive org.jspecify;
  requires org.lz4.java;

  exports io.infill.tsfile to
      io.infill.engine;
  exports io.infill.tsfile.file to
      io.infill.engine;
  exports io.infill.tsfile.format1 to
      io.infill.engine;
  exports io.infill.tsfile.io to
      io.infill.engine,
      io.infill.fill;
  exports io.infill.tsfile.tile to
      io.infill.engine;
  exports io.infill.tsfile.value to
      io.infill.engine,
      io.infill.fill;
  exports io.infill.tsfile.write to
      io.infill.engine;
}
