package io.infill.cli.files;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.ConnectOptions;
import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.Printable;
import io.infill.cli.files.load.BadRowOptions;
import io.infill.cli.files.load.Loader;
import io.infill.cli.files.load.Placement;
import io.infill.cli.files.load.Progress;
import io.infill.cli.files.load.Summary;
import io.infill.cli.files.sheet.ReadOptions;
import io.infill.cli.files.sheet.Survey;
import io.infill.cli.files.text.Source;
import io.infill.engine.SeriesPath;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Loads a file as people save it. */
@Command(
    name = "import",
    description = "Load CSV, JSON Lines, Apache TsFile or an IoTDB data folder.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample: infill import --data db --device root.road.speed speed.csv")
public final class ImportCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(
      paramLabel = "FILE",
      description = "A file, perhaps in gzip; - for standard input; or a folder of TsFiles.")
  private Path file = Path.of("-");

  @Option(
      names = "--device",
      paramLabel = "PATH",
      description = "The device of the columns, unless the file gives full paths.")
  private @Nullable String device;

  @Mixin private ConnectOptions connect = new ConnectOptions();
  @Mixin private BadRowOptions badRows = new BadRowOptions();

  @ArgGroup(validate = false, heading = "%nOnly where the file leaves it open:%n")
  private ReadOptions read = new ReadOptions();

  /** Makes the command. */
  public ImportCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    SeriesPath root = device == null ? null : SeriesPath.parse(device);
    List<String> summary;
    try (Progress progress = new Progress(console)) {
      summary = importText(root, progress);
    }
    summary.forEach(line -> console.out().println(Printable.line(line)));
    return ExitStatus.OK;
  }

  private List<String> importText(@Nullable SeriesPath root, Progress progress) throws IOException {
    try (Source source = Source.open(file, console.in())) {
      Survey survey = Loader.survey(source, read, progress);
      Optional<Path> rejects = badRows.rejectsFile(file, survey.sheet());
      Placement placement = new Placement(survey, root, progress::note);
      try (Backend backend = open(survey, progress)) {
        Summary summary = Loader.ofSeries(survey, placement, backend, progress).load(rejects);
        return summary.lines(source.name());
      }
    }
  }

  /** A new database gets the precision that the file's times need. */
  private Backend open(Survey survey, Progress progress) {
    progress.close();
    Optional<Path> folder = connect.data().folder().filter(DataOptions::isMissingOrEmpty);
    Settings settings = connect.data().settings();
    if (folder.isPresent()
        && settings.precision().isEmpty()
        && survey.precision() != TimePrecision.MILLISECONDS) {
      String symbol = survey.precision().symbol();
      DataOptions.open(folder.get(), settings.with("precision", symbol), console).close();
      console.note(
          "It counts time in %s, to keep all digits of the file's times.".formatted(symbol));
    }
    return connect.open(console);
  }
}
