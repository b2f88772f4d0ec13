package io.infill.engine.stage;

import io.infill.engine.InfillException;
import io.infill.engine.change.Draft;
import io.infill.engine.change.Resolver;
import io.infill.engine.change.RowBuffer;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.schema.SeriesHandle;
import io.infill.tsfile.io.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The real ids of the series that have staged points. Files must be written with them before the
 * new series may exist, so their ids are only reserved, and another write can upset the plan: by
 * dropping a series, or by changing a device that is to gain some.
 */
final class IdPlan {
  private final StageSite site;
  private final StagedPoints points;
  private final Catalog before;
  private final int[] staged;
  private final int[] real;
  private final List<String> growing = new ArrayList<>();

  /** Plans on the newest schema, and reserves the ids. No other write may run. */
  IdPlan(StageSite site, StagedPoints points) {
    this.site = site;
    this.points = points;
    before = site.state().catalog().checkpoint();
    staged = points.ids();
    real = new int[staged.length];
    Catalog after = resolve(before, real).catalog();
    if (Arrays.stream(real).distinct().count() < real.length) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "A series of this write became an alias of another meanwhile; try again");
    }
    for (SchemaChange change : after.recentChanges()) {
      if (change instanceof SchemaChange.AddSeries add) {
        growing.add(add.device());
      }
    }
    site.reserveIds(after.nextId());
  }

  /** Does to a schema all that the write asks for, and notes where its series are then. */
  private Draft resolve(Catalog catalog, int[] ids) {
    DatabaseState state = site.state();
    Draft draft = new Draft(catalog, Memtable.empty(state.active().logNumber()), state.deletions());
    Resolver resolver =
        new Resolver(
            draft, new ByteWriter(), new RowBuffer(), site::now, site.settings().maxSeries());
    resolver.resolve(points.rest());
    for (int from = 0; from < staged.length; ) {
      List<SeriesHandle> ofDevice = new ArrayList<>(List.of(series(from)));
      for (int next = from + 1; next < staged.length; next++) {
        SeriesHandle series = series(next);
        if (!series.deviceName().equals(ofDevice.get(0).deviceName())) {
          break;
        }
        ofDevice.add(series);
      }
      System.arraycopy(resolver.provide(ofDevice), 0, ids, from, ofDevice.size());
      from += ofDevice.size();
    }
    return draft;
  }

  int size() {
    return staged.length;
  }

  /** Returns one of the series, as the staged points know it. */
  SeriesHandle series(int index) {
    return points.catalog().require(staged[index]);
  }

  int stagedId(int index) {
    return staged[index];
  }

  int realId(int index) {
    return real[index];
  }

  /** Returns whether the write creates a series, of which no file can then have a point. */
  boolean isNew(int index) {
    return before.find(real[index]) == null;
  }

  /** Returns the write's changes to the newest state, or null if the plan no longer holds. */
  @SuppressWarnings("ReferenceEquality") // A device is replaced whenever it changes.
  @Nullable Draft realize() {
    Catalog now = site.state().catalog().checkpoint();
    if (growing.stream().anyMatch(device -> now.device(device) != before.device(device))
        || Arrays.stream(real).anyMatch(id -> now.find(id) == null && before.find(id) != null)) {
      return null;
    }
    // With the same devices and the same first id to give out, it comes to the reserved ones.
    int[] ids = new int[staged.length];
    Draft draft = resolve(now.givingIdsFrom(before.nextId()), ids);
    draft.useIdsBelow(now.nextId());
    return Arrays.equals(ids, real) ? draft : null;
  }
}
