package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.collect.IdMap;
import io.infill.engine.collect.TextTree;
import io.infill.engine.reserved.Reserved;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The schema at one moment: series, storage groups and metadata. Immutable. */
public final class Catalog {
  private final IdMap<SeriesHandle> byId;
  private final TextTree<SeriesHandle> byPath;
  private final IdMap<Map<String, String>> properties;
  private final StorageGroups groups;
  private final TextTree<String> metadata;
  private final int nextId;
  private final int size;

  private Catalog(
      IdMap<SeriesHandle> byId,
      TextTree<SeriesHandle> byPath,
      IdMap<Map<String, String>> properties,
      StorageGroups groups,
      TextTree<String> metadata,
      int nextId,
      int size) {
    this.byId = byId;
    this.byPath = byPath;
    this.properties = properties;
    this.groups = groups;
    this.metadata = metadata;
    this.nextId = nextId;
    this.size = size;
  }

  /** Returns a catalog with nothing in it, whose first new series gets the given id. */
  public static Catalog empty(int nextId) {
    return new Catalog(
        IdMap.empty(),
        TextTree.empty(),
        IdMap.empty(),
        StorageGroups.empty(),
        TextTree.empty(),
        nextId,
        0);
  }

  public int nextId() {
    return nextId;
  }

  public int size() {
    return size;
  }

  public StorageGroups groups() {
    return groups;
  }

  public @Nullable SeriesHandle find(int id) {
    return byId.get(id);
  }

  /** Finds a series by any spelling of its path. */
  public @Nullable SeriesHandle find(String path) {
    SeriesHandle series = byPath.get(path);
    return series != null ? series : find(SeriesPath.parse(path));
  }

  public @Nullable SeriesHandle find(SeriesPath path) {
    return byPath.get(path.toString());
  }

  /** Finds a series by its alias. An entry that the series' property does not confirm is stale. */
  public @Nullable SeriesHandle findByAlias(SeriesPath alias) {
    String path = metadata(Reserved.aliasKey(alias));
    SeriesHandle series = path == null ? null : find(path);
    return series != null && alias.name().equals(properties(series).get(Reserved.ALIAS))
        ? series
        : null;
  }

  /** Finds a series that is not set aside for tables. */
  public Optional<Series> findVisible(String path) {
    SeriesHandle series = find(path);
    return series == null || Reserved.holds(series.path()) ? Optional.empty() : Optional.of(series);
  }

  public boolean contains(SeriesHandle series) {
    return byId.get(series.id()) == series;
  }

  public SeriesHandle require(Series series) {
    if (series instanceof SeriesHandle handle && contains(handle)) {
      return handle;
    }
    throw new InfillException(
        Kind.NO_SUCH_SERIES,
        "Series %s does not exist: the handle is of a dropped series, a later moment or another database"
            .formatted(series.path()));
  }

  public SeriesHandle require(int id) {
    SeriesHandle series = byId.get(id);
    if (series == null) {
      throw new InfillException(Kind.NO_SUCH_SERIES, "No series has the id " + id);
    }
    return series;
  }

  /** Returns the series below a path, in the order of their paths. */
  public List<SeriesHandle> below(String path) {
    List<SeriesHandle> found = new ArrayList<>();
    byPath.forEach(path + '.', (key, series) -> found.add(series));
    return found;
  }

  /** Returns the series that match, except those that are set aside for tables. */
  public List<SeriesHandle> matching(PathPattern pattern) {
    if (pattern.isExact()) {
      SeriesHandle series = byPath.get(pattern.prefix());
      return series == null || Reserved.holds(series.path()) ? List.of() : List.of(series);
    }
    List<SeriesHandle> found = below(pattern.prefix());
    found.removeIf(
        series ->
            Reserved.holds(series.path()) || !pattern.matches(SeriesPath.parse(series.path())));
    return found;
  }

  public Map<String, String> properties(SeriesHandle series) {
    Map<String, String> found = properties.get(series.id());
    return found == null ? Map.of() : found;
  }

  public StorageGroup groupOf(SeriesHandle series) {
    return groups.require(series.storageGroup());
  }

  /** Returns the earliest time of a series that has not expired by {@code now}. */
  public long liveFrom(SeriesHandle series, long now) {
    return groups.anyExpire() ? StorageGroups.liveFrom(groupOf(series), now) : Long.MIN_VALUE;
  }

  public @Nullable String metadata(String key) {
    return metadata.get(key);
  }

  public NavigableMap<String, String> metadataWithPrefix(String prefix) {
    NavigableMap<String, String> found = new TreeMap<>();
    metadata.forEach(prefix, found::put);
    return found;
  }

  public Catalog withSeries(int id, SeriesPath path, DataType type) {
    if (find(path) != null || find(id) != null) {
      throw new InfillException(Kind.SERIES_EXISTS, "Series " + path + " already exists");
    }
    if (id == Integer.MAX_VALUE) {
      throw new InfillException(Kind.LIMIT, "A database can create at most " + id + " series");
    }
    StorageGroup group = groups.above(path);
    if (group == null) {
      throw new InfillException(Kind.ILLEGAL_PATH, path + " lies in no storage group");
    }
    SeriesHandle series = new SeriesHandle(id, path, type, group.path());
    return new Catalog(
        byId.with(id, series),
        byPath.with(series.path(), series),
        properties,
        groups,
        metadata,
        Math.max(nextId, id + 1),
        size + 1);
  }

  public Catalog withoutSeries(int id) {
    return new Catalog(
        byId.with(id, null),
        byPath.with(require(id).path(), null),
        properties.with(id, null),
        groups,
        metadata,
        nextId,
        size - 1);
  }

  public Catalog withProperties(int id, Map<String, String> all) {
    IdMap<Map<String, String>> changed =
        properties.with(require(id).id(), all.isEmpty() ? null : Map.copyOf(all));
    return new Catalog(byId, byPath, changed, groups, metadata, nextId, size);
  }

  public Catalog withGroups(StorageGroups changed) {
    return new Catalog(byId, byPath, properties, changed, metadata, nextId, size);
  }

  public Catalog withMetadata(String key, @Nullable String value) {
    return new Catalog(byId, byPath, properties, groups, metadata.with(key, value), nextId, size);
  }
}
