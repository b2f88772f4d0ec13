package io.infill.cli.files;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.ProgressBar;
import io.infill.cli.remote.ConnectOptions;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.inspect.NewFolders;
import io.infill.files.Import;
import io.infill.files.Target;
import io.infill.files.apache.ApacheLoader;
import io.infill.files.apache.Inventory;
import io.infill.files.apache.TsFileMark;
import io.infill.files.cells.TimeUnit;
import io.infill.files.report.Printable;
import io.infill.files.report.Progress;
import io.infill.files.source.SourceFile;
import io.infill.files.store.ScratchStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Loads a file as people save it. */
@Command(
    name = "import",
    description = "Load CSV, JSON, xlsx, Parquet, Apache TsFile or an IoTDB data folder.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample: infill import --data db --device root.road.speed speed.csv")
public final class ImportCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(
      paramLabel = "FILE",
      description =
          "A file, perhaps in gzip; - for standard input; or a folder of TsFiles or Parquet.")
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

  @Option(names = "--dry-run", description = DryRun.HELP)
  private boolean isDryRun;

  @Mixin private ConnectOptions connect = new ConnectOptions();
  @Mixin private BadRowOptions badRows = new BadRowOptions();

  @Mixin private ReadFlags read = new ReadFlags();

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
    if (isDryRun) {
      return dryRun(root);
    }
    List<String> summary;
    Optional<Path> fresh = connect.data().folder().filter(NewFolders::hasNoDatabase);
    try (ProgressBar progress = new ProgressBar(console)) {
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
    try (SourceFile source = SourceFile.open(file, console.in())) {
      Import found = Import.read(source, read.options(), progress);
      Optional<Path> rejects = badRows.rejectsFile(file, found);
      if (target(root) instanceof Target.Device below) {
        // A file that has no place is refused before a database is made for it.
        found.series(below);
      }
      try (Backend backend = open(found::precision, progress)) {
        return found.load(backend, target(root), rejects).lines(source.name());
      }
    }
  }

  private Target target(@Nullable SeriesPath root) {
    return table == null ? new Target.Device(root) : new Target.Table(table, tags);
  }

  /** A database that exists decides types and names, so it is asked; but none is made. */
  private int dryRun(@Nullable SeriesPath root) throws IOException {
    if (TsFileMark.isOn(file)) {
      try (ProgressBar progress = new ProgressBar(console)) {
        Inventory.of(file, iotdbVersion, progress)
            .describe()
            .forEach(line -> console.out().println(Printable.line(line)));
      }
      return ExitStatus.OK;
    }
    try (ProgressBar progress = new ProgressBar(console);
        SourceFile source = SourceFile.open(file, console.in())) {
      Import found = Import.read(source, read.options(), progress);
      Target target = target(root);
      if (table == null && root == null && found.needsDevice()) {
        progress.note("The import will need --device PATH; root.file stands in for it here.");
        target = Target.Device.SCRATCH;
      }
      if (connect.namesDatabase()) {
        try (Backend backend = connect.openReadOnly(console)) {
          return DryRun.show(found, backend, target, badRows.skips(), console);
        }
      }
      TimePrecision precision = connect.data().settings().precision().orElseGet(found::precision);
      try (ScratchStore store = ScratchStore.open(precision, connect.zone())) {
        return DryRun.show(found, store, target, badRows.skips(), console);
      }
    }
  }

  private List<String> importTsFiles(@Nullable SeriesPath root, Progress progress)
      throws IOException {
    Optional<TimeUnit> named = Optional.ofNullable(read.options().timeUnit());
    if (named.filter(unit -> unit.nanos() == 0).isPresent()) {
      throw invalid("A TsFile counts its times in ms, us or ns");
    }
    Inventory inventory = Inventory.of(file, iotdbVersion, progress);
    Optional<TimeUnit> shown = named.or(() -> inventory.unit(progress::note));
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
    progress.pause();
    Optional<Path> folder = connect.data().folder().filter(NewFolders::hasNoDatabase);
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
