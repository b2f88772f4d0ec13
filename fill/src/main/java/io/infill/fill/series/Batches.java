package io.infill.fill.series;

import io.infill.fill.Batch;
import org.jspecify.annotations.Nullable;

/** Makes the batches of a query. */
interface Batches {
  /** Returns the next rows, at least one, or null at the end. */
  @Nullable Batch next();
}
