package io.infill.sql.catalog;

import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.StorageGroup;
import io.infill.engine.WriteBatch;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An index from a device and an alias to the series, kept in the metadata. Without it each first
 * write would have to search its device. The series' property is the truth: an entry that it does
 * not confirm is ignored.
 */
public final class Aliases {
  private Aliases() {}

  /** Returns the series whose alias is the last level of a path. */
  public static Optional<Series> find(SeriesPath path, Snapshot snapshot) {
    return Optional.ofNullable(Reserved.findByAlias(snapshot, path));
  }

  /** Refuses a path that is in use as an alias. */
  public static void requireUnused(SeriesPath path, Snapshot snapshot) {
    if (find(path, snapshot).isPresent()) {
      throw taken(path);
    }
  }

  /** Reserves an alias; refuses one that another series of the device answers to. */
  public static void claim(SeriesPath series, String alias, WriteBatch batch, Snapshot snapshot) {
    SeriesPath path = series.parent().child(alias);
    if (path.equals(series)) {
      return;
    }
    requireUnused(path, snapshot);
    if (snapshot.findSeries(path.toString()).isPresent()) {
      throw taken(path);
    }
    batch
        .expectMetadata(ReservedNames.aliasKey(path), entry(path, snapshot))
        .putMetadata(ReservedNames.aliasKey(path), series.toString());
  }

  /** Frees the alias of a series, if it has one. */
  public static void release(Series series, WriteBatch batch, Snapshot snapshot) {
    String alias = aliasOf(series, snapshot);
    if (alias != null) {
      batch.removeMetadata(ReservedNames.aliasKey(SeriesPath.parse(series.device()).child(alias)));
    }
  }

  /** Frees the aliases in a storage group. */
  public static void releaseAll(StorageGroup group, WriteBatch batch, Snapshot snapshot) {
    snapshot
        .metadata(ReservedNames.ALIASES + group.path() + ".")
        .keySet()
        .forEach(batch::removeMetadata);
  }

  public static InfillException taken(SeriesPath path) {
    return new InfillException(
        InfillException.Kind.SERIES_EXISTS, path + " already exists, as a series or an alias");
  }

  private static @Nullable String aliasOf(Series series, Snapshot snapshot) {
    return snapshot.properties(series).get(SeriesProperties.ALIAS);
  }

  private static @Nullable String entry(SeriesPath path, Snapshot snapshot) {
    return Reserved.metadata(snapshot, ReservedNames.aliasKey(path));
  }
}
