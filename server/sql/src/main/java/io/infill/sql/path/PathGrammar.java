package io.infill.sql.path;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.Interpolation;
import io.infill.sql.path.grammar.PathSqlParser;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Grammar;
import io.infill.sql.syntax.Lexicon;
import io.infill.sql.syntax.Tokens;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;

/** The dialect of paths, as the parser sees it. */
public final class PathGrammar implements Grammar<PathSqlParser, Statement> {
  /** The numbers of this dialect's tokens. */
  public static final Lexicon LEXICON = new Lexicon(PathSqlParser.VOCABULARY);

  /** Returns the keywords, and the words that choose among options, with repeats. */
  public static Stream<String> words() {
    Stream<String> options =
        Stream.<Enum<?>[]>of(
                DataType.values(),
                Aggregate.values(),
                FillClause.Name.values(),
                Interpolation.Unit.values(),
                Interpolation.Function.values(),
                Interpolation.Align.values(),
                GridClause.Boundary.values(),
                Definition.Option.values())
            .flatMap(Arrays::stream)
            .map(Enum::name);
    return Stream.of(LEXICON.keywords().stream(), options, Stream.of("FILLED"))
        .flatMap(Function.identity());
  }

  @Override
  public PathSqlParser newParser(TokenStream input) {
    return new PathSqlParser(input);
  }

  @Override
  public ParserRuleContext start(PathSqlParser parser) {
    return parser.single().statement();
  }

  @Override
  public Statement build(ParserRuleContext tree, Tokens tokens) {
    return tree.accept(new StatementBuilder(tokens));
  }

  @Override
  public Optional<String> missingFeature(Tokens tokens, int stop) {
    return Optional.ofNullable(MissingFeatures.at(tokens, stop));
  }
}
