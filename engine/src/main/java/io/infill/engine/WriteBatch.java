package io.infill.engine;

import io.infill.engine.change.PendingBatch;
import java.util.BitSet;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Changes that {@link Database#write} applies in order, all or none. For one thread. Arrays are
 * copied as they are given. Only Infill implements this interface.
 *
 * <p>Times may come in any order, and the last value given for a time wins. A first write creates a
 * missing series with the type of its values, and a missing storage group one level below {@code
 * root}. A value of another type than its series is converted if that loses nothing, and refuses
 * the batch otherwise.
 *
 * <p>One batch holds at most {@value #MAX_BYTES} bytes, counting 8 for each time and number, and
 * one text at most {@value #MAX_TEXT_BYTES}.
 */
public interface WriteBatch {
  /** The most bytes in a batch. */
  int MAX_BYTES = 1 << 30;

  /** The most bytes in one text or blob. */
  int MAX_TEXT_BYTES = 16 << 20;

  /** Returns an empty batch. */
  static WriteBatch create() {
    return new PendingBatch();
  }

  /** Starts a row of one device. */
  Row row(String device, long time);

  /** Starts columns of one device that share these times. */
  default Columns columns(String device, long[] times) {
    return columns(device, times, times.length);
  }

  /** Starts columns of one device that share the first {@code rows} of these times. */
  Columns columns(String device, long[] times, int rows);

  /** Creates a series, which must not exist. */
  default WriteBatch createSeries(String path, DataType type) {
    return createSeries(path, type, Map.of());
  }

  /** Creates a series, which must not exist, with properties that the engine keeps as they are. */
  WriteBatch createSeries(String path, DataType type, Map<String, String> properties);

  /** Sets some properties of a series and removes others. */
  WriteBatch alterSeries(Series series, Map<String, String> set, Collection<String> remove);

  /** Removes a series and its points. Its path is free again. */
  WriteBatch dropSeries(Series series);

  /** Deletes the points written so far in [from, to]. */
  WriteBatch delete(Collection<Series> series, long from, long to);

  /** Creates a storage group, which must not exist, lie inside one or hold one. */
  WriteBatch createStorageGroup(String path);

  /** Removes a storage group with all its series. */
  WriteBatch dropStorageGroup(String path);

  /**
   * Hides a group's points once they are more than {@code ttl} ticks old, and refuses to write such
   * points. Compaction then deletes them for good.
   */
  WriteBatch setTtl(String storageGroup, long ttl);

  /** Lets a group's points live for ever, those too that expired but are not yet deleted. */
  WriteBatch unsetTtl(String storageGroup);

  /** Stores a text under a key, as durably as the data. Keys that start with "infill." are ours. */
  WriteBatch putMetadata(String key, String value);

  /** Removes a key, if it is there. */
  WriteBatch removeMetadata(String key);

  /** Refuses the batch, as INVALID, unless a key holds this text (or, for null, is absent). */
  WriteBatch expectMetadata(String key, @Nullable String value);

  /**
   * Counts the points given so far that a later one of this batch overwrites, by having the same
   * device, measurement and time. A write does not pay for this; each call sorts the times.
   */
  long overwritten();

  /** The values of one device at one time. Measurements are plain names, without quotes. */
  interface Row {
    /** Adds a BOOLEAN. */
    Row add(String measurement, boolean value);

    /** Adds an INT32. */
    Row add(String measurement, int value);

    /** Adds an INT64. */
    Row add(String measurement, long value);

    /** Adds a FLOAT. */
    Row add(String measurement, float value);

    /** Adds a DOUBLE. */
    Row add(String measurement, double value);

    /** Adds a TEXT. */
    Row add(String measurement, String value);

    /** Adds a value of any type that travels as {@linkplain DataType bits}. */
    Row addBits(String measurement, DataType type, long bits);

    /** Adds a value of any type that travels as bytes. */
    Row addBytes(String measurement, DataType type, byte[] bytes);
  }

  /** Columns of one device. Each array has a value for each row, and may be longer. */
  interface Columns {
    /** Adds a BOOLEAN column. */
    Columns add(String measurement, boolean[] values);

    /** Adds an INT32 column. */
    Columns add(String measurement, int[] values);

    /** Adds an INT64 column. */
    Columns add(String measurement, long[] values);

    /** Adds a FLOAT column. */
    Columns add(String measurement, float[] values);

    /** Adds a DOUBLE column. */
    Columns add(String measurement, double[] values);

    /** Adds a TEXT column; a null writes no point. */
    Columns add(String measurement, @Nullable String[] values);

    /** Adds a column of {@linkplain DataType bits}; a row set in {@code absent} writes no point. */
    Columns addBits(String measurement, DataType type, long[] bits, @Nullable BitSet absent);

    /** Adds a column of bytes; a null writes no point. */
    Columns addBytes(String measurement, DataType type, byte[] @Nullable [] values);
  }
}
