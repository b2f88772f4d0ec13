package io.infill.sql.table.parse;

import io.infill.engine.InfillException;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Lexer;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.Script;
import io.infill.sql.syntax.Source;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.syntax.ValueRows;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads the rows after VALUES and the members of an IN list straight from the text. A literal costs
 * no parse; any other value is parsed on its own.
 */
public final class ValueLists {
  private static final int PLAIN_LENGTH = 100;

  private final Reader reader;
  private final Script statement;
  private final Lexer lexer;

  /** Stands at the start of a token that holds rows or a list. */
  public ValueLists(Reader reader, int token) {
    this.reader = reader;
    statement = reader.args().tokens().statement();
    lexer = reader.args().tokens().lexerAt(token);
  }

  /** Hands over each row, in a list that is used again; refuses a row of another width. */
  public void rows(int width, Consumer<List<Node>> each) {
    ValueRows.read(lexer, this::members, width, each);
  }

  /** Reads values between commas, and moves past the bracket that closes them. */
  void members(Consumer<Node> each) {
    do {
      each.accept(value());
    } while (lexer.accept(TokenKind.COMMA));
    lexer.expect(TokenKind.CLOSE);
  }

  private Node value() {
    int start = lexer.start();
    lexer.accept(TokenKind.MINUS);
    TokenKind first = lexer.kind();
    boolean literal = !lexer.is("CURRENT_TIMESTAMP") && first != TokenKind.DURATION;
    boolean unsigned = lexer.start() == start && lexer.parameter() < 0;
    int end = lexer.end();
    if (skipValue() <= 1 && literal) {
      // Most values are plain numbers or texts, which need no second reading.
      boolean plain = unsigned && end - start < PLAIN_LENGTH;
      return Node.of(
          plain && (first == TokenKind.INTEGER || first == TokenKind.DECIMAL)
              ? new Constant(
                  first == TokenKind.INTEGER ? Constant.Kind.INTEGER : Constant.Kind.DECIMAL,
                  statement.text().substring(start, end))
              : reader.args().literals().signed(new Lexer(statement, start, false)));
    }
    String text = statement.text().substring(start, lexer.start());
    try {
      Tokens own = new Tokens(statement.part(start, lexer.start(), 1, 1), TableSyntax.LEXICON);
      Arguments args = new Arguments(own, reader.args().literals());
      return new Reader(args, reader.session(), reader.values(), reader.paths())
          .node(reader.values().parse(own).expression());
    } catch (InfillException e) {
      throw e.kind() == InfillException.Kind.SYNTAX
          ? Source.syntaxError(
              statement, start, "expected one value, but found " + ValueText.shown(text.strip()))
          : e;
    }
  }

  /** Moves to the comma or bracket that ends a value, and returns how many tokens it passed. */
  private int skipValue() {
    int tokens = 0;
    for (int open = 0; lexer.kind() != TokenKind.END_OF_TEXT; lexer.next(), tokens++) {
      TokenKind kind = lexer.kind();
      if (open == 0 && (kind == TokenKind.COMMA || kind == TokenKind.CLOSE)) {
        break;
      }
      if (lexer.is("IN") || lexer.is("SELECT")) {
        String what = lexer.is("IN") ? "IN inside a list of values" : "A subquery";
        throw Source.unsupported(statement, lexer.start(), what);
      }
      open += kind == TokenKind.OPEN ? 1 : kind == TokenKind.CLOSE ? -1 : 0;
    }
    return tokens;
  }
}
