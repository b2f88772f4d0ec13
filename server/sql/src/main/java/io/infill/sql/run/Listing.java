package io.infill.sql.run;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A result with a row for each of some items. Rows are made a batch at a time.
 *
 * @param <T> the items
 */
public final class Listing<T> implements Rows {
  private static final int BATCH_ROWS = 1024;

  private final List<Column> columns;
  private final boolean hasTime;

  private final BiConsumer<T, Batch.Builder> addRow;
  private final Iterator<T> items;
  private boolean closed;

  public Listing(
      List<Column> columns,
      boolean hasTime,
      Iterable<T> items,
      BiConsumer<T, Batch.Builder> addRow) {
    this.columns = columns;
    this.hasTime = hasTime;

    this.items = items.iterator();
    this.addRow = addRow;
  }

  /** Lists rows without a time. */
  public static <T> Rows of(
      List<Column> columns, Iterable<T> items, BiConsumer<T, Batch.Builder> addRow) {
    return new Listing<>(columns, false, items, addRow);
  }

  /** Returns no rows. */
  public static Rows empty(List<Column> columns, boolean hasTime) {
    return Rows.of(columns, Batch.builder(columns, hasTime).build());
  }

  /** Returns one number under a title. */
  public static Rows count(String title, long count) {
    return of(List.of(new Column(title, DataType.INT64)), List.of(count), (n, out) -> out.add(n));
  }

  /** Returns headings of type TEXT. */
  public static List<Column> texts(String... titles) {
    return Arrays.stream(titles).map(title -> new Column(title, DataType.TEXT)).toList();
  }

  @Override
  public boolean hasTime() {
    return hasTime;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    if (closed) {
      throw Refusals.closed();
    }
    if (!items.hasNext()) {
      return null;
    }
    Batch.Builder batch = Batch.builder(columns, hasTime);
    while (batch.size() < BATCH_ROWS && items.hasNext()) {
      addRow.accept(items.next(), batch);
    }
    return batch.build();
  }

  @Override
  public void close() {
    closed = true;
  }
}
