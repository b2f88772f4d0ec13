package io.infill.http.axibase;

/** Names in which {@code *} is any run of characters and {@code ?} any one. */
final class Glob {
  private Glob() {}

  static boolean isWild(String pattern) {
    return pattern.contains("*") || pattern.contains("?");
  }

  /**
   * Goes back only to the latest star, so no pattern takes more than the product of the lengths.
   */
  static boolean matches(String pattern, String text) {
    int p = 0;
    int afterStar = -1;
    int starEnd = 0;
    for (int t = 0; t < text.length(); ) {
      if (pattern.startsWith("*", p)) {
        afterStar = ++p;
        starEnd = t;
      } else if (pattern.startsWith("?", p)) {
        p++;
        t = text.offsetByCodePoints(t, 1);
      } else if (p < pattern.length() && pattern.charAt(p) == text.charAt(t)) {
        p++;
        t++;
      } else if (afterStar >= 0) {
        p = afterStar;
        t = ++starEnd;
      } else {
        return false;
      }
    }
    return pattern.chars().skip(p).allMatch(c -> c == '*');
  }
}
