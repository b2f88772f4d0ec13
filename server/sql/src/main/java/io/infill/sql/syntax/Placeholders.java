package io.infill.sql.syntax;

import io.infill.fill.error.Refusals;
import io.infill.fill.text.ValueText;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where a statement has parameters: each question mark or, if it has none, each of $1, $2 and so
 * on. Those in texts, quoted names and comments are none. Immutable.
 */
public final class Placeholders {
  public static final Placeholders NONE = new Placeholders(new int[0], new int[0], false);

  /** The highest number after a dollar, as in PostgreSQL. */
  private static final int MOST_NUMBERED = 65_535;

  private static final Pattern NUMBERED = Pattern.compile("\\$[1-9]\\d*");

  private final int[] offsets;
  private final int[] indexes;
  private final boolean isNumbered;
  private final int count;

  private Placeholders(int[] offsets, int[] indexes, boolean isNumbered) {
    this.offsets = offsets;
    this.indexes = indexes;
    this.isNumbered = isNumbered;
    count = 1 + Arrays.stream(indexes).max().orElse(-1);
  }

  public static Placeholders in(String sql) {
    if (sql.length() > Tokens.MAX_LENGTH) {
      throw Tokens.tooLarge(Tokens.MAX_LENGTH + " characters");
    }
    IntStream.Builder marks = IntStream.builder();
    IntStream.Builder dollars = IntStream.builder();
    for (Lexer lexer = new Lexer(new Script(sql, 1, 1), 0, false);
        lexer.kind() != TokenKind.END_OF_TEXT;
        lexer.next()) {
      int at = lexer.start();
      if (sql.charAt(at) == '?') {
        marks.add(at);
      } else if (sql.charAt(at) == '$'
          && NUMBERED.matcher(lexer.text()).matches()
          && !sql.startsWith(".", at - 1)
          && !sql.startsWith(".", lexer.end())) {
        // Beside a dot it is a level of a path, or a table's name.
        dollars.add(at);
      }
    }
    int[] found = marks.build().toArray();
    if (found.length > 0) {
      return new Placeholders(found, IntStream.range(0, found.length).toArray(), false);
    }
    int[] numbered = dollars.build().toArray();
    return new Placeholders(
        numbered, Arrays.stream(numbered).map(at -> number(sql, at) - 1).toArray(), true);
  }

  private static int number(String sql, int dollar) {
    String digits = sql.substring(dollar + 1, ValueText.digitsEnd(sql, dollar + 1));
    if (digits.length() > 5 || Integer.parseInt(digits) > MOST_NUMBERED) {
      throw Refusals.limit("The number of a parameter passes the limit of " + MOST_NUMBERED);
    }
    return Integer.parseInt(digits);
  }

  /** Returns how many values the statement takes. */
  public int count() {
    return count;
  }

  /** Returns whether they are written with dollars. */
  public boolean isNumbered() {
    return isNumbered;
  }

  /** Returns the index of the parameter that starts at an offset, or -1. */
  int at(int offset) {
    int place = Arrays.binarySearch(offsets, offset);
    return place < 0 ? -1 : indexes[place];
  }
}
