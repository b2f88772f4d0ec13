package io.infill.engine.value;

import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Checks a text on its way in. */
public final class Utf8 {
  private Utf8() {}

  /** Encodes a text, refusing the lone surrogates that Java would silently turn into "?". */
  public static byte[] encode(String text, String owner) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i)) && Character.charCount(text.codePointAt(i++)) < 2) {
        throw new InfillException(
            InfillException.Kind.INVALID, owner + " has a text that is not valid Unicode");
      }
    }
    return limited(text.getBytes(StandardCharsets.UTF_8), owner);
  }

  /** Returns whether bytes are well-formed UTF-8. */
  public static boolean isValid(byte[] bytes) {
    for (byte each : bytes) {
      if (each < 0) {
        return Arrays.equals(
            new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8), bytes);
      }
    }
    return true;
  }

  /** Refuses a text that is too long. */
  public static byte[] limited(byte[] text, String owner) {
    if (text.length > WriteBatch.MAX_TEXT_BYTES) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "%s has a text of %s bytes; the limit is %s"
              .formatted(owner, text.length, WriteBatch.MAX_TEXT_BYTES));
    }
    return text;
  }
}
