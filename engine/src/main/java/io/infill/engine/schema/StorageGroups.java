package io.infill.engine.schema;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.collect.TextTree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The storage groups at one moment. Immutable. */
public final class StorageGroups {
  private final TextTree<StorageGroup> byPath;
  private final int expiring;

  private StorageGroups(TextTree<StorageGroup> byPath, int expiring) {
    this.byPath = byPath;
    this.expiring = expiring;
  }

  static StorageGroups empty() {
    return new StorageGroups(TextTree.empty(), 0);
  }

  /** Returns the earliest time in a group that has not expired by {@code now}. */
  public static long liveFrom(StorageGroup group, long now) {
    if (group.ttl().isEmpty()) {
      return Long.MIN_VALUE;
    }
    long from = now - group.ttl().getAsLong();
    return from > now ? Long.MIN_VALUE : from;
  }

  /** Returns whether any group has a time to live. */
  public boolean anyExpire() {
    return expiring > 0;
  }

  /** Returns a time from which on nothing in any group has expired by {@code now}. */
  public long latestLiveFrom(long now) {
    return all().stream().mapToLong(group -> liveFrom(group, now)).max().orElse(Long.MIN_VALUE);
  }

  public List<StorageGroup> all() {
    return startingWith("");
  }

  public StorageGroup require(String path) {
    StorageGroup group = byPath.get(path);
    if (group == null) {
      throw new InfillException(
          Kind.NO_SUCH_STORAGE_GROUP, "Database (storage group) " + path + " does not exist");
    }
    return group;
  }

  /** Returns the group that a path lies below. */
  public @Nullable StorageGroup above(SeriesPath path) {
    List<String> levels = path.levels();
    StringBuilder prefix = new StringBuilder(levels.get(0));
    for (int i = 1; i < levels.size() - 1; i++) {
      prefix.append('.').append(SeriesPath.quote(levels.get(i)));
      StorageGroup group = byPath.get(prefix.toString());
      if (group != null) {
        return group;
      }
    }
    return null;
  }

  /** Returns a group that is at a path, holds it or lies inside it. */
  public @Nullable StorageGroup clashing(SeriesPath path) {
    StorageGroup group = byPath.get(path.toString());
    if (group == null) {
      group = above(path);
    }
    return group != null ? group : startingWith(path + ".").stream().findFirst().orElse(null);
  }

  private List<StorageGroup> startingWith(String prefix) {
    List<StorageGroup> found = new ArrayList<>();
    byPath.forEach(prefix, (key, group) -> found.add(group));
    return found;
  }

  /** Returns these groups with one added or replaced, or for null removed. */
  public StorageGroups with(String path, @Nullable StorageGroup group) {
    return new StorageGroups(
        byPath.with(path, group), expiring + expires(group) - expires(byPath.get(path)));
  }

  private static int expires(@Nullable StorageGroup group) {
    return group != null && group.ttl().isPresent() ? 1 : 0;
  }
}
