package io.infill.fill;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A result, streamed as batches of columns. For one thread, except {@link #cancel}. It holds its
 * snapshot until it ends, fails or is closed.
 */
public interface Rows extends AutoCloseable {
  /** Returns whether each row has a time, which is not counted among the columns. */
  boolean hasTime();

  /** Returns the headings of the columns. */
  List<Column> columns();

  /**
   * Returns the next rows, at least one, or null at the end. The batch is read-only, and valid
   * until the next call.
   */
  @Nullable Batch next();

  /** Makes the running or next call of {@link #next} fail as CANCELLED. Any thread may call it. */
  default void cancel() {}

  /** Returns what has been read so far. All but the total are 0 unless {@link Query#counted}. */
  default ReadCost cost() {
    return ReadCost.NONE;
  }

  /** Releases the snapshot; closing twice does nothing. */
  @Override
  void close();

  /** Returns a result of one batch, which may be empty. */
  static Rows of(List<Column> columns, Batch batch) {
    return new GivenRows(List.copyOf(columns), batch);
  }
}
