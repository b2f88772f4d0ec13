package io.infill.files.cells;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The abbreviations of time zones. */
public final class ZoneWords {
  private static final Map<String, ZoneOffset> USUAL =
      table(
          "+00 Z UTC GMT UT WET",
          "+01 CET MEZ WEST WAT",
          "+02 CEST MESZ EET SAST",
          "+03 EEST MSK EAT IDT TRT",
          "+05 PKT",
          "+05:45 NPT",
          "+07 WIB ICT",
          "+08 AWST HKT SGT MYT PHT WITA",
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

  /**
   * One meaning of a word that has several. It holds beside one of its fellows, or for a user in
   * one of its places. A word that is also in {@link #USUAL} has that meaning for everybody else.
   */
  private record Shared(String word, String offset, String fellows, String places) {}

  private static final String AMERICAS =
      "America/(?!Havana).*|US/.*|Canada/.*|Mexico/.*|Atlantic/Bermuda|[CEMP]ST\\d.DT";
  private static final List<Shared> SHARED =
      List.of(
          new Shared("CST", "-05", "", "America/Havana|Cuba"),
          new Shared("CDT", "-04", "", "America/Havana|Cuba"),
          new Shared("CST", "-06", "CDT EST EDT MST MDT PST PDT", "America/Chicago|" + AMERICAS),
          new Shared(
              "CST",
              "+08",
              "",
              "Asia/Shanghai|Asia/(?:Taipei|Maca[ou]|Ch[ou]ng[qk]ing|Harbin)|PRC"),
          new Shared("AST", "-04", "ADT EST EDT", "America/Halifax|" + AMERICAS),
          new Shared("AST", "+03", "", "Asia/Riyadh|Asia/(?:Baghdad|Kuwait|Qatar|Bahrain|Aden)"),
          new Shared(
              "BST",
              "+01",
              "GMT",
              "Europe/London|Europe/(?:Belfast|Jersey|Guernsey|Isle_of_Man)|GB.*"),
          new Shared("BST", "+06", "", "Asia/Dhaka|Asia/Dacca"),
          new Shared("IST", "+05:30", "", "Asia/Kolkata|Asia/Calcutta"),
          new Shared("IST", "+01", "GMT", "Europe/Dublin|Eire"),
          new Shared("IST", "+02", "IDT", "Asia/Jerusalem|Asia/Tel_Aviv|Israel"),
          new Shared("PST", "-08", "PDT", "America/Los_Angeles"),
          new Shared("PST", "+08", "", "Asia/Manila"),
          new Shared("PST", "+05", "", "Asia/Karachi"));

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

  /** Returns all abbreviations, in capitals. */
  static Stream<String> all() {
    return Stream.concat(USUAL.keySet().stream(), SHARED.stream().map(Shared::word));
  }

  /** Returns the usual meaning of an abbreviation in capitals, if it has one. */
  static @Nullable ZoneOffset usual(String word) {
    return USUAL.get(word);
  }

  /** Returns whether a word may stand beside an offset. One that is unknown may beside any. */
  static boolean mayMean(String word, int seconds) {
    ZoneOffset usual = USUAL.get(word);
    return (usual == null ? meanings(word).findAny().isEmpty() : usual.getTotalSeconds() == seconds)
        || meanings(word).anyMatch(one -> ZoneOffset.of(one.offset).getTotalSeconds() == seconds);
  }

  private static Stream<Shared> meanings(String word) {
    return SHARED.stream().filter(shared -> shared.word.equalsIgnoreCase(word));
  }

  /** Returns the zone of an abbreviation as it is usually meant, of an offset or of a full name. */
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
    return Optional.ofNullable(USUAL.get(text.toUpperCase(Locale.ROOT)));
  }

  /** Returns a place for each meaning of a word that has several, and else none. */
  public static List<String> places(String word) {
    return meanings(word).map(shared -> shared.places.split("\\|", 2)[0]).sorted().toList();
  }

  /** Reads a word that means several zones by the user's zone, or by the words beside it. */
  public static Optional<ZoneOffset> settle(String word, Set<String> others, ZoneId given) {
    return meanings(word)
        .filter(
            shared ->
                given.getId().matches(shared.places)
                    || given.normalized().equals(ZoneOffset.of(shared.offset)))
        .filter(shared -> !isContradicted(shared, others))
        .findFirst()
        .or(() -> meanings(word).filter(shared -> hasFellow(shared, others)).findFirst())
        .map(shared -> ZoneOffset.of(shared.offset));
  }

  // Cuba has a CDT too, so that word does not speak against it.
  private static boolean isContradicted(Shared meaning, Set<String> others) {
    Set<String> telling = new HashSet<>(others);
    telling.removeIf(
        other -> meanings(other).anyMatch(shared -> shared.places.equals(meaning.places)));
    return meanings(meaning.word)
        .anyMatch(rival -> !rival.equals(meaning) && hasFellow(rival, telling));
  }

  private static boolean hasFellow(Shared meaning, Set<String> others) {
    return !meaning.fellows.isEmpty()
        && Stream.of(meaning.fellows.split(" ", -1)).anyMatch(others::contains);
  }
}
