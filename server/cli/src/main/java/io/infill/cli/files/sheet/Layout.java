package io.infill.cli.files.sheet;

import java.util.List;

/**
 * Where a file's table lies. Columns count from 0.
 *
 * @param headerLine the line of the titles, or 0
 * @param clockColumn a column with the time of day for the date in the time column, or -1
 * @param fit how many of the first rows have a time and the header's width
 * @param remarks what the user should be told about these findings
 */
record Layout(
    long headerLine,
    long firstDataLine,
    List<Title> titles,
    int timeColumn,
    int clockColumn,
    int fit,
    List<String> remarks) {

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
