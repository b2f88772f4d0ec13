package io.infill.files.sheet;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's table lies. Columns count from 0.
 *
 * @param kinds what each column's first cells look like
 * @param leastWidth how many cells a row needs, if it may leave out its last ones; else 0
 * @param remarks what the user should be told about these findings
 * @param doubt why the file cannot be read this way without a word from the user
 */
record SheetLayout(
    Header header,
    List<Title> titles,
    List<FirstLines.Kind> kinds,
    TimeColumns time,
    @Nullable LineFold fold,
    int leastWidth,
    Fit fit,
    List<String> remarks,
    @Nullable String doubt) {
  /**
   * How well the first rows bear a layout out.
   *
   * @param near how many have a time and about the header's width
   * @param exact how many of those have just its width
   * @param shaped how many have just its width, with a time or without
   * @param empty how many columns have no cell at all
   */
  record Fit(int rows, int near, int exact, int shaped, int empty) {
    boolean isConvincing() {
      return near > 0 && 2 * near >= rows;
    }
  }

  /** Returns the same layout with more columns, which rows may leave out. */
  SheetLayout widened(List<Title> all, List<FirstLines.Kind> allKinds) {
    Header joined = new Header(header.line(), header.firstDataLine(), header.lines(), false);
    return new SheetLayout(
        joined,
        all,
        allKinds,
        time,
        fold,
        leastWidth > 0 ? leastWidth : width(),
        fit,
        remarks,
        doubt);
  }

  boolean isUsed(int column) {
    return time.all().contains(column)
        || !titles.get(column).name().isEmpty()
        || (fold != null && fold.hidden().contains(column));
  }

  /** Returns the number of columns up to the last one that is used. */
  int width() {
    return IntStream.range(0, titles.size()).filter(this::isUsed).max().orElseThrow() + 1;
  }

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
