package io.infill.files.store;

import io.infill.engine.DataType;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Columns of one device that share their times. Each array has a value for each row and may be
 * longer; the caller may reuse it once {@link Store#write} has returned.
 */
@SuppressWarnings("ArrayRecordComponent") // Tablets carry arrays uncopied and are never compared.
public record Tablet(String device, long[] times, int rows, List<Column> columns) {
  /** The values of one measurement. */
  public sealed interface Column {
    /** Returns the plain name, without quotes. */
    String measurement();

    /** Returns the type of the values. */
    DataType type();
  }

  /** Values as {@linkplain DataType bits}; a row that is set in {@code absent} has no point. */
  public record Bits(String measurement, DataType type, long[] bits, @Nullable BitSet absent)
      implements Column {}

  /** Values as bytes; a row that is null has no point. */
  public record Bytes(String measurement, DataType type, byte[] @Nullable [] values)
      implements Column {}
}
