package io.infill.engine.change;

import java.util.List;

/**
 * One checked change to points, as the log holds it. Series are named by id and values have their
 * series' type, so replaying a change needs no decision and no clock. Single rows, of which there
 * are too many to make an object of each, go as a reused {@link BundleRow}.
 */
@SuppressWarnings("ArrayRecordComponent") // Carriers of primitive columns; never compared.
public sealed interface Change {
  record Delete(int[] ids, long from, long to) implements Change {}

  /** Columns that share times, which may be in any order. */
  record Insert(long[] times, int[] ids, List<InsertedColumn> columns) implements Change {}
}
