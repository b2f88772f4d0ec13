package io.infill.engine.collect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from numbers, taken as unsigned. A change copies one path of a shallow trie and
 * shares the rest, which is what lets a snapshot be a single reference.
 */
public final class IdMap<V> {
  private static final int BITS = 4;
  private static final int WIDTH = 1 << BITS;

  /** One mapping. */
  public record Entry<V>(int id, V value) {}

  private final @Nullable Object @Nullable [] root;
  private final int shift;

  private IdMap(@Nullable Object @Nullable [] root, int shift) {
    this.root = root;
    this.shift = shift;
  }

  public static <V> IdMap<V> empty() {
    return new IdMap<>(null, 0);
  }

  @SuppressWarnings("unchecked") // Leaves hold only values.
  public @Nullable V get(int id) {
    @Nullable Object[] node = root;
    if (node == null || ((id >>> shift) & -WIDTH) != 0) {
      return null;
    }
    for (int level = shift; level > 0; level -= BITS) {
      node = (Object[]) node[(id >>> level) & (WIDTH - 1)];
      if (node == null) {
        return null;
      }
    }
    return (V) node[id & (WIDTH - 1)];
  }

  /** Returns this map with an id set to a value, or for null without that id. */
  public IdMap<V> with(int id, @Nullable V value) {
    if (value == null && get(id) == null) {
      return this;
    }
    @Nullable Object[] top = root;
    int level = shift;
    for (; ((id >>> level) & -WIDTH) != 0; level += BITS) {
      @Nullable Object[] taller = new Object[WIDTH];
      taller[0] = top;
      top = top == null ? null : taller;
    }
    return new IdMap<>(copy(top, level, id, value), level);
  }

  /** Returns null for a node that is left empty, so that ids which come and go leave nothing. */
  private static @Nullable Object @Nullable [] copy(
      @Nullable Object @Nullable [] node, int level, int id, @Nullable Object value) {
    @Nullable Object[] changed = node == null ? new Object[WIDTH] : node.clone();
    int slot = (id >>> level) & (WIDTH - 1);
    changed[slot] = level == 0 ? value : copy((Object[]) changed[slot], level - BITS, id, value);
    return changed[slot] == null && Arrays.stream(changed).allMatch(Objects::isNull)
        ? null
        : changed;
  }

  public boolean isEmpty() {
    return root == null;
  }

  /** Returns the mappings in the order of their ids. */
  public List<Entry<V>> entries() {
    List<Entry<V>> entries = new ArrayList<>();
    collect(root, shift, 0, entries);
    return entries;
  }

  @SuppressWarnings("unchecked") // Leaves hold only values.
  private void collect(@Nullable Object @Nullable [] node, int level, int base, List<Entry<V>> to) {
    for (int slot = 0; node != null && slot < WIDTH; slot++) {
      Object child = node[slot];
      if (level > 0) {
        collect((Object[]) child, level - BITS, base | (slot << level), to);
      } else if (child != null) {
        to.add(new Entry<>(base | slot, (V) child));
      }
    }
  }
}
