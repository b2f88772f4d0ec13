package io.infill.engine.store;

import io.infill.engine.collect.IdMap;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The tombstones of every series. Immutable. Series that were deleted from together share theirs.
 *
 * @param last the number of the latest deletion
 * @param forgotten the number through which deletions are gone, because no file needs them
 */
public record TombstoneMap(IdMap<Tombstones> bySeries, long last, long forgotten) {
  public static TombstoneMap none() {
    return new TombstoneMap(IdMap.empty(), 0, 0);
  }

  public Tombstones of(int series) {
    Tombstones found = bySeries.get(series);
    return found == null ? Tombstones.NONE : found;
  }

  public TombstoneMap with(int[] series, long from, long to) {
    IdentityHashMap<Tombstones, Tombstones> shared = new IdentityHashMap<>(2);
    IdMap<Tombstones> changed = bySeries;
    for (int id : series) {
      changed = changed.with(id, shared.computeIfAbsent(of(id), t -> t.with(from, to, last + 1)));
    }
    return new TombstoneMap(changed, last + 1, forgotten);
  }

  public TombstoneMap forget(long through) {
    if (through <= forgotten) {
      return this;
    }
    IdentityHashMap<Tombstones, Tombstones> shared = new IdentityHashMap<>();
    IdMap<Tombstones> kept = IdMap.empty();
    for (IdMap.Entry<Tombstones> entry : bySeries.entries()) {
      Tombstones rest = shared.computeIfAbsent(entry.value(), t -> t.above(through));
      kept = kept.with(entry.id(), rest.count() == 0 ? null : rest);
    }
    return new TombstoneMap(kept, last, through);
  }

  void write(ByteWriter out) {
    out.putVarint(last);
    out.putVarint(forgotten);
    List<IdMap.Entry<Tombstones>> entries = bySeries.entries();
    out.putVarint(entries.size());
    Tombstones previous = Tombstones.NONE;
    int previousId = 0;
    for (IdMap.Entry<Tombstones> entry : entries) {
      out.putVarint(entry.id() - previousId);
      previousId = entry.id();
      // An empty list stands for "as the series before".
      (entry.value() == previous ? Tombstones.NONE : entry.value()).write(out);
      previous = entry.value();
    }
  }

  static TombstoneMap read(ByteReader in, int version) {
    long last = in.getVarint();
    long forgotten = in.getVarint();
    IdMap<Tombstones> bySeries = IdMap.empty();
    Tombstones previous = Tombstones.NONE;
    for (int left = in.getSize(), id = 0; left > 0; left--) {
      id = in.getIndexAfter(version == 1 ? 0 : id);
      Tombstones read = Tombstones.read(in);
      previous = read.count() == 0 ? previous : read;
      bySeries = bySeries.with(id, previous);
    }
    return new TombstoneMap(bySeries, last, forgotten);
  }
}
