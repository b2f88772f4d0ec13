package io.infill.sql.path;

import static io.infill.fill.error.Refusals.unsupported;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.Interpolation;
import io.infill.fill.ops.Policy;
import io.infill.sql.bind.FillOption;
import io.infill.sql.catalog.Match;
import io.infill.sql.path.command.Definition;
import io.infill.sql.path.grammar.PathSqlParser;
import io.infill.sql.path.query.GridClause;
import io.infill.sql.path.query.SelectInto;
import io.infill.sql.path.query.SelectStatement;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Explain;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Grammar;
import io.infill.sql.syntax.Lexicon;
import io.infill.sql.syntax.Stars;
import io.infill.sql.syntax.Tokens;
import java.util.Arrays;
import java.util.List;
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
                FillOption.Name.values(),
                Interpolation.Unit.values(),
                Interpolation.Function.values(),
                Interpolation.Align.values(),
                GridClause.Boundary.values(),
                Definition.Option.values())
            .flatMap(Arrays::stream)
            .map(Enum::name);
    return Stream.of(
            LEXICON.keywords().stream(),
            options,
            Policy.Method.ofNeighbours().stream().map(Policy.Method::word),
            Stream.of("FILLED", "FILL_LOW", "FILL_HIGH", "FILL_METHOD", "TIMES"))
        .flatMap(Function.identity());
  }

  /** Cuts each name such as {@code a*b} that matches no series, but starts with one that does. */
  public static Tokens cutProducts(Execution run, Statement statement, Tokens tokens) {
    Statement query = statement instanceof Explain explain ? explain.query() : statement;
    if (!((query instanceof SelectInto into ? into.select() : query)
        instanceof SelectStatement select)) {
      return tokens;
    }
    return Stars.cut(
        tokens,
        token -> {
          Arguments args = new Arguments(tokens, run.literals());
          String name = args.path(token);
          int star = name.indexOf('*');
          if (select.from().contains(token)
              || star == 0
              || name.endsWith("*")
              || name.charAt(star - 1) == '.'
              || name.contains("`")) {
            return false;
          }
          List<String> from = args.paths(select.from());
          String factor = name.substring(0, star);
          return Match.below(from, name, run.context()).isEmpty()
              && (factor.equalsIgnoreCase("time")
                  || !Match.below(from, factor, run.context()).isEmpty());
        });
  }

  /** Returns a statement as a query that can stand in a query on tables. */
  public static Statement.Planning asSubquery(Statement statement) {
    if (statement instanceof Statement.Planning query) {
      return query;
    }
    throw unsupported("SELECT LAST or SELECT INTO as a subquery");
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
    return tree.accept(new PathStatements(tokens));
  }

  @Override
  public Optional<String> missingFeature(Tokens tokens, int stop) {
    return Optional.ofNullable(MissingOnPaths.at(tokens, stop));
  }
}
