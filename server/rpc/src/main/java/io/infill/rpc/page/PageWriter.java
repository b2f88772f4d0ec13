package io.infill.rpc.page;

import io.infill.fill.Batch;

/** Encodes the rows of one reply. */
public interface PageWriter {
  /** Adds the rows in [from, to), at least one. The batch is not kept. */
  void add(Batch batch, int from, int to);
}
