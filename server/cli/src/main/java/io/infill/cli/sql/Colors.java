package io.infill.cli.sql;

import io.infill.sql.SqlExecutor;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Colours an entry as it is typed. Unlike the real lexer, it must accept unfinished text. */
final class Colors extends DefaultHighlighter {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>--[^\\n]*+|/\\*(?s:.*?)(?:\\*/|\\z))"
              + "|(?<text>'[^']*+'?|\"[^\"]*+\"?)"
              + "|(?<number>\\d[\\w.:+-]*+)"
              + "|`[^`]*+`?|[\\p{L}_.][\\p{L}\\w.*]*+");

  private final Set<String> keywords = keywords();
  private final boolean hasColor;

  Colors(boolean hasColor) {
    this.hasColor = hasColor;
  }

  /** Returns the words of SQL and of the shell, in lower case. */
  static Set<String> keywords() {
    Set<String> words = new TreeSet<>(Set.of("plot", "help", "exit", "quit"));
    SqlExecutor.keywords().forEach(word -> words.add(word.toLowerCase(Locale.ROOT)));
    return words;
  }

  @Override
  public AttributedString highlight(LineReader reader, String buffer) {
    // JLine's own rendering marks search matches and spells out control characters.
    AttributedString plain = super.highlight(reader, buffer);
    return hasColor && reader.getSearchTerm() == null ? paint(plain.toString()) : plain;
  }

  AttributedString paint(String text) {
    AttributedStringBuilder painted = new AttributedStringBuilder();
    Matcher token = TOKEN.matcher(text);
    int end = 0;
    for (; token.find(); end = token.end()) {
      painted.append(text, end, token.start()).styled(style(token), token.group());
    }
    return painted.append(text, end, text.length()).toAttributedString();
  }

  private AttributedStyle style(Matcher token) {
    if (token.group("comment") != null) {
      return AttributedStyle.DEFAULT.faint();
    } else if (token.group("text") != null) {
      return AttributedStyle.DEFAULT.foreground(AttributedStyle.GREEN);
    } else if (token.group("number") != null) {
      return AttributedStyle.DEFAULT.foreground(AttributedStyle.MAGENTA);
    }
    boolean isKeyword = keywords.contains(token.group().toLowerCase(Locale.ROOT));
    return isKeyword
        ? AttributedStyle.BOLD.foreground(AttributedStyle.BLUE)
        : AttributedStyle.DEFAULT;
  }
}
