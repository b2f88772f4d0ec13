package io.infill.sql.table.flow;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A stream whose next row can be looked at. */
public final class Peek implements RowStream {
  private final RowStream rows;
  private @Nullable Object @Nullable [] head;

  public Peek(RowStream rows) {
    this.rows = rows;
  }

  public @Nullable Object @Nullable [] peek() {
    if (head == null) {
      head = rows.next();
    }
    return head;
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    @Nullable Object[] row = peek();
    head = null;
    return row;
  }

  /** Takes the next row only if it compares as equal to another. */
  public @Nullable Object @Nullable [] nextIfLike(
      @Nullable Object[] other, Comparator<@Nullable Object[]> order) {
    @Nullable Object[] row = peek();
    return row != null && order.compare(other, row) == 0 ? next() : null;
  }
}
