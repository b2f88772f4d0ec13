package io.infill.sql;

import io.infill.engine.InfillException;
import io.infill.sql.path.PathGrammar;
import io.infill.sql.path.Probes;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.CachingParser;
import io.infill.sql.syntax.JoinedWords;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import io.infill.sql.table.command.TableDialect;
import io.infill.sql.table.parse.TableSyntax;
import java.util.List;
import java.util.Set;

/** The one place that decides which dialect parses a statement. Safe for many threads. */
final class Router {
  private static final List<String> TABLE_VERBS =
      List.of("USE", "COMMIT", "BEGIN", "ROLLBACK", "DESCRIBE", "DESC", "WITH", "TRUNCATE");

  /** A statement, and the tokens that its indexes refer to. */
  record Parsed(Statement statement, Tokens tokens) {}

  private final CachingParser<?, Statement> paths = new CachingParser<>(new PathGrammar());
  private final TableDialect tables = new TableDialect();

  Parsed parse(ScriptStatement statement, Dialect dialect) {
    Tokens tokens = new Tokens(statement, PathGrammar.LEXICON);
    try {
      return parse(tokens, dialect);
    } catch (InfillException refused) {
      ScriptStatement parted =
          JoinedWords.parted(tokens, Set.copyOf(SqlExecutor.keywords())).orElseThrow(() -> refused);
      try {
        return parse(new Tokens(parted, PathGrammar.LEXICON), dialect);
      } catch (InfillException again) {
        throw refused;
      }
    }
  }

  private Parsed parse(Tokens tokens, Dialect dialect) {
    ScriptStatement statement = tokens.statement();
    Statement probe = Probes.match(tokens);
    if (probe != null) {
      return new Parsed(probe, tokens);
    }
    return isAboutTables(tokens, dialect)
        ? parseTables(statement)
        : new Parsed(paths.parse(tokens), tokens);
  }

  private Parsed parseTables(ScriptStatement statement) {
    Tokens tokens = TableSyntax.scan(statement);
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
        || tokens.is(0, "EXPLAIN")
        || (tokens.is(0, "INSERT") && tokens.is(1, "INTO"))
        || (tokens.is(0, "DELETE") && tokens.is(1, "FROM"))
        || tokens.is(1, "TABLE")
        || (tokens.is(1, "CREATE") && tokens.is(2, "TABLE"))
        || tokens.is(1, "TABLES")
        || tokens.is(1, "SQL_DIALECT")
        || tokens.is(1, "CURRENT_DATABASE")
        || TABLE_VERBS.stream().anyMatch(verb -> tokens.is(0, verb));
  }

  private static boolean namesDatabase(Tokens tokens) {
    return (tokens.is(0, "CREATE") || tokens.is(0, "DROP") || tokens.is(0, "ALTER"))
        && tokens.size() > 2;
  }

  /** A bare root may be a column of a table, unless it stands where a table's name would. */
  private static boolean namesPath(Tokens tokens) {
    for (int i = 1; i < tokens.size(); i++) {
      if (tokens.kind(i) == TokenKind.ROOT_PATH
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
