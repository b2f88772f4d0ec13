package io.infill.files.load;

import static io.infill.files.report.Words.count;

import io.infill.files.cells.BadCell;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.ExitHook;
import io.infill.files.report.Progress;
import io.infill.files.report.Words;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.AlikeRows;
import io.infill.files.source.Row;
import io.infill.files.source.SourceFile;
import io.infill.files.source.Stamp;
import io.infill.files.store.SqlStore;
import io.infill.files.survey.SheetSurvey;
import io.infill.files.survey.TimeReader;
import io.infill.fill.table.Tablet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Stores a surveyed sheet. Unless the survey vouches for every row, a trial pass comes first, so
 * that a bad row stops the import while nothing is stored yet.
 */
public final class Loader {
  /** About how much one write holds. */
  public static final int BATCH_BYTES = 2 << 20;

  // About the heap that they hold.
  private static final int DEVICE_BYTES = 1024;
  private static final int SERIES_BYTES = 512;
  private static final int CELL_BYTES = 32;

  /** A write is held as it grows, as it waits, in the engine's batch and as a record of the log. */
  private static final int BATCH_COPIES = 6;

  private static final int SHOWN_BAD_ROWS = 10;
  private static final String UNTOUCHED = "Interrupted. Nothing was stored.";

  private final SheetSurvey survey;
  private final SourceFile source;
  private final Destination destination;
  private final List<DeviceLane> lanes;
  private final TimeReader times;
  private final Progress progress;
  private final Receipt receipt = new Receipt();
  private final SqlStore store;
  private @Nullable FirstRows firstRows;

  /** Null during a trial pass. */
  private @Nullable OffCells off;

  private long offCells;
  private long rows;
  private long bytes;
  private long[] ticks = new long[0];
  private long badRows;
  private long lastBadLine;

  private Loader(
      SheetSurvey survey,
      TimeReader times,
      Destination destination,
      SqlStore store,
      Progress progress) {
    this.store = store;
    this.survey = survey;
    this.source = survey.sheet().source();
    this.times = times;
    this.destination = destination;
    this.lanes = destination.lanes();
    this.progress = progress;
    survey.reportMissing();
  }

  /** Works out how a file is to be read. */
  public static SheetSurvey survey(SourceFile source, ReadOptions options, Progress progress)
      throws IOException {
    Sheet sheet = Sheet.open(source, options, progress::note);
    progress.begin("Reading", "rows", source::share);
    try (ExitHook unused = new ExitHook(() -> progress.lastNote(UNTOUCHED))) {
      return SheetSurvey.of(sheet, progress);
    }
  }

  /** Prepares to store a sheet as series. */
  public static Loader ofSeries(
      SheetSurvey survey, Placement placement, SqlStore store, Progress progress) {
    TimeReader times = survey.timeReader(store.precision(), store.zone());
    return new Loader(
        survey,
        times,
        new SeriesDestination(survey, placement, store, survey::note),
        store,
        progress);
  }

  /** Prepares to store a sheet in a table, with the user's choice of tags for a new one. */
  public static Loader ofTable(
      SheetSurvey survey, String table, List<String> tags, SqlStore store, Progress progress) {
    TimeReader times = survey.timeReader(store.precision(), store.zone());
    return new Loader(
        survey,
        times,
        new TableDestination(survey, table, tags, store, survey::note),
        store,
        progress);
  }

  /** Counts what the lanes of some devices will hold, before any is made. */
  public static void makeRoom(SheetSurvey survey, int devices) {
    long columns = survey.sheet().valueColumns().size();
    long batch = Math.min(BATCH_BYTES, survey.rows() * (columns + 1) * CELL_BYTES);
    long lanes = devices * (DEVICE_BYTES + columns * SERIES_BYTES);
    survey.sheet().source().heap().needs("lanes", lanes + batch * BATCH_COPIES);
  }

  /** Tries every row, and returns the first few. */
  public Preview preview(int most) throws IOException {
    FirstRows first = new FirstRows(most, store);
    firstRows = first;
    progress.begin("Checking", "rows", source::share);
    pass(false, null);
    times.report(progress::note);
    progress.pause();
    List<String> layout = new ArrayList<>(survey.sheet().describe());
    if (destination instanceof SeriesDestination && !survey.keyColumns().isEmpty()) {
      layout.add(
          "series  by "
              + Words.some(
                  survey.keyColumns().stream()
                      .map(column -> survey.sheet().title(column).name())
                      .toList()));
    }
    return first.preview(layout, rows, badRows);
  }

  /** Stores the rows. Bad ones go to the file of rejects; without one, they refuse the import. */
  public ImportSummary load(Optional<Path> rejectsFile) throws IOException {
    if (!survey.isSure() || !destination.isFresh()) {
      progress.begin("Checking", "rows", source::share);
      try (ExitHook unused = new ExitHook(() -> progress.lastNote(UNTOUCHED))) {
        pass(false, null);
      }
      refuseBadRows(rejectsFile.isPresent());
      destination.countStored();
    }
    progress.begin("Storing", "rows", source::share);
    try (Rejects rejects =
        rejectsFile.map(file -> new Rejects(survey.sheet(), file)).orElse(null)) {
      receipt.during(() -> store(rejects), progress::lastNote);
    }
    times.report(progress::note);
    progress.pause();
    ImportSummary summary =
        destination
            .finish(rows)
            .withSetAside(lanes.stream().mapToLong(lane -> lane.tally().setAside()).sum())
            .withOff(offCells);
    if (destination instanceof TableDestination
        && destination.isFresh()
        && summary.overwritesMuch()) {
      progress.note(
          "Many rows share a time, and only the last of them was kept. If a column tells their"
              + " sources apart, name it with --tag.");
    }
    return badRows == 0
        ? summary
        : summary.withSkipped(
            badRows,
            rejectsFile.orElseThrow(),
            survey.settledOptions(times.precision(), destination instanceof SeriesDestination));
  }

  private void store(@Nullable Rejects rejects) throws IOException {
    OffCells cells = new OffCells(source.heap());
    off = cells;
    pass(true, rejects);
    if (!cells.isEmpty()) {
      receipt.write(
          () -> {},
          "All rows were stored, but not all time off was marked; importing again is safe.");
      cells.write(store);
    }
  }

  private void refuseBadRows(boolean maySkip) {
    if (badRows > SHOWN_BAD_ROWS) {
      progress.note("... and %s.".formatted(count(badRows - SHOWN_BAD_ROWS, "more bad row")));
    }
    if (badRows > 0 && rows == 0) {
      throw source.refusal("no row can be read. Nothing was stored.");
    } else if (badRows > 0 && !maySkip) {
      throw source.refusal(
          "%s, so nothing was stored. With --skip-bad-rows the other %s would be."
              .formatted(count(badRows, "bad row"), count(rows, "row")));
    }
  }

  private void pass(boolean isReal, @Nullable Rejects rejects) throws IOException {
    rows = 0;
    badRows = 0;
    lastBadLine = 0;
    destination.rewind();
    lanes.forEach(lane -> lane.tally().clear());
    bytes = 0;
    try (Body body = survey.sheet().body(note -> {});
        WriteBehind writes = new WriteBehind()) {
      AlikeRows alike = destination.hasOneRoute() ? body.newAlikeRows().orElse(null) : null;
      while (body.next()) {
        try {
          add(body, alike);
        } catch (BadCell e) {
          reject(body, String.valueOf(e.getMessage()), isReal, rejects);
        }
        if (bytes >= BATCH_BYTES) {
          flush(isReal ? writes : null, body.line());
          bytes = 0;
        }
      }
      flush(isReal ? writes : null, body.line());
    }
  }

  private void add(Body body, @Nullable AlikeRows alike) throws BadCell, IOException {

    Row.Cell timeCell = body.time();
    Route route = destination.route(body, !times.isInfallible());
    long time = times.read(timeCell, body, route.trail());
    List<DeviceLane> targets = route.lanes();
    long staged = 0;
    for (int i = 0; i < targets.size(); i++) {
      staged += targets.get(i).stage(body);
    }
    for (int i = 0; i < targets.size(); i++) {
      targets.get(i).commit(time);
      if (off != null && !targets.get(i).off().isEmpty()) {
        offCells += targets.get(i).off().size();
        for (OffCells.Subject subject : destination.offIn(targets.get(i))) {
          off.add(subject, time);
        }
      }
    }
    bytes += staged;
    progress.row(++rows);
    if (firstRows != null && !firstRows.isFull()) {
      firstRows.add(time, targets);
    } else if (alike != null && body.mayHaveAlike()) {
      addAlike(body, alike, route, time);
    }
  }

  private void addAlike(Body body, AlikeRows alike, Route route, long time) throws IOException {
    Stamp stamp = times.stamp();
    LongSummaryStatistics sizes =
        route.lanes().stream().mapToLong(lane -> lane.allow(alike)).summaryStatistics();
    if (ticks.length < alike.capacity()) {
      ticks = new long[alike.capacity()];
    }
    while (stamp != null
        && sizes.getMin() > 0
        && bytes < BATCH_BYTES
        && body.readAlike(alike, stamp, (BATCH_BYTES - bytes - 1) / sizes.getSum() + 1)) {
      times.read(alike, stamp, time, ticks, route.trail());
      route.lanes().forEach(lane -> lane.commit(alike, ticks));
      bytes += alike.size() * sizes.getSum();
      rows += alike.size();
      progress.show(rows);
    }
  }

  private void reject(Body body, String reason, boolean isReal, @Nullable Rejects rejects)
      throws IOException {
    long line = body.line();
    // A line that holds several rows is kept once.
    if (line == lastBadLine) {
      return;
    }
    lastBadLine = line;
    badRows++;
    if (!isReal) {
      if (badRows <= SHOWN_BAD_ROWS) {
        progress.note("%s: line %s: %s".formatted(source.name(), line, reason));
      }
    } else if (rejects == null) {
      throw source.refusal("line " + line + ": " + reason);
    } else {
      rejects.add(line, reason, body.rows());
    }
  }

  private void flush(@Nullable WriteBehind writes, long line) {
    List<Tablet> tablets = new ArrayList<>();
    lanes.forEach(lane -> lane.take().ifPresent(tablets::add));
    if (writes != null && !tablets.isEmpty()) {
      String stored =
          "The %s up to line %s were stored, and none after.".formatted(count(rows, "row"), line);
      writes.start(() -> receipt.write(() -> destination.write(tablets), stored));
    }
  }
}
