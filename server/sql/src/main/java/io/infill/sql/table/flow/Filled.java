package io.infill.sql.table.flow;

import org.jspecify.annotations.Nullable;

/** Marks a value that a fill made. No expression sees one, as filling comes last. */
public record Filled(Object value) {
  /** Returns a cell's value without the mark. */
  public static @Nullable Object plain(@Nullable Object cell) {
    return cell instanceof Filled filled ? filled.value : cell;
  }
}
