package io.infill.cli.files;

import io.infill.cli.console.Console;
import io.infill.cli.console.ProgressBar;
import io.infill.files.export.Exporter;
import io.infill.files.export.FileFormat;
import io.infill.files.export.Spelling;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Path;

/** Sends a result to a file, or to standard output for the name "-". */
final class ResultOutput {
  private ResultOutput() {}

  static boolean isStandard(Path file) {
    return file.toString().equals("-");
  }

  /** Writes all the rows, and returns their number. */
  static long write(Rows rows, Path file, FileFormat format, Spelling spelling, Console console)
      throws IOException {
    Exporter exporter = new Exporter(format, spelling, new ProgressBar(console));
    return isStandard(file)
        ? exporter.export(rows, console.out(), console.isTerminal(Console.Stream.OUT))
        : exporter.export(rows, file);
  }
}
