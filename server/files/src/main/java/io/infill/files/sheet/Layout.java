package io.infill.files.sheet;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's table lies. Columns count from 0.
 *
 * @param headerLine the line of the titles, or 0
 * @param fit how many of the first rows have a time and the header's width
 * @param remarks what the user should be told about these findings
 * @param doubt why the file cannot be read this way without a word from the user
 */
record Layout(
    long headerLine,
    long firstDataLine,
    List<Title> titles,
    TimeColumns time,
    int fit,
    List<String> remarks,
    @Nullable String doubt) {

  int timeColumn() {
    return time.first();
  }

  /** Returns a column's number for its title, in any letter case, or its position from 1; or -1. */
  static int find(List<Title> titles, String wanted) {
    List<String> names = titles.stream().map(Title::name).toList();
    int found = names.indexOf(wanted);
    for (int i = 0; i < names.size() && found < 0; i++) {
      found = names.get(i).equalsIgnoreCase(wanted) ? i : -1;
    }
    if (found < 0 && wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= names.size()) {
      return Integer.parseInt(wanted) - 1;
    }
    return found;
  }
}
