package io.infill.engine.change;

import io.infill.engine.mem.BundleRow;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SchemaChange;

/** Takes the checked changes that a batch turns into. */
interface ChangeSink {
  /** Returns the schema with the changes so far. */
  Catalog catalog();

  /** Is told that rows of some bundles will follow, and returns a number that means nothing. */
  long fetch(int[] bundles, int count);

  void record(Change change);

  void record(BundleRow row);

  void record(SchemaChange change);
}
