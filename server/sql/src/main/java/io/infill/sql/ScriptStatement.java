package io.infill.sql;

/**
 * One statement of a script, and where it starts, so that a syntax error can point into the script.
 *
 * @param text the statement, without the comments before it and without its semicolon
 * @param line the line of its first character, from 1
 * @param column the column of its first character, from 1
 */
public record ScriptStatement(String text, int line, int column) {}
