package io.infill.fill.gaps;

import io.infill.fill.ops.Barrier;
import io.infill.fill.read.PointReader;
import io.infill.fill.vector.Vector;
import org.jspecify.annotations.Nullable;

/** Tells for each group of some rows when one of their columns is off. Safe for many threads. */
@FunctionalInterface
public interface Barriers {
  /** Returns that of the group whose keys are in a row, if it has ever been off. */
  @Nullable Barrier of(PointReader storage, Vector[] keys, int row);
}
