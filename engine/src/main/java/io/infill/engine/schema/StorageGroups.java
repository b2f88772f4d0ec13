package io.infill.engine.schema;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.collect.TextTree;
import io.infill.engine.path.Companion;
import io.infill.engine.path.PathText;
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

  /**
   * Returns the group that is at a path, spelled as we do, or above it. A twin is in its device's.
   */
  public @Nullable StorageGroup holding(String given) {
    String path = Companion.ownerOf(given);
    boolean quoted = false;
    for (int at = PathText.ROOT.length() + 1; at <= path.length(); at++) {
      if (at == path.length() || (path.charAt(at) == '.' && !quoted)) {
        StorageGroup group = byPath.get(path.substring(0, at));
        if (group != null) {
          return group;
        }
      } else if (path.charAt(at) == '`') {
        quoted = !quoted;
      }
    }
    return null;
  }

  /** Returns a group that is at a path, holds it or lies inside it. */
  public @Nullable StorageGroup clashing(SeriesPath path) {
    StorageGroup group = holding(path.toString());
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
