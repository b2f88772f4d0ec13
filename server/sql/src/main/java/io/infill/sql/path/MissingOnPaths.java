package io.infill.sql.path;

import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises, where a parse stopped, the SQL of other systems that this dialect lacks. */
final class MissingOnPaths {
  private static final Set<String> VERBS =
      Set.of(
          "UPDATE",
          "GRANT",
          "REVOKE",
          "LOAD",
          "UNLOAD",
          "REMOVE",
          "MOVE",
          "START",
          "STOP",
          "LIST",
          "CLEAR",
          "TRACING",
          "SETTLE",
          "MIGRATE",
          "REPAIR",
          "CALL",
          "DEACTIVATE",
          "PRUNE");
  private static final Set<String> OBJECTS =
      Set.of(
          "USER",
          "ROLE",
          "VIEW",
          "INDEX",
          "TRIGGER",
          "TRIGGERS",
          "FUNCTION",
          "TEMPLATE",
          "SCHEMA",
          "DEVICE",
          "PIPE",
          "PIPES",
          "CONTINUOUS",
          "CQ",
          "CQS",
          "LATEST",
          "CLUSTER",
          "REGIONS",
          "CONFIGNODES",
          "QUERIES",
          "QUERY",
          "VARIABLES",
          "SYSTEM",
          "CONFIGURATION",
          "PARTITION",
          "TOPIC",
          "MODEL",
          "SPACE",
          "THROTTLE",
          "PATHS",
          "CURRENT_TIMESTAMP");

  private MissingOnPaths() {}

  static @Nullable String at(Tokens tokens, int stop) {
    String word = word(tokens, stop);
    if (stop == 0) {
      return VERBS.contains(word) ? word : null;
    }
    String verb = word(tokens, 0);
    if (stop == 1
        && (OBJECTS.contains(word) || (verb.equals("ALTER") && word.equals("DATABASE")))) {
      return verb + " " + word;
    }

    if (word.equals("SELECT") && verb.equals("INSERT")) {
      return "INSERT ... SELECT on paths (write SELECT ... INTO)";
    }
    return Set.of("SELECT", "EXPLAIN", "DELETE").contains(verb) ? inQuery(tokens, stop) : null;
  }

  private static @Nullable String inQuery(Tokens tokens, int stop) {
    for (int i = stop - 1; i <= stop + 1; i++) {
      if (tokens.is(i, "SELECT") && tokens.kind(i - 1) == TokenKind.OPEN) {
        return "A subquery in a query on paths";
      }
    }
    String word = word(tokens, stop);
    String previous = word(tokens, stop - 1);
    if (previous.equals("BY") && tokens.is(stop - 2, "GROUP") && !word.isEmpty()) {
      return "GROUP BY " + word;
    } else if (Set.of("DISTINCT", "TOP").contains(previous)) {
      return previous;
    }
    return switch (word) {
      case "JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "ASOF" -> "JOIN";
      case "UNION", "INTERSECT", "EXCEPT", "OVER" -> word;
      case "WITHOUT" -> "WITHOUT NULL";
      case "DISABLE" -> "DISABLE ALIGN";
      default -> null;
    };
  }

  private static String word(Tokens tokens, int token) {
    return tokens.kind(token) == TokenKind.WORD ? tokens.text(token).toUpperCase(Locale.ROOT) : "";
  }
}
