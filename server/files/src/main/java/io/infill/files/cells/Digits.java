package io.infill.files.cells;

/** What numbers and times share. */
final class Digits {
  private Digits() {}

  static boolean is(char c) {
    return c >= '0' && c <= '9';
  }

  static int runEnd(char[] text, int from, int to) {
    int end = from;
    while (end < to && Digits.is(text[end])) {
      end++;
    }
    return end;
  }

  /** Returns the value of one to nine digits, or -1 for anything else. */
  static int read(char[] text, int from, int to) {
    int value = 0;
    for (int i = from; i < to; i++) {
      if (!is(text[i])) {
        return -1;
      }
      value = value * 10 + (text[i] - '0');
    }
    return from == to || to - from > 9 ? -1 : value;
  }

  /** Returns the value of two digits, or -1. */
  static int pair(char[] text, int at) {
    int tens = text[at] - '0';
    int ones = text[at + 1] - '0';
    return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -1 : 10 * tens + ones;
  }

  /** Replaces full-width forms with ASCII, and every kind of space with the plain one. */
  static String plain(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= '\uFF01' && c <= '\uFF5E') {
        chars[i] = (char) (c - '\uFF01' + '!');
      } else if (c >= 0xa0 && Character.isSpaceChar(c)) {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }
}
