package io.infill.fill.join;

/** Which rows of a join stay without a pair. */
public enum JoinKind {
  INNER,
  LEFT,
  RIGHT,
  FULL;

  boolean keepsLeft() {
    return this == LEFT || this == FULL;
  }

  boolean keepsRight() {
    return this == RIGHT || this == FULL;
  }
}
