package io.infill.cli.folder;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.engine.Database;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Copies a database, which another process may be writing to. */
@Command(
    name = "snapshot",
    description = "Make a consistent copy of a database, even one in use.",
    footer = "%nData files are hard links where the file system allows. Open the copy with --data.")
public final class SnapshotCommand implements Runnable {
  private final Console console;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "The database folder.")
  private Path folder = Path.of("");

  @Parameters(paramLabel = "TARGET", description = "A folder that is missing or empty.")
  private Path target = Path.of("");

  /** Makes the command. */
  public SnapshotCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    try (Database database = DataOptions.openReadOnly(folder)) {
      database.backup(target);
      String series = Words.count(database.stats().series(), "series");
      console.out().println(Printable.line("Copied " + series + " to " + target));
    }
  }
}
