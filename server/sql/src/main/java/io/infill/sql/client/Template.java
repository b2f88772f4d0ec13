package io.infill.sql.client;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.sql.syntax.Lexer;
import io.infill.sql.syntax.Script;
import io.infill.sql.syntax.TokenKind;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement with a question mark for each parameter. A value can only ever become a literal. */
public final class Template {
  private final List<String> pieces = new ArrayList<>();

  /** Finds the marks outside texts, quoted names and comments. */
  public Template(String sql) {
    int from = 0;
    Lexer lexer = new Lexer(new Script(sql, 1, 1), 0, false);
    for (; lexer.kind() != TokenKind.END_OF_TEXT; lexer.next()) {
      if (lexer.kind() == TokenKind.STRAY && sql.charAt(lexer.start()) == '?') {
        pieces.add(sql.substring(from, lexer.start()));
        from = lexer.end();
      }
    }
    pieces.add(sql.substring(from));
  }

  /** Returns the number of marks. */
  public int parameters() {
    return pieces.size() - 1;
  }

  /** Returns the statement for values that are null, Boolean, Number, String or byte[]. */
  public String bind(List<@Nullable Object> values) {
    if (values.size() != parameters()) {
      throw invalid(
          "The statement has %d parameters, but %d are given"
              .formatted(parameters(), values.size()));
    }
    StringBuilder sql = new StringBuilder(pieces.get(0));
    for (int i = 0; i < values.size(); i++) {
      // The spaces keep a value from joining its neighbours, as two minus signs would.
      sql.append(' ').append(literal(values.get(i))).append(' ').append(pieces.get(i + 1));
    }
    return sql.toString();
  }

  private static String literal(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return "X'" + HexFormat.of().formatHex(bytes) + "'";
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      return String.valueOf(value);
    }
    return "'" + value.toString().replace("'", "''") + "'";
  }
}
