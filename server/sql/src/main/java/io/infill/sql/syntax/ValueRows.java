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
    List<Constant> row = new ArrayList<>(width);
    Consumer<Constant> add =
        constant -> {
          row.add(constant);
          if (lexer.kind() == (row.size() < width ? TokenKind.CLOSE : TokenKind.COMMA)) {
            throw lexer.unexpected(width + " values in each row, one for each column");
          }
        };
    do {
      row.clear();
      lexer.expect(TokenKind.OPEN);
      literals.readList(lexer, add);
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
