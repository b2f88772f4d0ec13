package io.infill.sql.syntax;

import java.util.Optional;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;

/**
 * One dialect's generated parser, and the way from its tree to a statement.
 *
 * @param <P> the parser
 * @param <S> the statement
 */
public interface Grammar<P extends Parser, S> {
  P newParser(TokenStream input);

  /** Runs the rule that matches a whole statement. */
  ParserRuleContext start(P parser);

  /**
   * Makes the statement. It is shared by all texts of the same shape, so it must be immutable and
   * refer to names and constants by their token's index. The tokens serve only to report an error.
   */
  S build(ParserRuleContext tree, Tokens tokens);

  /** Names the SQL feature, if any, whose absence stopped the parser at a token. */
  Optional<String> missingFeature(Tokens tokens, int stop);
}
