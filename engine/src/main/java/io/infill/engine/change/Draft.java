package io.infill.engine.change;

import io.infill.engine.InfillException;
import io.infill.engine.collect.Order;
import io.infill.engine.mem.MemoryRun;
import io.infill.engine.mem.Memtable;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.Deletions;

/**
 * What writes change, while they are changing it. Live writes and recovery both come through here.
 * Nothing shows until the caller publishes the result, so a refused batch is simply dropped.
 */
public final class Draft {
  private Catalog catalog;
  private Memtable memtable;
  private Deletions deletions;
  private long points;

  public Draft(Catalog catalog, Memtable memtable, Deletions deletions) {
    this.catalog = catalog;
    this.memtable = memtable;
    this.deletions = deletions;
  }

  public Draft copy() {
    Draft copy = new Draft(catalog, memtable, deletions);
    copy.points = points;
    return copy;
  }

  public Catalog catalog() {
    return catalog;
  }

  public Memtable memtable() {
    return memtable;
  }

  public Deletions deletions() {
    return deletions;
  }

  /** Returns how many points have been inserted. */
  public long points() {
    return points;
  }

  public void apply(Change change) {
    if (change instanceof Change.Insert insert) {
      insert(insert);
    } else if (change instanceof Change.Delete delete) {
      for (int id : delete.ids()) {
        memtable = memtable.without(id, delete.from(), delete.to());
      }
      deletions = deletions.with(delete.ids(), delete.from(), delete.to());
    } else if (change instanceof Change.AddSeries add) {
      catalog = catalog.withSeries(add.id(), add.path(), add.type());
    } else if (change instanceof Change.DropSeries drop) {
      catalog = catalog.withoutSeries(drop.id());
      memtable = memtable.without(drop.id());
    } else if (change instanceof Change.SetProperties set) {
      catalog = catalog.withProperties(set.id(), set.properties());
    } else if (change instanceof Change.PutGroup put) {
      catalog = catalog.withGroups(catalog.groups().with(put.group().path(), put.group()));
    } else if (change instanceof Change.DropGroup drop) {
      if (!catalog.below(drop.path()).isEmpty()) {
        throw new InfillException(InfillException.Kind.INVALID, drop.path() + " still has series");
      }
      catalog = catalog.withGroups(catalog.groups().with(drop.path(), null));
    } else {
      Change.PutMetadata put = (Change.PutMetadata) change;
      catalog = catalog.withMetadata(put.key(), put.value());
    }
  }

  private void insert(Change.Insert insert) {
    int[] order = Order.strictlyAscends(insert.times()) ? null : Order.of(insert.times());
    for (int i = 0; i < insert.ids().length; i++) {
      SeriesHandle series = catalog.require(insert.ids()[i]);
      Column column = insert.columns().get(i);
      if (series.type().isBytes() != (column.texts() != null)) {
        throw new InfillException(
            InfillException.Kind.TYPE_MISMATCH,
            "The values for " + series + " are of another type");
      }
      MemoryRun run = column.points(insert.times(), order);
      if (run.count() > 0) {
        memtable = memtable.with(series.id(), run);
        points += run.count();
      }
    }
  }
}
