package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import io.infill.fill.text.Choices;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * Words a syntax error. It finds what was expected by trying each token in place of the wrong one;
 * ANTLR's own list describes where its last decision began, which may be several tokens earlier.
 */
final class Expectation {
  private static final int MAX_PROBED_TOKENS = 1_000;
  private static final Set<TokenKind> RARE_SPELLINGS =
      Set.of(
          TokenKind.SEMICOLON,
          TokenKind.PATH_QUERY,
          TokenKind.BANG,
          TokenKind.DOUBLE_AMPERSAND,
          TokenKind.DOUBLE_BAR);

  private final Tokens tokens;
  private final int stop;
  private final Set<TokenKind> kinds = EnumSet.noneOf(TokenKind.class);
  private final List<String> keywords = new ArrayList<>();

  Expectation(Tokens tokens, int stop, ToIntFunction<String> stopOf) {
    this.tokens = tokens;
    this.stop = stop;
    if (stop > MAX_PROBED_TOKENS) {
      return;
    }
    String before = tokens.shape().substring(0, stop);
    Lexicon lexicon = tokens.lexicon();
    for (TokenKind kind : TokenKind.values()) {
      String probe = kind == TokenKind.END_OF_TEXT ? before : before + lexicon.typeOf(kind);
      if (!RARE_SPELLINGS.contains(kind) && stopOf.applyAsInt(probe) > stop) {
        kinds.add(kind);
      }
    }
    // Where any name goes, nearly every keyword goes too.
    if (!kinds.containsAll(List.of(TokenKind.WORD, TokenKind.QUOTED))) {
      for (String keyword : lexicon.keywords()) {
        if (stopOf.applyAsInt(before + lexicon.typeOf(keyword)) > stop) {
          keywords.add(keyword);
        }
      }
    }
  }

  InfillException error() {
    String found =
        stop < tokens.size()
            ? ValueText.shown(tokens.text(stop))
            : TokenKind.END_OF_TEXT.description();
    List<String> expected = expected();
    if (expected.isEmpty()) {
      return tokens.syntaxError(stop, "did not expect " + found);
    }
    String last = expected.remove(expected.size() - 1);
    String all = expected.isEmpty() ? last : String.join(", ", expected) + " or " + last;
    return tokens.syntaxError(stop, "expected " + all + ", but found " + found + hint());
  }

  private List<String> expected() {
    List<String> expected = new ArrayList<>(keywords);
    Set<TokenKind> listed = EnumSet.copyOf(kinds);
    boolean operators = kinds.contains(TokenKind.PERCENT);
    if (operators) {
      listed.removeAll(EnumSet.range(TokenKind.STAR, TokenKind.DOUBLE_COLON));
      expected.removeAll(
          List.of("AND", "OR", "NOT", "BETWEEN", "IN", "IS", "LIKE", "REGEXP", "ESCAPE"));
    }
    if (kinds.contains(TokenKind.HEX)) {
      listed.removeAll(EnumSet.range(TokenKind.INTEGER, TokenKind.DATETIME));
      listed.removeAll(List.of(TokenKind.STRING, TokenKind.PLUS, TokenKind.MINUS));
      expected.removeAll(List.of("TRUE", "FALSE", "NULL", "NAN", "INFINITY", "NOW"));
    }
    if (kinds.contains(TokenKind.QUOTED)) {
      listed.removeAll(EnumSet.range(TokenKind.INTEGER, TokenKind.DATETIME));
      listed.removeAll(List.of(TokenKind.ROOT_PATH, TokenKind.STRING));
    }
    listed.stream().map(TokenKind::description).distinct().forEach(expected::add);
    if (operators) {
      expected.add("an operator");
    }
    return expected;
  }

  private String hint() {
    if (tokens.kind(stop - 1) == TokenKind.SEMICOLON) {
      return "; send one statement at a time";
    }
    if (tokens.kind(stop) != TokenKind.WORD) {
      return "";
    }
    if (kinds.contains(TokenKind.QUOTED)) {
      return "; if that is a name, put it in back-quotes";
    }
    return Choices.near(tokens.text(stop), keywords)
        .map(keyword -> "; did you mean " + keyword + "?")
        .orElse("");
  }
}
