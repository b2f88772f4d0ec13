package io.infill.fill.vector;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rows that are made as they are asked for. For one thread at a time. */
@FunctionalInterface
public interface Chunks {
  Chunks EMPTY = () -> null;

  /** Returns the next rows, at least one, or null at the end and ever after. */
  @Nullable Chunk next();

  static Chunks of(List<Chunk> chunks) {
    Deque<Chunk> rest = new ArrayDeque<>(chunks);
    return rest::poll;
  }

  /** Opens the rows when the first are asked for. */
  static Chunks lazily(Supplier<Chunks> open) {
    return each(List.of(open), Supplier::get);
  }

  /** Opens the rows of each item in turn, once those before have ended. */
  static <T> Chunks each(List<T> items, Function<T, Chunks> open) {
    Iterator<T> rest = items.iterator();
    return chain(() -> rest.hasNext() ? open.apply(rest.next()) : null);
  }

  /** Joins the rows that a supplier gives until it gives null. */
  static Chunks chain(Supplier<@Nullable Chunks> parts) {
    return new Chunks() {
      private @Nullable Chunks current = EMPTY;

      @Override
      public @Nullable Chunk next() {
        for (; current != null; current = parts.get()) {
          Chunk chunk = current.next();
          if (chunk != null) {
            return chunk;
          }
        }
        return null;
      }
    };
  }

  /** Changes each chunk; one that is left without rows is skipped. */
  default Chunks map(UnaryOperator<Chunk> change) {
    return () -> {
      for (Chunk chunk = next(); chunk != null; chunk = next()) {
        Chunk changed = change.apply(chunk);
        if (changed.size() > 0) {
          return changed;
        }
      }
      return null;
    };
  }

  /** Runs an action once, when the rows end. */
  default Chunks then(Runnable action) {
    return each(
        List.of(true, false),
        first -> {
          if (!first) {
            action.run();
          }
          return first ? this : EMPTY;
        });
  }

  /** Returns the rows after an offset, up to a limit. */
  default Chunks page(long offset, long limit) {
    long[] skipAndLeft = {offset, limit};
    return () -> {
      while (skipAndLeft[1] > 0) {
        Chunk chunk = next();
        if (chunk == null) {
          break;
        }
        int from = (int) Math.min(skipAndLeft[0], chunk.size());
        int count = (int) Math.min(skipAndLeft[1], chunk.size() - from);
        skipAndLeft[0] -= from;
        skipAndLeft[1] -= count;
        if (count > 0) {
          return chunk.slice(from, from + count);
        }
      }
      return null;
    };
  }

  default void forEach(Consumer<Chunk> action) {
    for (Chunk chunk = next(); chunk != null; chunk = next()) {
      action.accept(chunk);
    }
  }
}
