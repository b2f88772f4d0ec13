package io.infill.fill;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result that is already in memory. */
final class GivenRows implements Rows {
  private final List<Column> columns;
  private final Batch batch;
  private boolean ended;

  GivenRows(List<Column> columns, Batch batch) {
    this.columns = columns;
    this.batch = batch;
    ended = batch.size() == 0;
  }

  @Override
  public boolean hasTime() {
    return batch.hasTime();
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    Batch result = ended ? null : batch;
    ended = true;
    return result;
  }

  @Override
  public void close() {
    ended = true;
  }
}
