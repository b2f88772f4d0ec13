package io.infill.files.source;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spelling of one row's time, with a gap for the digits that change from row to row. */
final class TimeTemplate {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<![-+\\d]|[-+]\\d\\d:)\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?(?!\\d|[.,:]\\d)");
  private static final Pattern COUNT = Pattern.compile("(?<=^\"?)[1-9]\\d{0,18}(?=\"?$)");
  private static final long SECOND = 1_000_000_000;

  private final char[] text;
  private final int from;
  private final int to;
  private final Stamp stamp;
  private final long nanosPerDigit;

  private TimeTemplate(char[] text, int from, int to, Stamp stamp) {
    this.text = text;
    this.from = from;
    this.to = to;
    this.stamp = stamp;
    this.nanosPerDigit = Math.round(Math.pow(10, 18 - (to - from)));
  }

  /** Returns the template of the text that gave a stamp, if its digits can be told beyond doubt. */
  static Optional<TimeTemplate> of(String text, char separator, Stamp stamp) {
    Matcher digits = (stamp.isClock() ? CLOCK : COUNT).matcher(text);
    if (!digits.find()
        || digits.group().indexOf(separator) >= 0
        || (stamp.isClock() && digits.group().length() > 9 + stamp.decimals())) {
      return Optional.empty();
    }
    TimeTemplate template =
        new TimeTemplate(text.toCharArray(), digits.start(), digits.end(), stamp);
    return !digits.find() && template.read(template.text, 0) == stamp.value()
        ? Optional.of(template)
        : Optional.empty();
  }

  int length() {
    return text.length;
  }

  /** Returns the stamp's value in a row that starts at an index, or -1 if the row is not alike. */
  long read(char[] chars, int start) {
    int differences = 0;
    for (int i = 0; i < from; i++) {
      differences |= chars[start + i] ^ text[i];
    }
    for (int i = to; i < text.length; i++) {
      differences |= chars[start + i] ^ text[i];
    }
    long value =
        stamp.isClock()
            ? clock(chars, start + from)
            : chars[start + from] == '0' ? -1 : digits(chars, start + from, start + to);
    return differences == 0 && value >= stamp.least() && value <= stamp.most() ? value : -1;
  }

  private long clock(char[] chars, int at) {
    int length = to - from;
    int hour = pair(chars, at);
    int minute = chars[at + 2] == ':' ? pair(chars, at + 3) : -1;
    int second = length == 5 ? 0 : chars[at + 5] == ':' ? pair(chars, at + 6) : -1;
    long fraction =
        length <= 8 ? 0 : chars[at + 8] == text[from + 8] ? digits(chars, at + 9, at + length) : -1;
    return (hour | minute | second | fraction) < 0 || hour > 23
        ? -1
        : (3600L * hour + 60L * minute + second) * SECOND + fraction * nanosPerDigit;
  }

  /** Returns two digits from 00 to 59, or -1. */
  private static int pair(char[] chars, int at) {
    int tens = chars[at] - '0';
    int ones = chars[at + 1] - '0';
    return (tens | ones | (5 - tens) | (9 - ones)) < 0 ? -1 : 10 * tens + ones;
  }

  // Nineteen digits that pass a long turn it negative.
  private static long digits(char[] chars, int from, int to) {
    long value = 0;
    int flaws = 0;
    for (int i = from; i < to; i++) {
      int digit = chars[i] - '0';
      flaws |= digit | (9 - digit);
      value = 10 * value + digit;
    }
    return flaws < 0 ? -1 : value;
  }
}
