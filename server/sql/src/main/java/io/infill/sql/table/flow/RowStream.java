package io.infill.sql.table.flow;

import io.infill.sql.table.store.Values;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rows of {@link Values}, made as they are asked for. Whoever takes a row may keep or change it.
 */
@FunctionalInterface
public interface RowStream {
  /** Returns the next row, or null at the end and ever after. */
  @Nullable Object @Nullable [] next();

  static RowStream of(Iterable<@Nullable Object[]> rows) {
    Iterator<@Nullable Object[]> rest = rows.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  /** Opens a stream for each item in turn, once the one before has ended. */
  static <T> RowStream each(List<T> items, Function<T, RowStream> open) {
    Iterator<T> rest = items.iterator();
    return chain(() -> rest.hasNext() ? open.apply(rest.next()) : null);
  }

  /** Joins the streams that a supplier gives until it gives null. */
  static RowStream chain(Supplier<@Nullable RowStream> streams) {
    return new RowStream() {
      private @Nullable RowStream current = () -> null;

      @Override
      public @Nullable Object @Nullable [] next() {
        for (; current != null; current = streams.get()) {
          @Nullable Object[] row = current.next();
          if (row != null) {
            return row;
          }
        }
        return null;
      }
    };
  }

  default RowStream map(UnaryOperator<@Nullable Object[]> function) {
    return () -> {
      @Nullable Object[] row = next();
      return row == null ? null : function.apply(row);
    };
  }

  default RowStream filter(Predicate<@Nullable Object[]> test) {
    return () -> {
      @Nullable Object[] row = next();
      while (row != null && !test.test(row)) {
        row = next();
      }
      return row;
    };
  }

  /**
   * Replaces each run of rows that compare as equal. The function gets the run's first row and the
   * whole run, which it must read to the end.
   */
  default RowStream byGroup(
      Comparator<@Nullable Object[]> order,
      BiFunction<@Nullable Object[], RowStream, RowStream> function) {
    Peek rows = new Peek(this);
    return chain(
        () -> {
          @Nullable Object[] head = rows.peek();
          if (head == null) {
            return null;
          }
          @Nullable Object[] first = head.clone();
          return function.apply(first, () -> rows.nextIfLike(first, order));
        });
  }
}
