package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.TokenKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A list of {@code key = value}, by the token of each key. */
public record Pairs(List<Integer> keys) {
  /** Refuses a key that is given twice. */
  Map<String, String> bind(Arguments args) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (int key : keys) {
      int value = valueOf(key);
      boolean negative = args.tokens().kind(value) == TokenKind.MINUS;
      String text = negative ? "-" + args.name(value + 1) : args.name(value);
      if (pairs.put(args.name(key), text) != null) {
        throw invalid("The key " + ValueText.shown(args.name(key)) + " is given twice");
      }
    }
    return pairs;
  }

  static int valueOf(int key) {
    return key + 2;
  }
}
