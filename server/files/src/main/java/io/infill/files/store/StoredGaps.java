package io.infill.files.store;

import static io.infill.fill.silence.StepLearner.END;
import static java.util.stream.Collectors.joining;

import io.infill.fill.Rows;
import io.infill.fill.silence.Cadence;
import io.infill.fill.silence.StepLearner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The gaps of imported series, each by its own step. A device's series share their statements. */
public final class StoredGaps {
  private static final int ROWS = 2 * END;
  private static final int SERIES_A_STATEMENT = 256;

  private final SqlStore store;
  private final Stored stored;
  private final LongSummaryStatistics lengths = new LongSummaryStatistics();
  private final Set<Cadence> cadences = new HashSet<>();

  /** Asks through a store, which stays the caller's. */
  public StoredGaps(SqlStore store) {
    this.store = store;
    stored = new Stored(store);
  }

  /** Adds the gaps of some measurements, within a tally's range. */
  public void add(DeviceTally tally, List<String> measurements) {
    int count = tally.first() < tally.last() ? measurements.size() : 0;
    for (int from = 0; from < count; from += SERIES_A_STATEMENT) {
      addSome(tally, measurements.subList(from, Math.min(count, from + SERIES_A_STATEMENT)));
    }
  }

  private void addSome(DeviceTally tally, List<String> measurements) {
    List<StepLearner> learners = measurements.stream().map(unused -> new StepLearner()).toList();
    if (readEnd(tally, measurements, learners, "ASC")) {
      readEnd(tally, measurements, learners, "DESC");
    }
    String device = Stored.path(tally.device());
    Map<Cadence, List<String>> alike = new HashMap<>();
    for (int i = 0; i < measurements.size(); i++) {
      String path = device + "." + Stored.name(measurements.get(i));
      learners
          .get(i)
          .cadence()
          .ifPresent(found -> alike.computeIfAbsent(found, unused -> new ArrayList<>()).add(path));
    }
    alike.forEach((cadence, paths) -> measure(tally, paths, cadence));
  }

  /** Gives each learner its series' points at one end, and returns whether there may be more. */
  private boolean readEnd(
      DeviceTally tally, List<String> measurements, List<StepLearner> learners, String order) {
    String statement =
        "SELECT %s FROM %s%s ORDER BY TIME %s LIMIT %s"
            .formatted(
                measurements.stream().map(Stored::name).collect(joining(", ")),
                Stored.path(tally.device()),
                Stored.within(tally),
                order,
                ROWS);
    int[] points = new int[measurements.size()];
    int[] rowCount = {0};
    try (Rows rows = stored.query(statement)) {
      Stored.forEach(
          rows,
          (batch, row) -> {
            rowCount[0]++;
            for (int i = 0; i < points.length; i++) {
              if (!batch.column(i).isNull(row)) {
                points[i]++;
                learners.get(i).add(batch.time(row));
              }
            }
          });
    }
    boolean isCut = rowCount[0] == ROWS;
    for (int i = 0; isCut && i < points.length; i++) {
      if (points[i] < END) {
        readEnd(tally, measurements.subList(i, i + 1), learners.subList(i, i + 1), order);
      }
    }
    return isCut;
  }

  private void measure(DeviceTally tally, List<String> paths, Cadence cadence) {
    String longer = " LONGER THAN " + cadence.tolerance() + store.precision().symbol();
    try (Rows rows =
        stored.query("SHOW GAPS " + String.join(", ", paths) + longer + Stored.within(tally))) {
      Stored.forEach(
          rows,
          (batch, row) -> {
            long length = batch.column(2).getLong(row) - batch.column(1).getLong(row);
            lengths.accept(length < 0 ? Long.MAX_VALUE : length);
            cadences.add(cadence);
          });
    }
  }

  /** Returns the lengths of the gaps. */
  public LongSummaryStatistics lengths() {
    return lengths;
  }

  /** Returns the cadence of the series that have gaps, if they share one. */
  public Optional<Cadence> sharedCadence() {
    return cadences.size() == 1 ? cadences.stream().findAny() : Optional.empty();
  }
}
