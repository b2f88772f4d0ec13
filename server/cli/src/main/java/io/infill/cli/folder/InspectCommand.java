package io.infill.cli.folder;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.chart.Ruler;
import io.infill.cli.console.Console;
import io.infill.cli.console.TextTable;
import io.infill.engine.Database;
import io.infill.engine.Snapshot;
import io.infill.engine.inspect.FolderView;
import io.infill.engine.inspect.FolderView.FileInfo;
import io.infill.engine.inspect.FolderView.Span;
import io.infill.files.report.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how a database lies on disk. */
@Command(
    name = "inspect",
    description = "Show a folder's files on a timeline, or what one file holds.",
    footer = {
      "%nExamples:",
      "  infill inspect --data db",
      "  infill inspect db/00000004.seq.infill"
    })
public final class InspectCommand implements Runnable {
  /** What the columns before the timeline take. */
  private static final int DETAILS_WIDTH = 54;

  private final Console console;

  @Spec private CommandSpec command = CommandSpec.create();

  @Option(names = "--data", paramLabel = "DIR", description = "The database folder.")
  private @Nullable Path folder;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = "One of its data files.")
  private @Nullable Path file;

  @Option(names = "--pages", description = "List the pages of the file's chunks too.")
  private boolean pages;

  @Mixin private TimeOptions times = new TimeOptions();

  /** Makes the command. */
  public InspectCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    boolean isOneFile = file != null && !Files.isDirectory(file);
    Path home =
        folder != null
            ? folder
            : file != null && isOneFile ? file.toAbsolutePath().getParent() : file;
    if (home == null) {
      throw new ParameterException(
          command.commandLine(), "Name a folder with --data DIR, or a data file");
    }
    try (Database database = DataOptions.openReadOnly(home);
        Snapshot snapshot = database.snapshot()) {
      FolderView view = new FolderView(snapshot);
      if (file != null && isOneFile) {
        FileListing listing =
            new FileListing(
                console,
                times.spelling(database.precision()),
                database.precision().symbol(),
                pages);
        view.visit(String.valueOf(file.getFileName()), true, listing);
        listing.finish();
      } else {
        overview(database, view.files());
      }
    }
  }

  private void overview(Database database, List<FileInfo> files) {
    long points = files.stream().mapToLong(FileInfo::points).sum();
    long bytes = files.stream().mapToLong(FileInfo::bytes).sum();
    long late = files.stream().filter(FileInfo::late).count();
    if (!files.isEmpty()) {
      timeline(database, files);
    }
    console
        .out()
        .println(
            "%s; %s in %s and %s; %s."
                .formatted(
                    Words.count(database.stats().series(), "series"),
                    Words.count(points, "point"),
                    Words.count(files.size() - late, "sequence file"),
                    Words.count(late, "unsequence file"),
                    Words.size(bytes)));
    if (database.stats().memtableBytes() > 0) {
      console.out().println("More points are in the log, and not yet in a file.");
    }
  }

  private void timeline(Database database, List<FileInfo> files) {
    long from =
        files.stream().flatMap(f -> f.runs().stream()).mapToLong(Span::from).min().orElse(0);
    long to = files.stream().flatMap(f -> f.runs().stream()).mapToLong(Span::to).max().orElse(0);
    int columns = Math.max(20, Math.min(80, console.width() - DETAILS_WIDTH));
    Ruler ruler = new Ruler(from, to, database.precision(), times.zone(), columns);
    TextTable table =
        new TextTable(
            console,
            List.of(
                new TextTable.Column("File", false),
                new TextTable.Column("Points", true),
                new TextTable.Column("Size", true),
                new TextTable.Column(ruler.labels(), false)));
    for (FileInfo info : files) {
      char[] bar = ruler.line('·');
      for (Span run : info.runs()) {
        Arrays.fill(
            bar, ruler.column(run.from()), ruler.column(run.to()) + 1, info.late() ? '▒' : '█');
      }
      table.add(info.name(), info.points(), Words.size(info.bytes()), new String(bar));
    }
    table.release();
    LongFunction<String> time = times.spelling(database.precision());
    console.out().println("█ in order   ▒ late   " + time.apply(from) + " to " + time.apply(to));
  }
}
