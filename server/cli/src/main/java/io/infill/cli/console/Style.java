package io.infill.cli.console;

/** The few colours that the commands use. None is the only sign of what it means. */
public enum Style {
  HEADING("1"),
  FAINT("2"),
  ERROR("1;31"),
  MEASURED("36"),
  FILLED("33");

  private final String code;

  Style(String code) {
    this.code = code;
  }

  /** Returns the text in this style, or as it is if there is no colour. */
  public String paint(String text, boolean color) {
    return color && !text.isEmpty() ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}
