package io.infill.files.cells;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The words that may stand in a date or beside a time of day. */
final class DateWords {
  enum Kind {
    MONTH,
    /** The value is the hours to add: 0 or 12. */
    HALF_DAY,
    ZONE,
    FILLER
  }

  record Word(Kind kind, int value) {}

  private static final List<String> LANGUAGES = List.of("de", "fr", "es", "it", "pt", "nl", "sv");
  private static final Word FILLER = new Word(Kind.FILLER, 0);

  private final Map<String, Word> words = new HashMap<>();
  private boolean hasOtherLanguages;

  DateWords() {
    for (Month month : Month.values()) {
      putEnglish(month.name(), new Word(Kind.MONTH, month.getValue()));
    }
    for (DayOfWeek day : DayOfWeek.values()) {
      putEnglish(day.name(), FILLER);
    }
    put("sept", new Word(Kind.MONTH, 9));
    put("mrz mär", new Word(Kind.MONTH, 3));
    put("t at of st nd rd th de um uhr à 年 月 日 년 월 일", FILLER);
    put("am 上午 午前 오전", new Word(Kind.HALF_DAY, 0));
    put("pm 下午 午後 오후", new Word(Kind.HALF_DAY, 12));
    ZoneWords.all().forEach(name -> put(name, new Word(Kind.ZONE, 0)));
  }

  @Nullable Word find(String text) {
    String key = text.toLowerCase(Locale.ROOT);
    // Loading the other languages takes a tenth of a second, which most files need not pay.
    if (!words.containsKey(key) && !hasOtherLanguages) {
      hasOtherLanguages = true;
      LANGUAGES.forEach(language -> putLanguage(Locale.forLanguageTag(language)));
    }
    return words.get(key);
  }

  private void putLanguage(Locale locale) {
    for (Month month : Month.values()) {
      Word word = new Word(Kind.MONTH, month.getValue());
      put(month.getDisplayName(TextStyle.FULL, locale), word);
      put(month.getDisplayName(TextStyle.SHORT, locale).replace(".", ""), word);
    }
    for (DayOfWeek day : DayOfWeek.values()) {
      put(day.getDisplayName(TextStyle.FULL, locale), FILLER);
    }
  }

  private void putEnglish(String name, Word word) {
    put(name + " " + name.substring(0, 3), word);
  }

  private void put(String names, Word word) {
    for (String name : names.split(" ", -1)) {
      words.putIfAbsent(name.toLowerCase(Locale.ROOT), word);
    }
  }
}
