package io.infill.sql.path.command;

import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.sql.catalog.Aliases;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * CREATE TIMESERIES and CREATE ALIGNED TIMESERIES.
 *
 * @param names the measurements below the path; none if the path is that of the series
 */
public record CreateSeries(int path, List<Integer> names, List<Definition> definitions)
    implements Statement.Change {
  @Override
  public void apply(Execution run, Arguments args) {
    SeriesPath written = SeriesPath.parse(args.path(path));
    boolean aligned = !names.isEmpty();
    WriteBatch batch = WriteBatch.create();
    Set<String> taken = new HashSet<>();
    names.forEach(name -> taken.add(args.level(name)));
    try (Snapshot snapshot = run.database().snapshot()) {
      for (int i = 0; i < definitions.size(); i++) {
        SeriesPath series = aligned ? written.child(args.level(names.get(i))) : written;
        String alias = definitions.get(i).aliasName(args);
        if (alias != null && !alias.equals(series.name()) && !taken.add(alias)) {
          throw Aliases.taken(series.parent().child(alias));
        }
        definitions.get(i).create(series.toString(), aligned, batch, snapshot, args);
      }
    }
    run.database().write(batch);
  }
}
