package io.infill.files.cells;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The abbreviations of time zones. */
public final class ZoneWords {
  private static final Map<String, ZoneOffset> SURE =
      table(
          "+00 Z UTC GMT UT WET",
          "+01 CET MEZ WEST WAT",
          "+02 CEST MESZ EET SAST",
          "+03 EEST MSK EAT",
          "+08 AWST HKT SGT",
          "+09 JST KST",
          "+09:30 ACST",
          "+10 AEST",
          "+10:30 ACDT",
          "+11 AEDT",
          "+12 NZST",
          "+13 NZDT",
          "-02:30 NDT",
          "-03 ADT BRT",
          "-03:30 NST",
          "-04 EDT",
          "-05 EST CDT",
          "-06 MDT",
          "-07 MST PDT",
          "-08 PST AKDT",
          "-09 AKST HDT",
          "-10 HST");

  /** A word that means several zones has this offset where one of its fellows is near. */
  private record Shared(String word, int hours, String fellows, String example) {}

  private static final List<Shared> SHARED =
      List.of(
          new Shared("CST", -6, "CDT EST EDT MST MDT PST PDT", "America/Chicago"),
              new Shared("AST", -4, "ADT EST EDT", "America/Halifax"),
          new Shared("BST", 1, "GMT", "Europe/London"),
              new Shared("IST", 1, "GMT", "Asia/Kolkata"));

  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)(?:utc|gmt)? ?([-+\u2212]?)(1[0-4]|0?\\d)(?::?([0-5]\\d)(?::00)?|[.,](0+|50*|750*))?");

  private ZoneWords() {}

  private static Map<String, ZoneOffset> table(String... lines) {
    Map<String, ZoneOffset> table = new HashMap<>();
    for (String line : lines) {
      List<String> words = List.of(line.split(" ", -1));
      words.stream().skip(1).forEach(word -> table.put(word, ZoneOffset.of(words.get(0))));
    }
    return Map.copyOf(table);
  }

  static Map<String, ZoneOffset> sure() {
    return SURE;
  }

  /** Returns the zone of an abbreviation that means only one, of an offset or of a full name. */
  public static Optional<ZoneId> find(String text) {
    Matcher offset = OFFSET.matcher(text);
    if (offset.matches()) {
      int minutes =
          offset.group(3) != null
              ? Integer.parseInt(offset.group(3))
              : offset.group(4) != null
                  ? (int) (60 * Double.parseDouble("0." + offset.group(4)))
                  : 0;
      int seconds = 3600 * Integer.parseInt(offset.group(2)) + 60 * minutes;
      return Optional.of(
          ZoneOffset.ofTotalSeconds("+".contains(offset.group(1)) ? seconds : -seconds));
    } else if (text.contains("/")) {
      return ZoneId.getAvailableZoneIds().contains(text)
          ? Optional.of(ZoneId.of(text))
          : Optional.empty();
    }
    return Optional.ofNullable(SURE.get(text.toUpperCase(Locale.ROOT)));
  }

  /** Returns a zone that uses the word, if the word means several. */
  public static Optional<String> exampleOfShared(String word) {
    return SHARED.stream()
        .filter(shared -> shared.word.equalsIgnoreCase(word))
        .map(Shared::example)
        .findAny();
  }

  /** Reads a word that means several zones by the words beside it, else by the user's zone. */
  public static Optional<ZoneId> settle(String word, Set<String> others, ZoneId given) {
    for (Shared shared : SHARED) {
      if (shared.word.equalsIgnoreCase(word)
          && Stream.of(shared.fellows.split(" ", -1)).anyMatch(others::contains)) {
        return Optional.of(ZoneOffset.ofHours(shared.hours));
      }
    }
    TimeZone zone = TimeZone.getTimeZone(given);
    return Stream.of(false, true)
        .filter(
            isSummer ->
                zone.getDisplayName(isSummer, TimeZone.SHORT, Locale.US).equalsIgnoreCase(word))
        .<ZoneId>map(
            isSummer ->
                ZoneOffset.ofTotalSeconds(zone.getRawOffset() / 1000 + (isSummer ? 3600 : 0)))
        .findFirst();
  }
}
