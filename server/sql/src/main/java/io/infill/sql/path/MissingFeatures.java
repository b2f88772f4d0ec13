package io.infill.sql.path;

import io.infill.sql.syntax.Choices;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.Tokens;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises, where a parse stopped, the SQL of other systems that this dialect lacks. */
final class MissingFeatures {
  private static final Set<String> VERBS =
      Set.of(
          "UPDATE",
          "GRANT",
          "REVOKE",
          "LOAD",
          "UNLOAD",
          "REMOVE",
          "MOVE",
          "KILL",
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
  private static final Set<TokenKind> OPERATORS =
      Set.of(TokenKind.PLUS, TokenKind.MINUS, TokenKind.STAR, TokenKind.SLASH, TokenKind.PERCENT);
  private static final Set<TokenKind> OPERANDS =
      Set.of(
          TokenKind.WORD,
          TokenKind.QUOTED,
          TokenKind.PATH,
          TokenKind.INTEGER,
          TokenKind.DECIMAL,
          TokenKind.CLOSE);

  private MissingFeatures() {}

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
    if (stop == 1 && verb.equals("EXPLAIN") && word.equals("SELECT")) {
      return "EXPLAIN without ANALYZE";
    }
    if (word.equals("SELECT") && verb.equals("INSERT")) {
      return "INSERT ... SELECT";
    }
    return Set.of("SELECT", "EXPLAIN", "DELETE").contains(verb) ? inQuery(tokens, stop) : null;
  }

  private static @Nullable String inQuery(Tokens tokens, int stop) {
    for (int i = stop - 1; i <= stop + 1; i++) {
      if (tokens.is(i, "SELECT") && tokens.kind(i - 1) == TokenKind.OPEN) {
        return "A subquery";
      }
    }
    String word = word(tokens, stop);
    String previous = word(tokens, stop - 1);
    if (isArithmetic(tokens, stop)) {
      return "Arithmetic";
    } else if (previous.equals("BY") && tokens.is(stop - 2, "GROUP") && !word.isEmpty()) {
      return "GROUP BY " + word;
    } else if (previous.equals("BY") && tokens.is(stop - 2, "ORDER") && isOtherKey(word)) {
      return "ORDER BY anything but TIME, DEVICE or TIMESERIES";
    } else if (tokens.is(stop + 1, "LEVEL") && tokens.kind(stop) == TokenKind.COMMA) {
      return "GROUP BY LEVEL";
    } else if (Set.of("DISTINCT", "CASE", "TOP").contains(previous)) {
      return previous;
    } else if (tokens.kind(stop) == TokenKind.OPEN && isInCondition(tokens, stop - 1)) {
      return "The function " + tokens.text(stop - 1) + "() in a condition";
    }
    return switch (word) {
      case "JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "ASOF" -> "JOIN";
      case "UNION", "INTERSECT", "EXCEPT", "HAVING", "REGEXP", "OVER", "ESCAPE" -> word;
      case "INTO" -> "SELECT INTO";
      case "WITHOUT" -> "WITHOUT NULL";
      case "DISABLE" -> "DISABLE ALIGN";
      case "AS" -> tokens.is(stop - 3, "CAST") ? "CAST" : null;
      default -> null;
    };
  }

  private static boolean isArithmetic(Tokens tokens, int stop) {
    boolean afterOperand = OPERANDS.contains(tokens.kind(stop - 1)) && !tokens.is(stop - 1, "FROM");
    return (OPERATORS.contains(tokens.kind(stop)) && afterOperand)
        || (OPERATORS.contains(tokens.kind(stop - 1))
            && tokens.kind(stop - 1) != TokenKind.STAR
            && OPERANDS.contains(tokens.kind(stop))
            && tokens.kind(stop) != TokenKind.CLOSE);
  }

  private static boolean isOtherKey(String word) {
    return !word.isEmpty() && Choices.near(word, List.of("TIME", "DEVICE", "TIMESERIES")).isEmpty();
  }

  private static boolean isInCondition(Tokens tokens, int name) {
    return tokens.kind(name) == TokenKind.WORD
        && !tokens.is(name, "FILL")
        && Set.of("WHERE", "AND", "OR", "NOT").contains(word(tokens, name - 1));
  }

  private static String word(Tokens tokens, int token) {
    return tokens.kind(token) == TokenKind.WORD ? tokens.text(token).toUpperCase(Locale.ROOT) : "";
  }
}
