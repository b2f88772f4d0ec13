package io.infill.http.axibase;

import io.infill.engine.InfillException;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The words of one command, such as {@code series e:host m:cpu=2.5 t:"disk name"="a ""b"""}. Double
 * quotes hold spaces and equals signs, and a doubled one is a quote.
 */
final class CommandLine {
  /** A word such as {@code m:cpu=2.5}: its prefix, its name, and what follows an equals sign. */
  record Word(String prefix, String name, @Nullable String value) {
    /** Returns the value of a word that must have one. */
    String assigned() {
      if (value == null || value.isEmpty()) {
        throw invalid(this + " needs a value after an equals sign");
      }
      return value;
    }

    /** Returns all that follows the prefix. */
    String whole() {
      return value == null ? name : name + '=' + value;
    }

    @Override
    public String toString() {
      return ValueText.shown(prefix + ':' + whole());
    }
  }

  private final String line;
  private int at;

  final String command;
  final List<Word> words = new ArrayList<>();

  CommandLine(String text) {
    line = text.strip();
    command = readUntil(' ');
    while (at < line.length()) {
      if (Character.isWhitespace(line.charAt(at))) {
        at++;
      } else {
        words.add(readWord());
      }
    }
  }

  private Word readWord() {
    String prefix = readUntil(':');
    if (!take(':')) {
      throw invalid(ValueText.shown(prefix) + " lacks a prefix, such as e: or m:");
    }
    String name = readUntil('=');
    return new Word(prefix, name, take('=') ? readUntil(' ') : null);
  }

  /** Reads a quoted text, or a plain one up to white space or a stop. */
  private String readUntil(char stop) {
    StringBuilder text = new StringBuilder();
    boolean isQuoted = take('"');
    while (isQuoted) {
      int close = line.indexOf('"', at);
      if (close < 0) {
        throw invalid("A double quote is not closed");
      }
      text.append(line, at, close);
      at = close + 1;
      isQuoted = take('"');
      if (isQuoted) {
        text.append('"');
      }
    }
    while (at < line.length()
        && line.charAt(at) != stop
        && !Character.isWhitespace(line.charAt(at))) {
      text.append(line.charAt(at++));
    }
    return text.toString();
  }

  private boolean take(char expected) {
    boolean isThere = at < line.length() && line.charAt(at) == expected;
    at += isThere ? 1 : 0;
    return isThere;
  }

  static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
