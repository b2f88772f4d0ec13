package io.infill.sql.syntax;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.Vocabulary;

/**
 * Gives the lexer's tokens the numbers of one grammar; immutable. Each token that the grammar
 * declares is a {@link TokenKind} or else a keyword. It must declare WORD and STRAY.
 */
public final class Lexicon {
  private static final int SLOTS = 1024;

  private final List<String> names = new ArrayList<>();
  private final List<String> keywords = new ArrayList<>();
  private final Map<TokenKind, Character> typeOfKind = new EnumMap<>(TokenKind.class);
  private final char[] keywordSlots = new char[SLOTS];

  /** Reads the vocabulary of a generated parser. */
  public Lexicon(Vocabulary vocabulary) {
    names.add("");
    for (int type = Token.MIN_USER_TOKEN_TYPE; type <= vocabulary.getMaxTokenType(); type++) {
      names.add(vocabulary.getSymbolicName(type));
    }
    keywords.addAll(names.subList(Token.MIN_USER_TOKEN_TYPE, names.size()));
    for (TokenKind kind : TokenKind.values()) {
      TokenKind declared = keywords.remove(kind.name()) ? kind : TokenKind.STRAY;
      typeOfKind.put(kind, (char) names.indexOf(declared.name()));
    }
    for (String keyword : keywords) {
      keywordSlots[slotOf(keyword, 0, keyword.length())] = (char) names.indexOf(keyword);
    }
  }

  /** Returns the keywords, in upper case. */
  public List<String> keywords() {
    return List.copyOf(keywords);
  }

  /** Returns whether the grammar reads a whole path as one token. */
  boolean hasPaths() {
    return typeOf(TokenKind.PATH) != typeOf(TokenKind.STRAY);
  }

  char typeOf(TokenKind kind, String text, int start, int end) {
    char keyword = kind == TokenKind.WORD ? keywordSlots[slotOf(text, start, end)] : 0;
    return keyword != 0 ? keyword : typeOf(kind);
  }

  char typeOf(TokenKind kind) {
    return Objects.requireNonNull(typeOfKind.get(kind));
  }

  char typeOf(String keyword) {
    return typeOf(TokenKind.WORD, keyword, 0, keyword.length());
  }

  /** Finds the slot of a word, or the empty one where it belongs, without making a string. */
  private int slotOf(String text, int start, int end) {
    int hash = 0;
    for (int i = start; i < end; i++) {
      hash = hash * 31 + (text.charAt(i) | 0x20);
    }
    for (int slot = hash & (SLOTS - 1); ; slot = (slot + 1) & (SLOTS - 1)) {
      String name = names.get(keywordSlots[slot]);
      if (name.isEmpty()
          || (name.length() == end - start
              && text.regionMatches(true, start, name, 0, end - start))) {
        return slot;
      }
    }
  }
}
