package io.infill.sql.table.command;

import io.infill.engine.cache.Caches;
import io.infill.fill.plan.Planned;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.CachingParser;
import io.infill.sql.syntax.Script;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.table.grammar.TableSqlParser;
import io.infill.sql.table.grammar.TableSqlParser.LoneContext;
import io.infill.sql.table.grammar.TableSqlParser.SingleContext;
import io.infill.sql.table.parse.TableSyntax;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Parses the statements on tables. Safe for many threads. */
public final class TableDialect {
  private final CachingParser<?, SingleContext> statements;
  private final StatementBuilder builder;

  /** Makes a parser whose statements plan the queries on paths inside them with a function. */
  public TableDialect(BiFunction<Execution, Script, Planned> paths, Caches caches) {
    statements =
        new CachingParser<>(new TableSyntax<>(SingleContext.class, TableSqlParser::single), caches);
    builder =
        new StatementBuilder(
            new CachingParser<>(new TableSyntax<>(LoneContext.class, TableSqlParser::lone), caches),
            paths);
  }

  /** Returns the keywords, and the functions that fill gaps. */
  public static Stream<String> words() {
    return Stream.concat(
        TableSyntax.LEXICON.keywords().stream(),
        Stream.of(
            "DATE_BIN",
            "DATE_BIN_GAPFILL",
            "LOCF",
            "CIRCULAR",
            "ESTIMATE",
            "FILL_HIGH",
            "FILL_LOW",
            "FILL_LINEAR",
            "FILL_PREV",
            "FILL_VALUE",
            "TIME_SLICE",
            "TS_FIRST_VALUE",
            "TS_LAST_VALUE"));
  }

  /** Returns the statement that some tokens spell. */
  public Statement parse(Tokens tokens) {
    return statements.parse(tokens).statement().accept(builder);
  }
}
