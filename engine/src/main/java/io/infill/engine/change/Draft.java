package io.infill.engine.change;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.collect.Order;
import io.infill.engine.mem.BundleRow;
import io.infill.engine.mem.Memtable;
import io.infill.engine.mem.MemtableEdit;
import io.infill.engine.mem.SortedPoints;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.TombstoneMap;

/**
 * What writes change, while they are changing it. Live writes and recovery both come through here.
 * Nothing shows until the caller publishes the result, so a refused batch is simply dropped.
 */
public final class Draft {
  private Catalog catalog;
  private final MemtableEdit memtable;
  private TombstoneMap deletions;
  private long points;

  /** Starts on the newest memtable, or on the one that a dropped draft started on. */
  public Draft(Catalog catalog, Memtable memtable, TombstoneMap deletions) {
    this.catalog = catalog;
    this.memtable = new MemtableEdit(memtable);
    this.deletions = deletions;
  }

  /** Returns a draft that goes on from here. This one may only be read or copied from now on. */
  public Draft copy() {
    Draft copy = new Draft(catalog, memtable(), deletions);
    copy.points = points;
    return copy;
  }

  public Catalog catalog() {
    return catalog;
  }

  public Memtable memtable() {
    return memtable.result();
  }

  public TombstoneMap deletions() {
    return deletions;
  }

  /** Returns how many points have been inserted. */
  public long points() {
    return points;
  }

  /** Says that the series' ids below one are taken. */
  public void useIdsBelow(int end) {
    apply(new SchemaChange.UsedIds(end));
  }

  long fetch(int[] bundles, int count) {
    return memtable.fetch(bundles, count);
  }

  void apply(SchemaChange change) {
    catalog = catalog.with(change);
    if (change instanceof SchemaChange.DropSeries drop) {
      memtable.drop(drop.id());
    }
  }

  void apply(BundleRow row) {
    memtable.add(row, deletions);
    points += Integer.bitCount(row.lanes);
  }

  void apply(Change change) {
    if (change instanceof Change.Delete delete) {
      for (int id : delete.ids()) {
        memtable.noteDeleted(id, delete.to());
      }
      deletions = deletions.with(delete.ids(), delete.from(), delete.to());
    } else {
      insert((Change.Insert) change);
    }
  }

  private void insert(Change.Insert insert) {
    int[] order = Order.strictlyAscends(insert.times()) ? null : Order.of(insert.times());
    for (int i = 0; i < insert.ids().length; i++) {
      InsertedColumn column = insert.columns().get(i);
      requireForm(insert.ids()[i], column.texts() != null);
      SortedPoints run = column.points(insert.times(), order);
      if (run.count() > 0) {
        memtable.add(insert.ids()[i], run, deletions);
        points += run.count();
      }
    }
  }

  /** Refuses values of a series that does not exist, or that is not of their kind. */
  void requireForm(int id, boolean text) {
    SeriesHandle series = catalog.require(id);
    if (series.type().isBytes() != text) {
      throw new InfillException(
          Kind.TYPE_MISMATCH, "The values for " + series + " are of another type");
    }
  }
}
