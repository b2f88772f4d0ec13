package io.infill.sql.syntax;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Tells a star that multiplies from one that is a wildcard, in a query on paths. The lexer takes a
 * star into the name that it touches. Where the words around show that it multiplies, as in {@code
 * (a+b)*2}, the name is cut. In {@code a*b} they do not, and the series decide.
 */
public final class Stars {
  private static final List<String> BEFORE_OPERAND =
      List.of(
          "SELECT",
          "LAST",
          "WHERE",
          "AND",
          "OR",
          "NOT",
          "BY",
          "HAVING",
          "CASE",
          "WHEN",
          "THEN",
          "ELSE",
          "BETWEEN",
          "DISTINCT",
          "FROM");

  private static final List<String> AFTER_OPERAND =
      List.of(
          "FROM", "AS", "INTO", "AND", "OR", "NOT", "IS", "IN", "LIKE", "REGEXP", "BETWEEN", "WHEN",
          "THEN", "ELSE", "END", "ASC", "DESC", "NULLS", "WHERE", "EVERY", "GROUP", "HAVING",
          "FILL", "WITH", "ORDER", "LIMIT", "OFFSET", "SLIMIT", "SOFFSET", "ALIGN", "LONGER");

  private Stars() {}

  /** Returns the tokens with the names cut that cannot be patterns. */
  public static Tokens cutByWords(Tokens tokens) {
    boolean query = tokens.is(0, "SELECT") || tokens.is(0, "EXPLAIN");
    return query ? cut(tokens, token -> mustMultiply(tokens, token)) : tokens;
  }

  /** Returns the tokens with each name cut that has a star inside and passes a test. */
  public static Tokens cut(Tokens tokens, IntPredicate multiplies) {
    BitSet stars = null;
    for (int token = 0; token < tokens.size(); token++) {
      TokenKind kind = tokens.kind(token);
      if ((kind == TokenKind.PATH || kind == TokenKind.ROOT_PATH)
          && isPartial(tokens.text(token))
          && multiplies.test(token)) {
        stars = stars == null ? (BitSet) tokens.products().clone() : stars;
        String text = tokens.text(token);
        int start = tokens.lexerAt(token).start();
        for (int i = text.indexOf('*'); i >= 0; i = text.indexOf('*', i + 1)) {
          stars.set(start + i, !isLevel(text, i));
        }
      }
    }
    return stars == null ? tokens : tokens.withProducts(stars);
  }

  /** Returns whether a name has a star that touches a letter or a digit. */
  public static boolean isPartial(String name) {
    for (int i = name.indexOf('*'); i >= 0; i = name.indexOf('*', i + 1)) {
      if (!isLevel(name, i)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isLevel(String name, int star) {
    return (star == 0 || ".*".indexOf(name.charAt(star - 1)) >= 0)
        && (star + 1 == name.length() || ".*".indexOf(name.charAt(star + 1)) >= 0);
  }

  private static boolean mustMultiply(Tokens tokens, int token) {
    boolean afterOperand =
        tokens.kind(token - 1) == TokenKind.CLOSE || isOperand(tokens, token - 1, BEFORE_OPERAND);
    boolean signed =
        tokens.kind(token + 1) == TokenKind.MINUS
            && tokens.lexerAt(token).end() == tokens.lexerAt(token + 1).start();
    return (afterOperand && tokens.text(token).startsWith("*"))
        || tokens.kind(token + 1) == TokenKind.OPEN
        || (signed && tokens.text(token).endsWith("*"))
        || isOperand(tokens, token + 1, AFTER_OPERAND);
  }

  private static boolean isOperand(Tokens tokens, int token, List<String> keywords) {
    return switch (tokens.kind(token)) {
      case QUOTED, PATH, ROOT_PATH, INTEGER, DECIMAL -> true;
      case WORD -> keywords.stream().noneMatch(word -> tokens.is(token, word));
      default -> false;
    };
  }
}
