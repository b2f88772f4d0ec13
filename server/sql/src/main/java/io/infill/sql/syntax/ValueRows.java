package io.infill.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads the rows after VALUES straight from the text, one at a time. */
public final class ValueRows {
  private ValueRows() {}

  /** Hands over each row, in a list that is used again; refuses a row of another width. */
  public static void read(
      Lexer lexer, Literals literals, int width, Consumer<List<Constant>> each) {
    ValueRows.<Constant>read(lexer, add -> literals.readList(lexer, add), width, each);
  }

  /** The same, given what reads one row's values and moves past the bracket that closes them. */
  public static <T> void read(
      Lexer lexer, Consumer<Consumer<T>> values, int width, Consumer<List<T>> each) {
    List<T> row = new ArrayList<>(width);
    Consumer<T> add =
        value -> {
          row.add(value);
          if (lexer.kind() == (row.size() < width ? TokenKind.CLOSE : TokenKind.COMMA)) {
            throw lexer.unexpected(width + " values in each row, one for each column");
          }
        };
    do {
      row.clear();
      lexer.expect(TokenKind.OPEN);
      values.accept(add);
      each.accept(row);
    } while (lexer.accept(TokenKind.COMMA));
    while (lexer.kind() == TokenKind.SEMICOLON) {
      lexer.next();
    }
    if (lexer.kind() != TokenKind.END_OF_TEXT) {
      throw lexer.unexpected("',' or " + TokenKind.END_OF_TEXT.description());
    }
  }
}
