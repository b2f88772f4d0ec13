package io.infill.sql.table.parse;

import io.infill.engine.InfillException;
import io.infill.sql.ScriptStatement;
import io.infill.sql.syntax.Grammar;
import io.infill.sql.syntax.Lexicon;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.table.grammar.TableSqlParser;
import java.util.Optional;
import java.util.function.Function;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;

/**
 * The table grammar from one of its rules. What it builds is the parse tree itself, which nothing
 * changes afterwards; a {@link Reader} gives it the words of each text.
 *
 * @param <T> the tree
 */
public record TableSyntax<T extends ParserRuleContext>(
    Class<T> tree, Function<TableSqlParser, T> rule) implements Grammar<TableSqlParser, T> {
  /** The numbers of this dialect's tokens. */
  public static final Lexicon LEXICON = new Lexicon(TableSqlParser.VOCABULARY);

  private static final int MAX_NESTING = 128;

  /** Returns the tokens of a text; refuses one that nests too deeply to parse. */
  public static Tokens scan(ScriptStatement text) {
    Tokens tokens = new Tokens(text, LEXICON);
    int cases = 0;
    int brackets = 0;
    for (int i = 0; i < tokens.size(); i++) {
      TokenKind kind = tokens.kind(i);
      brackets += kind == TokenKind.OPEN ? 1 : kind == TokenKind.CLOSE ? -1 : 0;
      // END may be a column, but not one that directly follows a value.
      boolean ends = tokens.is(i, "END") && cases > 0 && !expectsValue(tokens, i - 1);
      cases += tokens.is(i, "CASE") ? 1 : ends ? -1 : 0;
      if (cases + brackets > MAX_NESTING) {
        throw new InfillException(
            InfillException.Kind.LIMIT,
            "The statement passes the limit of " + MAX_NESTING + " nested brackets and CASEs");
      }
    }
    return tokens;
  }

  private static boolean expectsValue(Tokens tokens, int token) {
    return switch (tokens.kind(token)) {
      case CLOSE, QUOTED, STRING, HEX, INTEGER, DECIMAL, DURATION, DATETIME -> false;
      case WORD ->
          MissingFeatures.isAny(
              tokens, token, "CASE", "WHEN", "THEN", "ELSE", "AND", "OR", "NOT", "BETWEEN", "LIKE");
      default -> true;
    };
  }

  @Override
  public TableSqlParser newParser(TokenStream input) {
    return new TableSqlParser(input);
  }

  @Override
  public ParserRuleContext start(TableSqlParser parser) {
    return rule.apply(parser);
  }

  @Override
  public T build(ParserRuleContext parsed, Tokens tokens) {
    return tree.cast(parsed);
  }

  @Override
  public Optional<String> missingFeature(Tokens tokens, int stop) {
    return Optional.ofNullable(new MissingFeatures(tokens, stop).name());
  }
}
