package io.infill.files.sheet;

import io.infill.engine.DataType;
import io.infill.files.cells.DateOrder;
import io.infill.files.cells.Formulas;
import io.infill.files.cells.TimeUnit;
import io.infill.files.cells.ZoneWords;
import java.text.Normalizer;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The title of a column, empty if it has none.
 *
 * @param type what a title such as {@code temp(FLOAT)} declares, as exports write it
 */
public record Title(String name, @Nullable DataType type) {
  private static final Pattern TYPED =
      Pattern.compile(
          "(.+)\\((%s)\\)"
              .formatted(
                  String.join("|", Arrays.stream(DataType.values()).map(Enum::name).toList())),
          Pattern.DOTALL);
  private static final Pattern UNIT = Pattern.compile("[ _(\\[](ns|us|µs|ms|s|sec|min|h)[)\\]]?$");
  private static final Pattern REMARK = Pattern.compile("[(\\[].{0,40}|utc$|[^\\p{L}]");
  private static final Pattern TIME_PART = Pattern.compile("time|date|zeit|stamp|epoch|时间|日期");
  private static final Pattern DATE_PART = Pattern.compile("(?iu)date|datum|day|fecha|日期|дата");
  private static final Pattern ZONE =
      Pattern.compile(
          "(?i)(?<![a-z])(?:utc|gmt) ?(?:([-+\u2212])(1[0-4]|0?\\d)(?::?([0-5]\\d))?)?[)\\]]?$");
  private static final Pattern CAMEL_ZONE = Pattern.compile("(?<=[a-z])(?=U[Tt][Cc]|GMT)");
  private static final Set<String> SHORT_TIME_NAMES = Set.of("t", "ts", "dt", "ds");
  private static final Set<String> TIME_NAMES =
      Set.of(
          ("time timestamp yyyymmdd datetime date epoch epochtime unixtime unixtimestamp zeit zeitstempel"
                  + " zeitpunkt datum uhrzeit datumzeit datumuhrzeit fecha hora fechahora heure"
                  + " horodatage dateheure tijd 时间 时间戳 日期 日時 時刻 時間 시간 время дата")
              .split(" ", -1));

  private static final Pattern CAMEL = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern BRACKETS = Pattern.compile("(?s)(?<=.)[(\\[].*");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\d]+");
  private static final Pattern DATE_ORDER =
      Pattern.compile("(?i)(?<!y.?)(?:(dd[-/.]mm[-/.]yy)|(mm[-/.]dd[-/.]yy))|yy[-/.]mm[-/.]dd");

  private static final Pattern COORDINATE =
      Pattern.compile(
          "(?:.* )?(?:lat|latitude|latitud|lon|lng|long|longitude|longitud|breitengrad|längengrad)(?: .*)?");
  static final Title NONE = new Title("", null);

  static Title of(String text, boolean isCsv) {
    Matcher typed = TYPED.matcher(text);
    if (typed.matches()) {
      String name = isCsv ? Formulas.unguard(typed.group(1)) : typed.group(1);
      return new Title(name, DataType.valueOf(typed.group(2)));
    }
    return new Title(Normalizer.normalize(text.strip(), Normalizer.Form.NFC), null);
  }

  /** Returns how surely this names the time column, from 0 to 3. */
  int timeRank() {
    if (!isPlain()) {
      return 0;
    }
    String lower = name.toLowerCase(Locale.ROOT);
    String word = REMARK.matcher(UNIT.matcher(lower).replaceFirst("")).replaceAll("");
    if (TIME_NAMES.contains(word)) {
      return 3;
    }
    return SHORT_TIME_NAMES.contains(lower) ? 2 : TIME_PART.matcher(word).find() ? 1 : 0;
  }

  /**
   * Returns the name's words in lower case, without what stands in brackets: TagName is "tag name".
   */
  public String words() {
    String spaced = CAMEL.matcher(BRACKETS.matcher(name).replaceFirst("")).replaceAll(" ");
    return BETWEEN_WORDS.matcher(spaced).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }

  /** Returns whether the title was not written by an export, whose columns need no guesses. */
  public boolean isPlain() {
    return type == null && !name.startsWith("root.");
  }

  /** Returns the order in a title such as dd/MM/yyyy. */
  public Optional<DateOrder> dateOrder() {
    Matcher order = DATE_ORDER.matcher(name);
    return order.find()
        ? Optional.of(
            order.group(1) != null
                ? DateOrder.DMY
                : order.group(2) != null ? DateOrder.MDY : DateOrder.YMD)
        : Optional.empty();
  }

  /** Returns whether the title is that of a latitude or a longitude. */
  public boolean namesCoordinate() {
    return COORDINATE.matcher(words()).matches();
  }

  boolean namesDate() {
    return DATE_PART.matcher(name).find();
  }

  /**
   * Returns the offset at the end of a title such as {@code MST}, {@code time_utc} or {@code Time,
   * GMT-05:00}.
   */
  Optional<ZoneOffset> offset() {
    if (name.matches("[A-Z]{3,4}")) {
      return ZoneWords.find(name).map(ZoneOffset.class::cast);
    }
    Matcher zone = ZONE.matcher(CAMEL_ZONE.matcher(name).replaceFirst(" "));
    if (!zone.find()) {
      return Optional.empty();
    }
    int hours = zone.group(2) == null ? 0 : Integer.parseInt(zone.group(2));
    int minutes = zone.group(3) == null ? 0 : Integer.parseInt(zone.group(3));
    int sign = "+".equals(zone.group(1)) ? 1 : -1;
    return Optional.of(ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes));
  }

  /** Returns the unit in a title such as {@code Time(ms)} or {@code time_s}. */
  public @Nullable TimeUnit timeUnit() {
    Matcher unit = UNIT.matcher(name.toLowerCase(Locale.ROOT));
    if (!unit.find()) {
      return null;
    }
    return TimeUnit.valueOf(
        unit.group(1).replace("µ", "u").replace("sec", "s").toUpperCase(Locale.ROOT));
  }
}
