package io.infill.sql.table.parse;

import io.infill.engine.InfillException;
import io.infill.sql.ScriptStatement;
import io.infill.sql.shared.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Lexer;
import io.infill.sql.syntax.Source;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.syntax.ValueRows;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads the rows after VALUES and the members of an IN list straight from the text. A literal costs
 * no parse; any other value is parsed on its own.
 */
public final class ValueLists {
  private final Reader reader;
  private final ScriptStatement statement;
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
    boolean literal = !lexer.is("CURRENT_TIMESTAMP") && lexer.kind() != TokenKind.DURATION;
    int tokens = skipValue();
    if (tokens <= 1 && literal) {
      return Node.of(reader.args().literals().signed(new Lexer(statement, start, false)));
    }
    String text = statement.text().substring(start, lexer.start());
    try {
      Tokens own = TableSyntax.scan(new ScriptStatement(text, 1, 1));
      Arguments args = new Arguments(own, reader.args().literals());
      return new Reader(args, reader.session(), reader.values())
          .node(reader.values().parse(own).expression(), Set.of());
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
