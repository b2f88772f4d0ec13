package io.infill.engine.schema;

import io.infill.engine.collect.IdMap;
import io.infill.engine.path.Companion;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Leads from the id of a marked series to its {@link Companion}s. Immutable. */
record CompanionLinks(IdMap<SeriesHandle> bad, IdMap<SeriesHandle> off, IdMap<SeriesHandle> notes) {
  static final CompanionLinks NONE =
      new CompanionLinks(IdMap.empty(), IdMap.empty(), IdMap.empty());

  IdMap<SeriesHandle> of(Companion kind) {
    return kind == Companion.BAD ? bad : kind == Companion.OFF ? off : notes;
  }

  /** Links the series that a twin has just gained. */
  CompanionLinks with(SchemaChange.AddSeries add, Devices devices) {
    DeviceSchema owner = devices.find(Companion.ownerOf(add.device()));
    CompanionLinks linked = this;
    for (SensorSchema added : add.addition().sensors()) {
      SensorSchema sensor =
          owner == null ? null : owner.shape().find(Companion.ownerName(added.name()));
      for (Companion kind : Companion.values()) {
        if (owner != null && sensor != null && kind.names(added.name())) {
          SeriesHandle series = Objects.requireNonNull(devices.find(add.base() + added.offset()));
          linked = linked.with(owner.idAt(sensor.offset()), kind, series);
        }
      }
    }
    return linked;
  }

  private CompanionLinks with(int owner, Companion kind, @Nullable SeriesHandle series) {
    return new CompanionLinks(
        kind == Companion.BAD ? bad.with(owner, series) : bad,
        kind == Companion.OFF ? off.with(owner, series) : off,
        kind == Companion.RECORD ? notes.with(owner, series) : notes);
  }

  /** Forgets a series that is dropped. Its companions are dropped in the same batch. */
  CompanionLinks without(int owner) {
    return new CompanionLinks(
        bad.with(owner, null), off.with(owner, null), notes.with(owner, null));
  }
}
