package io.infill.sql.table.parse;

import io.infill.sql.syntax.Grammar;
import io.infill.sql.syntax.Lexicon;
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
