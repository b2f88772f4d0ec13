package io.infill.sql.path;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * CREATE TIMESERIES and CREATE ALIGNED TIMESERIES.
 *
 * @param names the measurements below the path; none if the path is that of the series
 */
record CreateSeries(int path, List<Integer> names, List<Definition> definitions)
    implements Statement.Change {
  @Override
  public void apply(Execution run, Arguments args) {
    SeriesPath written = SeriesPath.parse(args.path(path));
    boolean aligned = !names.isEmpty();
    WriteBatch batch = WriteBatch.create();
    Set<String> taken = new HashSet<>();
    List<String> aliases = new ArrayList<>();
    for (int i = 0; i < definitions.size(); i++) {
      SeriesPath series = aligned ? written.child(args.level(names.get(i))) : written;
      definitions.get(i).create(series.toString(), aligned, batch, args);
      taken.add(series.name());
      String alias = definitions.get(i).aliasName(args);
      if (alias != null && !alias.equals(series.name())) {
        aliases.add(alias);
      }
    }
    if (!aliases.isEmpty()) {
      try (Snapshot snapshot = run.database().snapshot()) {
        requireFree(aliases, taken, (aligned ? written : written.parent()).toString(), snapshot);
      }
    }
    run.database().write(batch);
  }

  /** Refuses an alias that is among some names, or that a series of the device answers to. */
  static void requireFree(
      List<String> aliases, Set<String> names, String device, Snapshot snapshot) {
    Set<String> taken = new HashSet<>(names);
    taken.addAll(Match.aliases(device, snapshot).keySet());
    for (String alias : aliases) {
      String path = device + "." + SeriesPath.quote(alias);
      if (!taken.add(alias) || snapshot.findSeries(path).isPresent()) {
        throw new InfillException(
            InfillException.Kind.SERIES_EXISTS, "The alias " + path + " already exists");
      }
    }
  }
}
