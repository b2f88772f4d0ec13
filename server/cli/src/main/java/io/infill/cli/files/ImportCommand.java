package io.infill.cli.files;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.ConnectOptions;
import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.Printable;
import io.infill.cli.files.apache.ApacheLoader;
import io.infill.cli.files.apache.Inventory;
import io.infill.cli.files.apache.TsFileMark;
import io.infill.cli.files.cells.TimeUnit;
import io.infill.cli.files.load.BadRowOptions;
import io.infill.cli.files.load.Loader;
import io.infill.cli.files.load.Placement;
import io.infill.cli.files.load.Progress;
import io.infill.cli.files.sheet.ReadOptions;
import io.infill.cli.files.sheet.Survey;
import io.infill.cli.files.text.Source;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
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

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A table, in place of --device; it is created if need be.")
  private @Nullable String table;

  @Option(
      names = "--tag",
      paramLabel = "COLUMN",
      description = "A tag of a new table, or none; else its text columns. May be repeated.")
  private List<String> tags = new ArrayList<>();

  @Option(
      names = "--iotdb-version",
      paramLabel = "X.Y",
      description = "The release that wrote an IoTDB folder, if its system folder is missing.")
  private @Nullable String iotdbVersion;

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
    if (table != null && device != null) {
      throw invalid("Give --device or --table, not both");
    } else if (table == null && !tags.isEmpty()) {
      throw invalid("--tag goes with --table");
    }
    SeriesPath root = device == null ? null : SeriesPath.parse(device);
    List<String> summary;
    Optional<Path> fresh = connect.data().folder().filter(DataOptions::hasNoDatabase);
    try (Progress progress = new Progress(console)) {
      summary = TsFileMark.isOn(file) ? importTsFiles(root, progress) : importText(root, progress);
    } catch (InfillException refused) {
      // An empty database would bind the next import to the precision that this one chose.
      fresh.ifPresent(folder -> DataOptions.forgetIfUnused(folder, refused));
      throw refused;
    }
    summary.forEach(line -> console.out().println(Printable.line(line)));
    return ExitStatus.OK;
  }

  private List<String> importText(@Nullable SeriesPath root, Progress progress) throws IOException {
    try (Source source = Source.open(file, console.in())) {
      Survey survey = Loader.survey(source, read, progress);
      Optional<Path> rejects = badRows.rejectsFile(file, survey.sheet());
      Placement placement = table == null ? new Placement(survey, root, progress::note) : null;
      try (Backend backend = open(survey::precision, progress)) {
        Loader loader =
            placement != null
                ? Loader.ofSeries(survey, placement, backend, progress)
                : Loader.ofTable(survey, Objects.requireNonNull(table), tags, backend, progress);
        return loader.load(rejects).lines(source.name());
      }
    }
  }

  private List<String> importTsFiles(@Nullable SeriesPath root, Progress progress)
      throws IOException {
    if (read.timeUnit().filter(unit -> unit.nanos() == 0).isPresent()) {
      throw invalid("A TsFile counts its times in ms, us or ns");
    }
    Inventory inventory = Inventory.of(file, iotdbVersion, progress);
    Optional<TimeUnit> shown = read.timeUnit().or(() -> inventory.unit(progress::note));
    try (Backend backend = open(() -> shown.orElse(TimeUnit.MS).precision(), progress)) {
      TimeUnit unit = shown.orElse(TimeUnit.of(backend.precision()));
      if (shown.isEmpty()) {
        progress.note(
            "Read the times as %s, the database's unit; --time-unit names another."
                .formatted(unit.words()));
      }
      return new ApacheLoader(inventory, unit, backend, progress)
          .load(root, table)
          .lines(file.toString());
    }
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }

  /** A new database gets the precision that the file's times need. */
  private Backend open(Supplier<TimePrecision> needed, Progress progress) {
    progress.close();
    Optional<Path> folder = connect.data().folder().filter(DataOptions::hasNoDatabase);
    Settings settings = connect.data().settings();
    if (folder.isPresent()
        && settings.precision().isEmpty()
        && needed.get() != TimePrecision.MILLISECONDS) {
      String symbol = needed.get().symbol();
      DataOptions.open(folder.get(), settings.with("precision", symbol), console).close();
      console.note(
          "It counts time in %s, to keep all digits of the file's times.".formatted(symbol));
    }
    return connect.open(console);
  }
}
