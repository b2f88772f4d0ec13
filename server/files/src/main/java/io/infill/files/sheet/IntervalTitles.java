package io.infill.files.sheet;

import static io.infill.fill.text.ValueText.shown;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the titles of a file with one row a day and a column for each interval. */
final class IntervalTitles {
  private static final int DAY = 86_400;
  private static final String CLOCK = "(\\d\\d?)(?:[:.h](\\d\\d)(?::00)?)?(?: ?([ap])\\.?m\\.?)?";
  private static final Pattern RANGE =
      Pattern.compile(
          "(?iu)[^\\d]{0,24}?" + CLOCK + " ?h? ?(?:[-–~]|to|bis|à|a) ?" + CLOCK + "[^\\d]{0,24}");
  private static final Pattern TIME =
      Pattern.compile("(?iu)[^\\d]{0,24}?" + CLOCK + "[^\\d]{0,24}");
  private static final Pattern SURE_TIME = Pattern.compile("(?i)\\d[:h]\\d\\d|\\d ?[ap]\\.?m\\b");
  private static final Pattern DIGITS = Pattern.compile("(?i)[a-z_]{0,8}([0-2]\\d)([0-5]\\d)");
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?iu)(?:h|he|hh|hr|hour|hour[ _]ending|ora|hora|heure|stunde|q|qh|p|period|interval|int|sp|kwh)?[ _]?(\\d{1,3}) ?h?");
  private static final Pattern TOTAL =
      Pattern.compile("(?:.* )?(?:total|totale|sum|summe|gesamt)(?: .*)?");

  private IntervalTitles() {}

  /** Returns the columns whose titles are intervals of a day, or none. */
  static Set<Integer> columns(List<String> titles) {
    return starts(titles).keySet();
  }

  /** Returns the second of the day at which each column's values lie. */
  private static Map<Integer, Integer> starts(List<String> titles) {
    Map<Integer, Integer> ranges = new TreeMap<>();
    Map<Integer, Integer> times = new TreeMap<>();
    Map<Integer, Integer> digits = new TreeMap<>();
    Map<Integer, Integer> numbers = new TreeMap<>();
    boolean hasClocks = false;
    for (int i = 0; i < titles.size() && titles.size() > 2; i++) {
      String title = titles.get(i).strip();
      if (title.length() > 64) {
        continue;
      }
      boolean isSure = SURE_TIME.matcher(title).find();
      Matcher found = RANGE.matcher(title);
      if (found.matches()) {
        hasClocks |= isSure;
        ranges.put(i, second(found));
      } else if (isSure && found.usePattern(TIME).matches()) {
        times.put(i, second(found));
      } else if (found.usePattern(DIGITS).matches()) {
        digits.put(i, second(found));
      } else if (found.usePattern(NUMBERED).matches()) {
        numbers.put(i, Integer.parseInt(found.group(1)));
      }
    }
    // Bare numbers might be sizes or channels, so they must cover the whole day.
    if (ranges.size() >= 2 && rise(ranges) && (hasClocks || coverDay(ranges))) {
      return ranges;
    } else if (times.size() >= 3 && rise(times)) {
      return times;
    }
    return digits.size() >= 4 && rise(digits) && coverDay(digits) ? digits : numbered(numbers);
  }

  private static int second(Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    if (clock.groupCount() > 2 && clock.group(3) != null) {
      hour = hour % 12 + (clock.group(3).equalsIgnoreCase("p") ? 12 : 0);
    }
    return 3600 * hour + (clock.group(2) == null ? 0 : 60 * Integer.parseInt(clock.group(2)));
  }

  /** Moves what follows midnight to the next day, and returns whether all lies within a day. */
  private static boolean rise(Map<Integer, Integer> starts) {
    int first = starts.values().iterator().next();
    int previous = -1;
    for (Map.Entry<Integer, Integer> start : starts.entrySet()) {
      int second = start.getValue() <= previous ? start.getValue() + DAY : start.getValue();
      if (start.getValue() > DAY || second <= previous || second > first + DAY) {
        return false;
      }
      start.setValue(second);
      previous = second;
    }
    return true;
  }

  private static boolean coverDay(Map<Integer, Integer> starts) {
    List<Integer> seconds = List.copyOf(starts.values());
    return IntStream.range(0, seconds.size())
        .allMatch(i -> seconds.get(i) == seconds.get(0) + i * DAY / seconds.size());
  }

  private static Map<Integer, Integer> numbered(Map<Integer, Integer> numbers) {
    List<Integer> counted = List.copyOf(numbers.values());
    int count = counted.size();
    if (!Set.of(24, 48, 96, 144, 288).contains(count)
        || counted.get(0) > 1
        || !IntStream.range(0, count).allMatch(i -> counted.get(i) == counted.get(0) + i)) {
      return Map.of();
    }
    numbers.replaceAll((column, number) -> (number - counted.get(0)) * (DAY / count));
    return numbers;
  }

  /**
   * Returns the fold of such titles, which it changes to those of one row. Columns between two
   * intervals, such as a flag beside each, go with the interval before them.
   */
  static Optional<LineFold> fold(
      List<Title> titles, IntPredicate belongsToDay, Consumer<String> remarks) {
    Map<Integer, Integer> starts =
        starts(titles.stream().map(title -> title.isPlain() ? title.name() : "").toList());
    List<Integer> columns = List.copyOf(starts.keySet());
    if (columns.isEmpty()) {
      return Optional.empty();
    }
    int first = columns.get(0);
    int stride = columns.get(1) - first;
    int end = first + stride * columns.size();
    if (end > titles.size()
        || !IntStream.range(0, columns.size())
            .allMatch(i -> columns.get(i) == first + i * stride)) {
      return Optional.empty();
    }
    List<LineFold.Part> parts = new ArrayList<>();
    starts.forEach(
        (column, second) -> {
          Map<Integer, Integer> moves = new HashMap<>();
          IntStream.range(0, stride).forEach(i -> moves.put(first + i, column + i));
          parts.add(new LineFold.Part(moves, List.of(column), second));
        });
    int start = parts.get(0).seconds();
    remarks.accept(
        "Read the %s columns from %s to %s as one series, value, with the first at %02d:%02d of each day; --interval-columns none keeps them apart."
            .formatted(
                columns.size(),
                shown(titles.get(first).name()),
                shown(titles.get(end - stride).name()),
                start / 3600,
                start / 60 % 60));
    titles.set(first, new Title("value", null));
    Set<Integer> hidden =
        IntStream.range(first + stride, end).boxed().collect(Collectors.toCollection(HashSet::new));
    List<Integer> once = new ArrayList<>();
    for (int i = 0; i < titles.size(); i++) {
      if (i >= end && TOTAL.matcher(titles.get(i).words()).matches()) {
        remarks.accept(
            "Left out column %s, the day's total.".formatted(shown(titles.get(i).name())));
        hidden.add(i);
      } else if ((i < first || i >= end) && belongsToDay.test(i)) {
        once.add(i);
      }
    }
    hidden.forEach(column -> titles.set(column, Title.NONE));
    return Optional.of(new LineFold(parts, hidden, once));
  }
}
