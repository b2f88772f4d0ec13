package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.StorageGroup;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import io.infill.sql.run.IotdbColumns;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.run.Ttls;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The statements about storage groups and their time to live. */
public final class Databases {
  private static final String EVERYTHING = "root.**";
  private static final List<Column> WITH_TTL =
      List.of(new Column("Database", DataType.TEXT), new Column("TTL(ms)", DataType.INT64));

  private Databases() {}

  public record Create(int path, boolean ifAbsent, Pairs options) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      String group = SeriesPath.parse(args.path(path)).toString();
      WriteBatch batch = WriteBatch.create().createStorageGroup(group);
      for (int key : options.keys()) {
        if (!args.tokens().is(key, "TTL")) {
          throw args.tokens().unsupported(key, "The database option " + args.name(key));
        }
        if (!args.name(Pairs.valueOf(key)).equalsIgnoreCase("INF")) {
          batch.setTtl(group, ttl(Pairs.valueOf(key), run, args));
        }
      }
      try {
        run.database().write(batch);
      } catch (InfillException e) {
        boolean taken = e.kind() == InfillException.Kind.STORAGE_GROUP_EXISTS;
        if (!(ifAbsent && taken) || matching(run.database(), List.of(group)).isEmpty()) {
          throw e;
        }
      }
    }
  }

  /** SET TTL, or UNSET TTL if there is no length. */
  public record SetTtl(List<Integer> paths, int length) implements Statement.Change {
    @Override
    public void apply(Execution run, Arguments args) {
      WriteBatch batch = WriteBatch.create();
      long ticks = length == ABSENT ? 0 : ttl(length, run, args);
      for (StorageGroup group : named(run.database(), args.paths(paths))) {
        if (length == ABSENT) {
          batch.unsetTtl(group.path());
        } else {
          batch.setTtl(group.path(), ticks);
        }
      }
      run.database().write(batch);
    }
  }

  public record Show(int pattern, boolean withTtl, Page page) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      List<StorageGroup> groups =
          page.cut(matching(run.database(), List.of(patternOrAll(pattern, args))), args);
      TimePrecision precision = run.database().precision();
      return IotdbColumns.DATABASES.list(
          run,
          withTtl ? WITH_TTL : WITH_TTL.subList(0, 1),
          groups,
          group -> Arrays.copyOf(row(group, precision), withTtl ? 2 : 1));
    }
  }

  public record Count(int pattern) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      List<String> patterns = List.of(patternOrAll(pattern, args));
      return Listing.count("count(database)", matching(run.database(), patterns).size());
    }
  }

  public record ShowTtl(List<Integer> paths) implements Statement.Read {
    @Override
    public Rows read(Execution run, Arguments args) {
      Database database = run.database();
      return ttls(
          paths.isEmpty()
              ? matching(database, List.of(EVERYTHING))
              : named(database, args.paths(paths)),
          database.precision());
    }
  }

  /** Returns a written pattern, or the one that matches everything. */
  static String patternOrAll(int token, Arguments args) {
    return token == ABSENT ? EVERYTHING : args.path(token);
  }

  static List<StorageGroup> matching(Database database, List<String> patterns) {
    List<PathPattern> parsed = patterns.stream().map(PathPattern::parse).toList();
    try (Snapshot snapshot = database.snapshot()) {
      List<StorageGroup> groups = new ArrayList<>();
      for (StorageGroup group : snapshot.storageGroups()) {
        SeriesPath path = SeriesPath.parse(group.path());
        if (parsed.stream().anyMatch(pattern -> pattern.matches(path))) {
          groups.add(group);
        }
      }
      return groups;
    }
  }

  /** Each path must name a group. As in IoTDB 1.3, {@code root.plant.**} names root.plant. */
  static Set<StorageGroup> named(Database database, List<String> paths) {
    Set<StorageGroup> groups = new LinkedHashSet<>();
    for (String path : paths) {
      String whole = path.endsWith(".**") ? path.substring(0, path.length() - 3) : path;
      List<StorageGroup> found = matching(database, List.of(path, whole));
      if (found.isEmpty()) {
        throw noSuchDatabase(path);
      }
      groups.addAll(found);
    }
    return groups;
  }

  static InfillException noSuchDatabase(String path) {
    return new InfillException(
        InfillException.Kind.NO_SUCH_STORAGE_GROUP,
        "Database (storage group) " + path + " does not exist");
  }

  private static long ttl(int token, Execution run, Arguments args) {
    long ticks = Ttls.ticks(args.constant(token), args.literals(), run.database().precision());
    if (ticks == 0) {
      throw invalid("The TTL must be positive, but is zero; UNSET TTL removes it");
    }
    return ticks;
  }

  private static Rows ttls(Collection<StorageGroup> groups, TimePrecision precision) {
    return Listing.of(
        WITH_TTL, List.copyOf(groups), (group, out) -> out.add(row(group, precision)));
  }

  private static @Nullable Object[] row(StorageGroup group, TimePrecision precision) {
    return new @Nullable Object[] {
      group.path(), group.ttl().isEmpty() ? null : Ttls.millis(group.ttl().getAsLong(), precision)
    };
  }
}
