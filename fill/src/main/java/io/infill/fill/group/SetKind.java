package io.infill.fill.group;

/** What a set operation keeps. */
public enum SetKind {
  UNION,
  EXCEPT,
  INTERSECT
}
