package io.infill.sql.syntax;

import java.util.List;

/**
 * The text of a statement, and the line and column, from 1, at which it starts in its script.
 *
 * @param kinds those of the values of its parameters
 * @param offset where the text starts in the statement that has the placeholders
 */
public record Script(
    String text,
    int line,
    int column,
    Placeholders placeholders,
    List<ParameterKind> kinds,
    int offset) {
  /** Makes one without parameters. */
  public Script(String text, int line, int column) {
    this(text, line, column, Placeholders.NONE, List.of(), 0);
  }

  /**
   * Returns the text in [from, to) as a statement of its own, which starts at a line and a column.
   */
  public Script part(int from, int to, int atLine, int atColumn) {
    return new Script(
        text.substring(from, to), atLine, atColumn, placeholders, kinds, offset + from);
  }

  /** Returns the statement with more spaces in it. */
  Script spaced(String other) {
    return new Script(
        other, line, column, kinds.isEmpty() ? placeholders : Placeholders.in(other), kinds, 0);
  }

  /** Returns the index of the parameter that starts at an index of the text, or -1. */
  int parameterAt(int index) {
    return kinds.isEmpty() ? -1 : placeholders.at(offset + index);
  }
}
