package io.infill.cli.files;

import io.infill.files.store.Stored;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A test of --bad, and the columns whose values it sets aside. */
record BadCondition(Set<String> columns, String test) {
  /** A text, a name in either kind of quotes, a word, or any other character. */
  private static final Pattern PIECE =
      Pattern.compile(
          "(?:'[^']*+')++|(?:`[^`]*+`)++|(?:\"[^\"]*+\")++|[\\p{L}\\p{N}_]++|.", Pattern.DOTALL);

  private static final Pattern OPENS = Pattern.compile("\\s*\\(");

  /** Words that are SQL's unless they are quoted. */
  private static final Set<String> WORDS =
      Set.of(
          "and", "or", "not", "in", "is", "null", "between", "like", "time", "true", "false",
          "case", "when", "then", "else");

  /**
   * Reads a condition on a file's columns. Without a list of columns in front, the alternatives of
   * an OR that share no column act apart, each on the columns that it names.
   */
  static List<BadCondition> parts(String written, Set<String> all) {
    int colon = written.indexOf(':');
    Set<String> listed = colon < 0 ? null : listed(written.substring(0, colon), all);
    List<BadCondition> alternatives =
        alternatives(listed == null ? written : written.substring(colon + 1), all);
    List<BadCondition> parts = new ArrayList<>();
    for (BadCondition next : alternatives) {
      Set<String> own = listed != null ? listed : next.columns;
      BadCondition joined = new BadCondition(own, next.test);
      for (int i = parts.size() - 1; i >= 0; i--) {
        if (!Collections.disjoint(parts.get(i).columns, own)) {
          joined = parts.remove(i).or(joined);
        }
      }
      parts.add(joined);
    }
    // One that names no column, as a test of the time does, is about all. It goes last.
    return parts.stream()
        .sorted((one, other) -> Boolean.compare(one.columns.isEmpty(), other.columns.isEmpty()))
        .map(part -> part.columns.isEmpty() ? new BadCondition(all, part.test) : part)
        .toList();
  }

  private BadCondition or(BadCondition other) {
    Set<String> both = new LinkedHashSet<>(columns);
    both.addAll(other.columns);
    return new BadCondition(both, test + " OR " + other.test);
  }

  /** Returns the columns of a list, or null if it is none. */
  private static @Nullable Set<String> listed(String list, Set<String> all) {
    if (list.strip().equals("*")) {
      return all;
    }
    Set<String> columns = new LinkedHashSet<>();
    for (String name : list.split(",", -1)) {
      String column = column(unquoted(name.strip()), all);
      if (column == null) {
        return null;
      }
      columns.add(column);
    }
    return columns;
  }

  private static List<BadCondition> alternatives(String condition, Set<String> all) {
    List<BadCondition> found = new ArrayList<>();
    Set<String> named = new LinkedHashSet<>();
    StringBuilder test = new StringBuilder();
    int depth = 0;
    int choices = 0;
    for (Matcher piece = PIECE.matcher(condition); piece.find(); ) {
      String text = piece.group();
      String word = text.toLowerCase(Locale.ROOT);
      boolean endsChoice = choices > 0 && word.equals("end");
      depth += text.equals("(") ? 1 : text.equals(")") ? -1 : 0;
      choices += word.equals("case") ? 1 : endsChoice ? -1 : 0;
      if (depth == 0 && choices == 0 && word.equals("or")) {
        found.add(new BadCondition(named, test.toString()));
        named = new LinkedHashSet<>();
        test.setLength(0);
        continue;
      }
      boolean isName =
          text.startsWith("`")
              || text.startsWith("\"")
              || ((Character.isLetter(text.charAt(0)) || text.charAt(0) == '_')
                  && !endsChoice
                  && !WORDS.contains(word)
                  && !OPENS.matcher(condition).region(piece.end(), condition.length()).lookingAt());
      String column = isName ? column(unquoted(text), all) : null;
      if (column != null) {
        named.add(column);
      }
      test.append(column == null ? text : Stored.name(column));
    }
    found.add(new BadCondition(named, test.toString()));
    return found;
  }

  private static String unquoted(String name) {
    String quote = name.startsWith("`") ? "`" : "\"";
    return name.length() > 1 && name.startsWith(quote) && name.endsWith(quote)
        ? name.substring(1, name.length() - 1).replace(quote + quote, quote)
        : name;
  }

  /** Finds a column as it is spelled, or else in any letter case. */
  private static @Nullable String column(String name, Set<String> all) {
    return all.contains(name)
        ? name
        : all.stream().filter(name::equalsIgnoreCase).findFirst().orElse(null);
  }
}
