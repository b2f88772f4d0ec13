package io.infill.sql.path.command;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.StorageGroup;
import io.infill.engine.WriteBatch;
import io.infill.fill.Condition;
import io.infill.fill.error.Refusals;
import io.infill.fill.run.Context;
import io.infill.sql.catalog.Aliases;
import io.infill.sql.catalog.Match;
import io.infill.sql.path.query.Where;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.List;

/** Deleting points, series and databases. */
public final class Removals {
  private Removals() {}

  public record Delete(List<Integer> paths, Where where) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      run.list(args.tokens().statement().text());
      deletePoints(run.context(), args.paths(paths), where.onTime(run, args, "DELETE"));
    }
  }

  public record DropSeries(List<Integer> paths) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      run.list(args.tokens().statement().text());
      dropSeries(run.context(), args.paths(paths));
    }
  }

  public record DropDatabases(List<Integer> paths, boolean ifExists) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      dropDatabases(run.database(), args.paths(paths), ifExists);
    }
  }

  /** Deletes the points at some times. It is no error if there are none. */
  public static void deletePoints(Context context, List<String> patterns, Condition times) {
    WriteBatch batch = WriteBatch.create();
    List<Series> series = List.copyOf(named(patterns, context));
    long[] ranges = times.timeRanges();
    for (int i = 0; i < ranges.length && !series.isEmpty(); i += 2) {
      batch.delete(series, ranges[i], ranges[i + 1]);
    }
    context.database().write(batch);
  }

  /** Drops series; refuses if the patterns match none. */
  public static void dropSeries(Context context, List<String> patterns) {
    WriteBatch batch = WriteBatch.create();
    List<Series> series = named(patterns, context);
    if (series.isEmpty()) {
      throw Refusals.noSuchSeries(String.join(", ", patterns));
    }
    for (Series dropped : series) {
      Aliases.release(dropped, batch, context.snapshot());
      batch.dropSeries(dropped);
    }
    context.database().write(batch);
  }

  /** Drops storage groups with all that they hold. */
  public static void dropDatabases(Database database, List<String> patterns, boolean ifExists) {
    WriteBatch batch = WriteBatch.create();
    List<StorageGroup> groups = Databases.matching(database, patterns);
    if (groups.isEmpty() && !ifExists) {
      throw Databases.noSuchDatabase(String.join(", ", patterns));
    }
    try (Snapshot snapshot = database.snapshot()) {
      for (StorageGroup group : groups) {
        Aliases.releaseAll(group, batch, snapshot);
        batch.dropStorageGroup(group.path());
      }
    }
    database.write(batch);
  }

  /** IoTDB 0.12 deletes all below a bare prefix. To delete nothing in silence would mislead. */
  private static List<Series> named(List<String> patterns, Context context) {
    for (String pattern : patterns) {
      if (PathPattern.parse(pattern).isExact()
          && Match.find(pattern, context).isEmpty()
          && Match.each(pattern + ".**", context).findAny().isPresent()) {
        throw new InfillException(
            InfillException.Kind.NO_SUCH_SERIES,
            pattern + " is not a series; for all the series below it, write " + pattern + ".**");
      }
    }
    return Match.seriesOf(patterns, context);
  }
}
