package io.infill.fill.mark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.fill.error.Refusals;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What one statement did to one series.
 *
 * @param start the first time that it touched
 * @param end the last
 * @param points how many readings it set aside or restored
 */
public record MarkNote(Act act, long markedAt, long start, long end, long points) {
  /** The most characters in a reason, which each marked series keeps. */
  private static final int MOST_REASON = 1_000;

  /** What a statement does. */
  public enum Kind {
    BAD,
    OFF,
    UNMARK;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Who does what, and why. A Java program has no user. */
  public record Act(Kind kind, @Nullable String reason, @Nullable String user) {
    public Act {
      if (reason != null && reason.length() > MOST_REASON) {
        throw Refusals.limit("A reason may have at most " + MOST_REASON + " characters");
      }
    }
  }

  byte[] encode() {
    return (act.kind.name()
            + ' '
            + markedAt
            + ' '
            + start
            + ' '
            + end
            + ' '
            + points
            + ' '
            + encode(act.user)
            + ' '
            + encode(act.reason))
        .getBytes(UTF_8);
  }

  private static String encode(@Nullable String text) {
    return text == null ? "-" : "=" + URLEncoder.encode(text, UTF_8);
  }

  static MarkNote decode(byte[] stored) {
    String[] words = new String(stored, UTF_8).split(" ", -1);
    return new MarkNote(
        new Act(Kind.valueOf(words[0]), decode(words[6]), decode(words[5])),
        Long.parseLong(words[1]),
        Long.parseLong(words[2]),
        Long.parseLong(words[3]),
        Long.parseLong(words[4]));
  }

  private static @Nullable String decode(String word) {
    return word.startsWith("=") ? URLDecoder.decode(word.substring(1), UTF_8) : null;
  }
}
