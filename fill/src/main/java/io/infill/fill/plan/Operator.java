package io.infill.fill.plan;

import io.infill.fill.Batch;
import org.jspecify.annotations.Nullable;

/** Makes the batches of a query. */
interface Operator {
  /** Returns the next rows, at least one, or null at the end. */
  @Nullable Batch next();
}
