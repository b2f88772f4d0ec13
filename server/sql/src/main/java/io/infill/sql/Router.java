package io.infill.sql;

import io.infill.engine.InfillException;
import io.infill.engine.cache.Caches;
import io.infill.fill.plan.Planned;
import io.infill.sql.path.PathGrammar;
import io.infill.sql.path.command.Probes;
import io.infill.sql.run.Execution;
import io.infill.sql.run.RunningQueries;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.CachingParser;
import io.infill.sql.syntax.JoinedWords;
import io.infill.sql.syntax.Script;
import io.infill.sql.syntax.Stars;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.table.command.TableDialect;
import io.infill.sql.table.parse.TableSyntax;
import java.util.List;
import java.util.Set;

/** The one place that decides which dialect parses a statement. Safe for many threads. */
final class Router {
  /** Only longer statements count against the budget. */
  private static final int SMALL_STATEMENT = 1_000;

  private static final List<String> TABLE_VERBS =
      List.of(
          "USE",
          "COMMIT",
          "BEGIN",
          "ROLLBACK",
          "DESCRIBE",
          "DESC",
          "WITH",
          "TRUNCATE",
          "MARK",
          "UNMARK");

  /** A statement, and the tokens that its indexes refer to. */
  record Parsed(Statement statement, Tokens tokens) {}

  private final CachingParser<?, Statement> paths;
  private final TableDialect tables;

  Router(Caches caches) {
    paths = new CachingParser<>(new PathGrammar(), caches);
    tables = new TableDialect(this::planPaths, caches);
  }

  Parsed parse(Execution run, Script statement, Dialect dialect) {
    Tokens tokens = new Tokens(statement, PathGrammar.LEXICON);
    if (tokens.size() > SMALL_STATEMENT) {
      run.list(statement.text());
      run.context().memory("its text").hold((long) tokens.size() * CachingParser.TOKEN_BYTES);
    }
    try {
      return parse(run, tokens, dialect);
    } catch (InfillException refused) {
      Script parted =
          JoinedWords.parted(tokens, Set.copyOf(SqlExecutor.keywords())).orElseThrow(() -> refused);
      try {
        return parse(run, new Tokens(parted, PathGrammar.LEXICON), dialect);
      } catch (InfillException again) {
        throw refused;
      }
    }
  }

  private Parsed parse(Execution run, Tokens tokens, Dialect dialect) {
    Script statement = tokens.statement();
    Statement probe = Probes.match(tokens);
    probe = probe == null ? RunningQueries.match(tokens) : probe;
    if (probe != null) {
      return new Parsed(probe, tokens);
    }
    return isAboutTables(tokens, dialect) ? parseTables(statement) : parsePaths(run, tokens);
  }

  /** Whether a star multiplies may depend on the series, and then the statement is read again. */
  private Parsed parsePaths(Execution run, Tokens written) {
    Tokens tokens = Stars.cutByWords(written);
    Statement statement = parseLast(tokens);
    Tokens cut = PathGrammar.cutProducts(run, statement, tokens);
    return new Parsed(cut.size() == tokens.size() ? statement : parseLast(cut), cut);
  }

  /** {@code SELECT last(x)} is SELECT LAST where it can be, and else the aggregate. */
  private Statement parseLast(Tokens tokens) {
    try {
      return paths.parse(tokens);
    } catch (InfillException refused) {
      int last = !tokens.is(0, "EXPLAIN") ? 1 : tokens.is(1, "ANALYZE") ? 3 : 2;
      if (!tokens.is(last, "LAST") || tokens.kind(last + 1) != TokenKind.OPEN) {
        throw refused;
      }
      return paths.parse(tokens.withName(last));
    }
  }

  private Planned planPaths(Execution run, Script text) {
    Tokens tokens = new Tokens(text, PathGrammar.LEXICON);
    Parsed parsed = showsTable(tokens) ? parseTables(text) : parsePaths(run, tokens);
    Statement.Planning query = PathGrammar.asSubquery(parsed.statement);
    return query.plan(run, new Arguments(parsed.tokens, run.literals()));
  }

  private Parsed parseTables(Script statement) {
    Tokens tokens = new Tokens(statement, TableSyntax.LEXICON);
    return new Parsed(tables.parse(tokens), tokens);
  }

  private static boolean isAboutTables(Tokens tokens, Dialect dialect) {
    if (namesPath(tokens)) {
      return false;
    }
    if (tokens.is(1, "DATABASE") || tokens.is(1, "DATABASES")) {
      // Only tables have a database whose name does not start with root.
      return dialect == Dialect.TABLE ? !tokens.is(0, "COUNT") : namesDatabase(tokens);
    }
    return tokens.is(0, "SELECT")
        || tokens.kind(0) == TokenKind.OPEN
        || tokens.is(0, "EXPLAIN")
        || showsTable(tokens)
        || (tokens.is(0, "INSERT") && tokens.is(1, "INTO"))
        || (tokens.is(0, "DELETE") && tokens.is(1, "FROM"))
        || tokens.is(1, "TABLE")
        || (tokens.is(1, "CREATE") && tokens.is(2, "TABLE"))
        || tokens.is(1, "TABLES")
        || tokens.is(1, "SQL_DIALECT")
        || tokens.is(1, "CURRENT_DATABASE")
        || TABLE_VERBS.stream().anyMatch(verb -> tokens.is(0, verb));
  }

  private static boolean showsTable(Tokens tokens) {
    return tokens.shows(0) && tokens.kind(2) != TokenKind.ROOT_PATH;
  }

  private static boolean namesDatabase(Tokens tokens) {
    return (tokens.is(0, "CREATE") || tokens.is(0, "DROP") || tokens.is(0, "ALTER"))
        && tokens.size() > 2;
  }

  /**
   * A bare root may be a column of a table, unless it stands where a table's name would. A query on
   * paths may be a subquery of one on tables, or give the rows of its INSERT.
   */
  private static boolean namesPath(Tokens tokens) {
    int depth = 0;
    int subquery = Integer.MAX_VALUE;
    for (int i = 1; i < tokens.size(); i++) {
      depth += Tokens.nesting(tokens.kind(i));
      subquery = depth < subquery ? Integer.MAX_VALUE : subquery;
      if ((tokens.is(i, "SELECT") || tokens.shows(i))
          && (tokens.kind(i - 1) == TokenKind.OPEN || tokens.is(0, "INSERT"))) {
        subquery = Math.min(subquery, depth);
      } else if (depth < subquery
          && tokens.kind(i) == TokenKind.ROOT_PATH
          && (tokens.is(i - 1, "FROM")
              || tokens.is(i - 1, "INTO")
              || tokens.is(i - 1, "DATABASE")
              || tokens.text(i).contains("."))) {
        return true;
      }
    }
    return false;
  }
}
