package io.infill.files.cells;

/** The order of the parts of a date that does not show it, such as 01/02/2024. */
public enum DateOrder {
  DMY("day first"),
  MDY("month first"),
  YMD("year first");

  private final String words;

  DateOrder(String words) {
    this.words = words;
  }

  /** Returns the order as messages put it. */
  public String words() {
    return words;
  }
}
