package io.infill.sql.syntax;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.cache.Caches;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.BufferedTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Parses each shape of statement once. The key is the sequence of token types, so statements that
 * differ only in names, constants and the length of their lists share an entry. Safe for many
 * threads.
 *
 * @param <P> the generated parser
 * @param <S> the statement
 */
public final class CachingParser<P extends Parser, S> {
  private static final int MOST_BYTES = 4 << 20;

  /** About what a token costs as a tree, as nodes and as expressions. */
  public static final int TOKEN_BYTES = 100;

  private static final int MAX_CACHED_TOKENS = 512;

  private final Grammar<P, S> grammar;
  private final Cache<String, S> byShape;

  public CachingParser(Grammar<P, S> grammar, Caches caches) {
    byShape =
        caches.create(
            "statements", MOST_BYTES, (shape, statement) -> (shape.length() + 4) * TOKEN_BYTES);
    this.grammar = grammar;
  }

  /** Returns the statement that these tokens spell, or throws what is wrong with them. */
  public S parse(Tokens tokens) {
    String shape = tokens.shape();
    S statement = byShape.getIfPresent(shape);
    if (statement == null) {
      statement = grammar.build(tree(shape, tokens), tokens);
      if (shape.length() <= MAX_CACHED_TOKENS) {

        byShape.put(shape, statement);
      }
    }
    return statement;
  }

  private ParserRuleContext tree(String shape, Tokens tokens) {
    ShapeTokens input = new ShapeTokens(shape);
    ParserRuleContext tree = attempt(input);
    if (tree != null) {
      return tree;
    }
    int stop = input.furthest();
    throw grammar
        .missingFeature(tokens, stop)
        .map(feature -> tokens.unsupported(stop, feature))
        .orElseGet(() -> new Expectation(tokens, stop, this::stopOf).error());
  }

  /** Returns the index at which a shape fails, or more than its length if it is a statement. */
  private int stopOf(String shape) {
    ShapeTokens input = new ShapeTokens(shape);
    return attempt(input) == null ? input.furthest() : shape.length() + 1;
  }

  private @Nullable ParserRuleContext attempt(ShapeTokens input) {
    P parser = grammar.newParser(new BufferedTokenStream(new ListTokenSource(input)));
    parser.removeErrorListeners();
    parser.setTrimParseTree(input.size() > MAX_CACHED_TOKENS);
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    try {
      return grammar.start(parser);
    } catch (ParseCancellationException e) {
      return null;
    }
  }
}
