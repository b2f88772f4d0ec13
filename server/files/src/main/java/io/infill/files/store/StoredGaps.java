package io.infill.files.store;

import static java.util.stream.Collectors.joining;

import io.infill.fill.Rows;
import io.infill.fill.table.DeclaredStep;
import io.infill.fill.time.Cadence;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;

/** The gaps of imported series, each by its own step. A device's series share their statements. */
public final class StoredGaps {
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
    String device = Stored.path(tally.device());
    Set<String> withGaps = new LinkedHashSet<>();
    String paths =
        measurements.stream().map(name -> device + "." + Stored.name(name)).collect(joining(", "));
    try (Rows rows = stored.query("SHOW GAPS " + paths + Stored.within(tally))) {
      Stored.forEach(
          rows,
          (batch, row) -> {
            long length = batch.column(2).getLong(row) - batch.column(1).getLong(row);
            lengths.accept(length < 0 ? Long.MAX_VALUE : length);
            withGaps.add(batch.column(0).getString(row));
          });
    }
    if (!withGaps.isEmpty() && cadences.size() < 2) {
      String asked = withGaps.stream().map(Stored::path).collect(joining(", "));
      try (Rows rows = stored.query("SHOW STEPS " + asked)) {
        Stored.forEach(
            rows,
            (batch, row) ->
                DeclaredStep.read(batch.column(1).getString(row), store.precision())
                    .ifPresent(cadences::add));
      }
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
