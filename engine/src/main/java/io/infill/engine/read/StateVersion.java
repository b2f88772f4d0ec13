package io.infill.engine.read;

import io.infill.engine.StorageGroup;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether what was computed from one snapshot holds for another. Two are equal only if it
 * does. It keeps no data alive.
 */
public final class StateVersion {
  private final List<WeakReference<Object>> parts = new ArrayList<>();
  private final long now;
  private final int hash;

  private StateVersion(List<Object> of, long now) {
    this.now = now;
    int sum = Long.hashCode(now);
    for (Object part : of) {
      parts.add(new WeakReference<>(part));
      sum = 31 * sum + System.identityHashCode(part);
    }
    hash = sum;
  }

  /** Returns the version of the list of series. */
  public static StateVersion ofSchema(PinnedSnapshot snapshot) {
    return new StateVersion(List.of(snapshot.state().catalog()), 0);
  }

  /** Returns the version of all points in [from, to]. Later writes do not change it. */
  public static StateVersion ofPoints(PinnedSnapshot snapshot, long from, long to) {
    DatabaseState state = snapshot.state();
    List<Object> parts =
        new ArrayList<>(List.of(state.catalog(), state.deletions(), state.files()));
    if (state.active().earliest() <= to) {
      parts.add(state.active());
    }
    if (state.frozen() != null && state.frozen().memtable().earliest() <= to) {
      parts.add(state.frozen().memtable());
    }
    boolean expires =
        state.catalog().groups().anyExpire()
            && state.catalog().groups().all().stream()
                .map(StorageGroup::ttl)
                .anyMatch(ttl -> ttl.isPresent() && from <= snapshot.now() - ttl.getAsLong());
    return new StateVersion(parts, expires ? snapshot.now() : 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof StateVersion that)
        || now != that.now
        || parts.size() != that.parts.size()) {
      return false;
    }
    for (int i = 0; i < parts.size() && this != that; i++) {
      Object part = parts.get(i).get();
      if (part == null || !that.parts.get(i).refersTo(part)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
