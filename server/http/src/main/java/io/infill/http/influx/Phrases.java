package io.infill.http.influx;

import java.util.List;
import java.util.stream.Stream;

/**
 * The words that InfluxDB's clients search an error for. Its Java client looks at no status, and
 * sends a batch again for ever unless it finds one of them.
 */
final class Phrases {
  static final String UNPARSED = "unable to parse";
  static final String CONFLICT = "field type conflict";
  static final String EXPIRED = "points beyond retention policy";
  static final String NO_DATABASE = "database not found";
  static final String BAD_LOGIN = "authorization failed";
  static final String NO_RIGHT = "user is not authorized to write to database";

  /** On the first, Telegraf creates the database and sends again. The second counts as success. */
  private static final List<String> MISLEADING =
      List.of(NO_DATABASE, "hinted handoff queue not empty");

  private Phrases() {}

  /** Returns a message, which may quote a user's text, such that clients give their batch up. */
  static String asFinal(String message) {
    String text = message;
    for (String phrase : MISLEADING) {
      text = text.replace(phrase, phrase.replace(' ', '_'));
    }
    return Stream.of(UNPARSED, CONFLICT, EXPIRED).anyMatch(text::contains)
        ? text
        : text + " (no use to send again, as with \"" + UNPARSED + "\")";
  }
}
