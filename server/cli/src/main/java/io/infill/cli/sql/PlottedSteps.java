package io.infill.cli.sql;

import io.infill.cli.backend.Backend;
import io.infill.cli.output.Answer;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.files.store.Stored;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.fill.table.DeclaredStep;
import io.infill.fill.time.Cadence;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the declared steps of what a query plots. They hold only for rows as they are stored; a
 * grid, a window or a join has a step of its own, which the chart learns from the rows.
 */
record PlottedSteps(Backend backend, String query) implements Answer.StepSource {
  private static final Pattern MAKES_ROWS =
      Pattern.compile(
          "(?is)\\b(every|group|fill|interpolate|timeseries|join|union|except|intersect|distinct|last)\\b"
              + "|\\btime\\s+in\\b|\\bselect\\b.*\\bselect\\b");
  private static final Pattern ONE_TABLE =
      Pattern.compile(
          "(?i)\\bfrom\\s+(?!root\\b)((?:(?:\\w+|\"[^\"]+\")\\.)?(?:\\w+|\"[^\"]+\"))"
              + "\\s*(?:$|;|\\b(?:where|order|limit|offset)\\b)");

  private static final Set<Kind> NO_NAME =
      Set.of(Kind.SYNTAX, Kind.INVALID, Kind.ILLEGAL_PATH, Kind.NO_SUCH_SERIES);

  @Override
  public Optional<Cadence> declared(String path) {
    if (MAKES_ROWS.matcher(query).find()) {
      return Optional.empty();
    }
    Matcher table = ONE_TABLE.matcher(query);
    try {
      return table.find()
          ? ask("SHOW STEPS " + table.group(1) + " LIMIT 1")
          : path.startsWith("root.") ? ask("SHOW STEPS " + Stored.path(path)) : Optional.empty();
    } catch (InfillException e) {
      // A title or a word after FROM may only look like a name. Any other failure is real.
      if (!NO_NAME.contains(e.kind())) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private Optional<Cadence> ask(String statement) {
    try (Rows rows = new Stored(backend).query(statement)) {
      Batch batch = rows.next();
      int declared = rows.columns().size() - 1;
      return batch == null || !batch.column(declared).getBoolean(0)
          ? Optional.empty()
          : DeclaredStep.read(batch.column(declared - 2).getString(0), backend.precision());
    }
  }
}
