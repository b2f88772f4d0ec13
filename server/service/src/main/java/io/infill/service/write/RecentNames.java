package io.infill.service.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * Decodes names that come again and again, such as measurements, to the same strings. That saves
 * making and hashing each, here and in the engine. For one thread.
 */
public final class RecentNames {
  private static final int SLOTS = 256;
  private static final int MAX_LENGTH = 64;

  private final @Nullable String[] recent = new String[SLOTS];

  /** Starts with no names. */
  public RecentNames() {}

  /** Returns the text of some UTF-8. */
  public String of(byte[] bytes, int from, int to) {
    if (to - from > MAX_LENGTH) {
      return new String(bytes, from, to - from, UTF_8);
    }
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = hash * 31 + bytes[i];
    }
    int slot = (hash ^ (hash >>> 8)) & (SLOTS - 1);
    String known = recent[slot];
    if (known == null || !isAscii(known, bytes, from, to)) {
      known = new String(bytes, from, to - from, UTF_8);
      recent[slot] = known;
    }
    return known;
  }

  /** Returns whether some bytes are ASCII and spell a text. */
  public static boolean isAscii(String text, byte[] bytes, int from, int to) {
    if (text.length() != to - from) {
      return false;
    }
    for (int i = from; i < to; i++) {
      if (text.charAt(i - from) != bytes[i]) {
        return false;
      }
    }
    return true;
  }
}
