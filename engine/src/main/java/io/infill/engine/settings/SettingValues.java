package io.infill.engine.settings;

import io.infill.engine.InfillException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of a setting. A bad one throws with a phrase that says what was expected. */
public final class SettingValues {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,18}) ?(?:([kmgt])i?)?b?");
  private static final Pattern DURATION_PART = Pattern.compile("(\\d{1,18})(ns|us|ms|s|m|h|d|w)");
  private static final Map<String, Duration> UNITS =
      Map.of(
          "ns", Duration.ofNanos(1),
          "us", Duration.ofNanos(1000),
          "ms", Duration.ofMillis(1),
          "s", Duration.ofSeconds(1),
          "m", Duration.ofMinutes(1),
          "h", Duration.ofHours(1),
          "d", Duration.ofDays(1),
          "w", Duration.ofDays(7));

  private SettingValues() {}

  public static boolean flag(String text) {
    return choice(text, List.of("off", "on", "false", "true")) % 2 == 1;
  }

  public static int choice(String text, List<String> choices) {
    int index = choices.indexOf(text);
    if (index < 0) {
      throw new IllegalArgumentException("one of " + String.join(", ", choices));
    }
    return index;
  }

  public static long number(String text, long least, long most) {
    String expected = "a whole number from " + least + " to " + most;
    try {
      long value = Long.parseLong(text);
      if (value < least || value > most) {
        throw new IllegalArgumentException(expected);
      }
      return value;
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(expected, e);
    }
  }

  public static long size(String text, long least) {
    Matcher matcher = SIZE.matcher(text);
    if (matcher.matches()) {
      String unit = matcher.group(2);
      int shift = unit == null ? 0 : 10 * ("kmgt".indexOf(unit) + 1);
      long count = Long.parseLong(matcher.group(1));
      if (count <= Long.MAX_VALUE >> shift && count << shift >= least) {
        return count << shift;
      }
    }
    throw new IllegalArgumentException("a size such as 64m, of at least " + least + " bytes");
  }

  /** Reads a duration such as {@code 1h30m}, or -1 for none. */
  public static Optional<Duration> duration(String text) {
    if (text.equals("-1")) {
      return Optional.empty();
    }
    String expected = "a duration such as 90s or 1h30m, or -1 for none";
    Matcher part = DURATION_PART.matcher(text);
    Duration total = Duration.ZERO;
    int at = 0;
    do {
      if (!part.region(at, text.length()).lookingAt()) {
        throw new IllegalArgumentException(expected);
      }
      try {
        Duration unit = UNITS.getOrDefault(part.group(2), Duration.ZERO);
        total = total.plus(unit.multipliedBy(Long.parseLong(part.group(1))));
      } catch (ArithmeticException e) {
        throw new IllegalArgumentException(expected, e);
      }
      at = part.end();
    } while (at < text.length());
    return Optional.of(total);
  }

  public static String normalize(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  /** Refuses a key that is not among the known ones, and names the one that it is most like. */
  public static void requireKnown(String key, List<String> known) {
    if (!known.contains(key)) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "Unknown setting '%s'; did you mean '%s'?"
              .formatted(key, closest(normalize(key), known)));
    }
  }

  /** Returns the candidate that the fewest edits turn a word into. */
  public static String closest(String word, List<String> candidates) {
    String typed = word.substring(0, Math.min(word.length(), 100));
    String best = candidates.get(0);
    for (String candidate : candidates) {
      if (edits(typed, candidate) < edits(typed, best)) {
        best = candidate;
      }
    }
    return best;
  }

  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
