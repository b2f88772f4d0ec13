package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.path.ReservedNames;
import io.infill.fill.text.Span;
import io.infill.fill.text.ValueText;
import io.infill.fill.time.Cadence;
import java.util.Locale;
import java.util.Optional;

/** The step that somebody gave a series, by its attribute {@code step} or its table's property. */
public final class DeclaredStep {
  /** The step of a series that is sent on change. */
  public static final String NONE = "none";

  private static final String PROPERTY = "attribute.step";

  private final Database database;
  private final Snapshot snapshot;

  // A table's series are asked about one after another.
  private String group = "";
  private Optional<Cadence> ofGroup = Optional.empty();

  /** Makes a reader for one thread. */
  public DeclaredStep(Database database, Snapshot snapshot) {
    this.database = database;
    this.snapshot = snapshot;
  }

  /** Returns what is declared for a series, if anything. */
  public Optional<Cadence> of(Series series) {
    if (!ReservedNames.holds(series.device())) {
      return read(snapshot.properties(series).getOrDefault(PROPERTY, ""), database.precision());
    }
    String own = snapshot.storageGroupOf(series).path();
    if (!own.equals(group)) {
      Table table = TableCaches.of(database).table(snapshot, TableName.ofGroup(own));
      ofGroup = read(table.step(), database.precision());
      group = own;
    }
    return ofGroup;
  }

  /** Reads {@link #NONE} or a positive duration with a unit. Any other text declares nothing. */
  public static Optional<Cadence> read(String text, TimePrecision precision) {
    if (text.equalsIgnoreCase(NONE)) {
      return Optional.of(Cadence.ON_CHANGE);
    } else if (text.isEmpty() || Span.end(text, 0) != text.length()) {
      return Optional.empty();
    }
    try {
      long ticks = Span.parse(text, precision).fixedTicks(precision);
      return ticks > 0 ? Optional.of(Cadence.every(ticks)) : Optional.empty();
    } catch (InfillException tooFineOrTooLong) {
      return Optional.empty();
    }
  }

  /** Returns a table's step as it is kept; refuses one that declares nothing. */
  public static String checked(String text, TimePrecision precision) {
    if (read(text, precision).isEmpty()) {
      throw invalid(
          "The step must be 'none' or a positive duration with a unit, such as 1m, in whole %s, but is %s"
              .formatted(precision.symbol(), ValueText.shown(text)));
    }
    return text.toLowerCase(Locale.ROOT);
  }
}
