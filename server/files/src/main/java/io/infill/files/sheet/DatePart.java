package io.infill.files.sheet;

import java.util.Locale;
import java.util.regex.Pattern;

/** The parts of a time that may have a column of their own, with their usual titles. */
enum DatePart {
  YEAR("year|yr|yy|yyyy|jahr|año|année|anno|ano|jaar|år|年"),
  MONTH("month|mon?|mm|monat|m[eê]s|mois|mese|maand|月"),
  DAY("day|dy|da|dd|tag|d[ií]a|jour|giorno|dag|日"),
  DAY_OF_YEAR(
      "(?:dec(?:imal)? ?|frac )?(?:doy|day ?of ?(?:the )?year|julian(?: ?(?:day|date))?|jul|j ?day|jd|y ?day|year ?day|day ?(?:no|num|number))|day rtm|ddd"),
  HOUR(
      "(?:dec(?:imal)? ?)?(?:hours?|hrs?)|hour (?:of day|ending|beginning|dec|decimal|utc)|hh|stunde|时|時"),
  HOUR_MINUTE("hh ?mm|hr ?mi?n|hour ?min(?:ute)?(?: rtm)?|hhmm time|time hhmm"),
  MINUTE("minutes?|min|mi|mn|mm|minuto|分"),
  SECOND("seconds?|secs?|ss|sekunde|秒"),
  MILLI("millitm|millis(?:econds?)?|m ?secs?|ms");

  private final Pattern titles;

  DatePart(String titles) {
    this.titles = Pattern.compile(titles);
  }

  boolean names(Title title) {
    return title.type() == null
        && (titles.matcher(title.words()).matches()
            || titles.matcher(title.name().toLowerCase(Locale.ROOT)).matches());
  }
}
