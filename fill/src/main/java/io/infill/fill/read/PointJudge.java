package io.infill.fill.read;

import io.infill.fill.request.Suspicion;

/** Judges the points of one series, for one thread: in any order, and fastest one after another. */
public interface PointJudge {
  /** Returns false if there is no point at the time. */
  boolean holds(long time);

  static PointJudge of(Suspicion suspicion, PointSource points) {
    return suspicion instanceof Suspicion.Stuck stuck
        ? new StuckJudge(points, stuck.length())
        : new SpikeJudge(points, ((Suspicion.Spike) suspicion).size());
  }
}
