package io.infill.sql.syntax;

/** The text of a statement, and the line and column, from 1, at which it starts in its script. */
public record Script(String text, int line, int column) {}
