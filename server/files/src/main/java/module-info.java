import org.jspecify.annotations.NullMarked;

/** Reads and writes users' files. Start at {@link io.infill.files.Import}. */
@NullMarked
module io.infill.files {
  requires transitive io.infill.sql;
  requires com.fasterxml.jackson.core;
  requires org.lz4.java;

  exports io.infill.files to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.export to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.load to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.options to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.report to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.source to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.store to
      io.infill.http,
      io.infill.cli;
  exports io.infill.files.apache to
      io.infill.cli;
  exports io.infill.files.cells to
      io.infill.cli;
}
