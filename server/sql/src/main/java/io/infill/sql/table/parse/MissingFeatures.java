package io.infill.sql.table.parse;

import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Recognises, in a statement whose parse stopped at a token, the SQL that this dialect lacks. */
record MissingFeatures(Tokens tokens, int stop) {
  static boolean isAny(Tokens tokens, int token, String... words) {
    return Arrays.stream(words).anyMatch(word -> tokens.is(token, word));
  }

  @Nullable String name() {
    return switch (word(0)) {
      case "BEGIN", "ROLLBACK" -> word(0) + " (each statement is a transaction of its own)";

      case "ALTER" ->
          stop > 2 && isAny(tokens, stop - 1, "ADD", "PROPERTIES") ? null : alteration();
      case "CREATE" -> inDefinition();
      case "SELECT", "WITH", "EXPLAIN", "INSERT", "DELETE" -> inQuery();
      default -> null;
    };
  }

  private String alteration() {
    return ("ALTER " + word(1) + " ... " + word(stop)).strip();
  }

  private @Nullable String inDefinition() {
    if (isAny(tokens, stop, "AS", "LIKE")) {
      return "CREATE TABLE ... " + word(stop);
    } else if (tokens.is(stop - 2, "PARTITION") && !tokens.is(stop, "HASH")) {
      return "PARTITION BY anything but HASH";
    }
    for (int i = Math.max(3, stop - 2); i <= stop; i++) {
      if (isAny(tokens, i, "UNIQUE", "CHECK", "CONSTRAINT", "FOREIGN", "INDEX", "ORDER")) {
        return "The option " + word(i);
      }
    }
    boolean afterWords = tokens.kind(stop - 1) != TokenKind.COMMA && stop > 3;
    return afterWords && !word(stop).isEmpty() ? "The option " + word(stop) : null;
  }

  private @Nullable String inQuery() {
    for (int i = 1; i < tokens.size(); i++) {
      if (tokens.is(i, "NATURAL")
          && isAny(tokens, i + 1, "JOIN", "INNER", "LEFT", "RIGHT", "FULL")) {
        return "NATURAL JOIN";
      } else if (tokens.is(i, "RECURSIVE") && tokens.is(i - 1, "WITH")) {
        return "WITH RECURSIVE";
      }
    }
    TokenKind kind = tokens.kind(stop);
    if (kind == TokenKind.OPEN && tokens.is(stop - 1, "FILL")) {
      return "FILL(...) after a query in brackets (put it inside, or write FILL METHOD ...)";

    } else if (tokens.is(stop, "DESC") && lastClause().equals("TIMESERIES")) {
      return "TIMESERIES in descending order";
    }
    for (int i = stop - 1; i <= stop; i++) {
      if (isAny(
          tokens, i, "ILIKE", "LATERAL", "QUALIFY", "FILTER", "SETS", "WITHIN", "SLIMIT",
          "FETCH")) {
        return word(i);
      }
    }
    return switch (word(stop)) {
      case "ORDER" -> lastClause().equals("SELECT") ? "ORDER BY inside a function" : null;
      case "INTO" -> "SELECT INTO";
      default -> null;
    };
  }

  private String lastClause() {
    int token = stop - 1;
    while (token > 0
        && !isAny(
            tokens,
            token,
            "SELECT",
            "FROM",
            "WHERE",
            "TIMESERIES",
            "GROUP",
            "HAVING",
            "FILL",
            "LIMIT")) {
      token--;
    }
    return word(token);
  }

  private String word(int token) {
    return tokens.kind(token) == TokenKind.WORD ? tokens.text(token).toUpperCase(Locale.ROOT) : "";
  }
}
