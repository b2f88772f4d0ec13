package io.infill.fill.estimate;

import io.infill.engine.Series;
import java.util.List;

/** The other series that may help one series across its gaps. */
public interface Kin {
  /** That of a series that is on its own. */
  Kin NONE = new Kin() {};

  /** A series and its readings. */
  record Relative(Series series, Track track) {}

  /** Returns other sensors of the device, the likeliest first. */
  default List<Relative> siblings(Gap gap) {
    return List.of();
  }

  /** Returns the same sensor of other devices, the likeliest first. */
  default List<Relative> peers(Gap gap) {
    return List.of();
  }

  /** Learns that an estimate leans on a peer. */
  default void used(Relative peer) {}
}
