package io.infill.sql.syntax;

import org.jspecify.annotations.Nullable;

/**
 * {@code time IN TIMES(series)}. As a node it is the test that both have a value, which is what it
 * means wherever it does not choose the instants of a fill.
 */
public record TimesOf(Node time, Node series) {
  private static final String MARK = "TIMES";

  Node node() {
    return Node.of(
        Node.Op.NOT,
        MARK,
        Node.of(
            Node.Op.OR,
            "OR",
            Node.of(Node.Op.IS_NULL, "IS NULL", time),
            Node.of(Node.Op.IS_NULL, "IS NULL", series)));
  }

  /** Returns the test that a node is, or null if it is something else. */
  public static @Nullable TimesOf of(Node node) {
    return node.op() == Node.Op.NOT && node.text().equals(MARK)
        ? new TimesOf(node.arg(0).arg(0).arg(0), node.arg(0).arg(1).arg(0))
        : null;
  }
}
