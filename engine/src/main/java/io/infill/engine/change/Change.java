package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One checked step of a batch, as the log holds it. Series are named by id and values have their
 * series' type, so replaying a change needs no decision and no clock.
 */
@SuppressWarnings("ArrayRecordComponent") // Carriers of primitive columns; never compared.
public sealed interface Change {
  record AddSeries(int id, SeriesPath path, DataType type) implements Change {}

  record SetProperties(int id, Map<String, String> properties) implements Change {}

  record DropSeries(int id) implements Change {}

  record PutGroup(StorageGroup group) implements Change {}

  record DropGroup(String path) implements Change {}

  /** Sets a key, or for a null value removes it. */
  record PutMetadata(String key, @Nullable String value) implements Change {}

  record Delete(int[] ids, long from, long to) implements Change {}

  /** Columns that share times, which may be in any order. */
  record Insert(long[] times, int[] ids, List<Column> columns) implements Change {}
}
