package io.infill.files;

import io.infill.engine.SeriesPath;
import io.infill.engine.TimePrecision;
import io.infill.files.load.ImportSummary;
import io.infill.files.load.Loader;
import io.infill.files.load.Placement;
import io.infill.files.load.Preview;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.Progress;
import io.infill.files.source.SourceFile;
import io.infill.files.store.SqlStore;
import io.infill.files.survey.SheetSurvey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A file that has been read to its end and understood, though nothing is stored yet.
 *
 * <pre>{@code
 * try (SourceFile source = SourceFile.open(path, System.in)) {
 *   Import file = Import.read(source, ReadOptions.none(), System.err::println);
 *   file.load(store, new Target.Device(device), Optional.empty());
 * }
 * }</pre>
 *
 * A file with two readings is refused with an {@link InfillException} that names the option. Each
 * note is given once.
 */
public final class Import {
  private final SheetSurvey survey;
  private final Progress progress;

  private Import(SheetSurvey survey, Progress progress) {
    this.survey = survey;
    this.progress = progress;
  }

  /** Finds the format, the layout and the types. The source must stay open for the later calls. */
  public static Import read(SourceFile source, ReadOptions options, Progress progress)
      throws IOException {
    return new Import(Loader.survey(source, options, progress), progress);
  }

  /** Returns the coarsest precision that keeps every time as it is written. */
  public TimePrecision precision() {
    return survey.precision();
  }

  /** Returns ".csv" or ".jsonl", which is how bad rows are kept. */
  public String rejectsExtension() {
    return survey.sheet().grid().isJsonLines() ? ".jsonl" : ".csv";
  }

  /**
   * Returns the series that the file gives below a device, in the file's order, by their titles.
   */
  public Map<SeriesPath, String> series(Target.Device target) {
    return place(target, note -> {}).titles();
  }

  /** Returns whether the file has names that are no full paths. */
  public boolean needsDevice() {
    return Placement.needsRoot(survey);
  }

  /** Tries every row against a store, and returns the first few. Nothing is written. */
  public Preview preview(SqlStore store, Target target, int rows) throws IOException {
    return loader(store, target).preview(rows);
  }

  /** Stores the rows. Bad ones go to a new file of rejects; without one, they refuse the import. */
  public ImportSummary load(SqlStore store, Target target, Optional<Path> rejects)
      throws IOException {
    return loader(store, target).load(rejects);
  }

  private Placement place(Target.Device target, Consumer<String> notes) {
    Loader.makeRoom(survey, Math.max(1, survey.devices().size()));
    return new Placement(survey, target.path(), notes);
  }

  private Loader loader(SqlStore store, Target target) {
    if (target instanceof Target.Table table) {
      Loader.makeRoom(survey, 1);
      return Loader.ofTable(survey, table.name(), table.tags(), store, progress);
    }
    Placement placement =
        place(
            (Target.Device) target,
            target.equals(Target.Device.SCRATCH) ? note -> {} : survey::note);
    return Loader.ofSeries(survey, placement, store, progress);
  }
}
