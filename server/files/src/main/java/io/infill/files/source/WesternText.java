package io.infill.files.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Judges whether text that was decoded as Windows-1252 was written in it. Nearly any bytes decode,
 * but those of another code page give words that no Western language could have.
 */
final class WesternText {
  static final Charset CHARSET = Charset.forName("windows-1252");

  // French, German, Spanish, Portuguese, Italian, Catalan, Dutch, Danish, Swedish and Finnish.
  // Icelandic is left out: its own letters sit where Turkish has its commonest ones.
  private static final List<String> ALPHABETS =
      List.of(
          "àâæçéèêëîïôœùûüÿ",
          "äöüßé",
          "áéíóúüñ",
          "áàâãçéêíóôõú",
          "àèéìòù",
          "àçéèíïóòúü",
          "áéèëíïóöü",
          "æøåé",
          "åäöé");
  private static final String SIGNS = "°µ²³¹€£¥¢§±×÷·«»‘’“”„–—…•™©®¼½¾‰ºª¡¿´\u00a0\u00ad";
  private static final Pattern ODD =
      Pattern.compile(
          String.join(
              "|",
              "[\\p{L}&&[^\\p{ASCII}µºª]]{4}",
              "\\p{L}[³¹£¥¢§¼½¾±¡¿„”…©®«»™‰]\\p{L}",
              "[£¥¹¼¾¡]\\p{Ll}",
              "[ìò]\\p{L}",
              "\\p{Ll}[À-ÖØ-Þ]"));
  private static final Pattern LETTER = Pattern.compile("[\\p{L}&&[^µºª]]");
  private static final String LONE_LETTERS = "àéèóåøÀÉØ";
  private static final int LONGEST_WORD = 64;

  private WesternText() {}

  /** Returns the first word that does not look Western. */
  static Optional<String> doubt(Reader reader) throws IOException {
    StringBuilder word = new StringBuilder();
    boolean isAscii = true;
    char[] chars = new char[1 << 14];
    for (int count = 0; count >= 0; ) {
      count = reader.read(chars);
      for (int i = 0; i < (count < 0 ? 1 : count); i++) {
        char c = count < 0 ? ' ' : chars[i];
        if (((c >= 0x80 && c != '\u00a0') || Character.isLetter(c))
            && word.length() < LONGEST_WORD) {
          word.append(c);
          isAscii &= c < 0x80;
        } else if (isAscii || isWestern(word.toString())) {
          word.setLength(0);
          isAscii = true;
        } else {
          return Optional.of(word.toString());
        }
      }
    }
    return Optional.empty();
  }

  /** Returns a word as UTF-8 would have read its bytes. */
  static String asUtf8(String word) {
    return new String(word.getBytes(CHARSET), UTF_8);
  }

  static boolean isUtf8(String word) {
    return word.indexOf('\uFFFD') < 0 && asUtf8(word).indexOf('\uFFFD') < 0;
  }

  private static boolean isWestern(String word) {
    if (isUtf8(word) || ODD.matcher(word).find()) {
      return false;
    }
    if (word.chars().allMatch(c -> c >= 0x80)
        && (word.length() > 2 || LETTER.matcher(word).find())
        && !(word.length() == 1 && LONE_LETTERS.contains(word))) {
      return false;
    }
    int[] letters =
        word.toLowerCase(Locale.ROOT)
            .chars()
            .filter(c -> c >= 0x80 && SIGNS.indexOf(c) < 0)
            .toArray();
    return ALPHABETS.stream().anyMatch(alphabet -> hasAll(alphabet, letters));
  }

  private static boolean hasAll(String alphabet, int[] letters) {
    for (int letter : letters) {
      if (alphabet.indexOf(letter) < 0) {
        return false;
      }
    }
    return true;
  }
}
