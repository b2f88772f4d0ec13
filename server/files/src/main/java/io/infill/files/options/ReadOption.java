package io.infill.files.options;

import io.infill.files.cells.DateOrder;
import io.infill.files.cells.TimeUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the user may say about a file. The command line and the server offer the same list. */
public enum ReadOption {
  ENCODING("NAME", "Such as windows-1251 or GBK."),
  SEPARATOR("CHAR", "One character, tab, or spaces for aligned columns."),
  SHEET("NAME", "The sheet of a workbook, by name or number."),
  ARRAY("PATH", "The array of a JSON document, such as energy.values."),
  HEADER_LINE("N", "The line with the column titles; 0 if there is none."),
  LAST_LINE("N", "The last line of data."),
  TIME_COLUMN(
      "COLUMN",
      "Its title or number. Repeat it for a date and a time of day, or for year, month and so on."),
  ZONE_COLUMN("COLUMN", "The column with the zone of each row's time, or none."),
  INTERVAL_COLUMNS("RULE", "none, if titles such as 00:30 are no times of day; else auto."),
  TIME_UNIT("UNIT", "For times that are numbers: ns, us, ms, s, min, h, spreadsheet or digits."),
  TIME_PATTERN("PATTERN", "For unusual times, a Java pattern such as \"yyyy-DDD HH:mm\"."),
  DATE_ORDER("ORDER", "For dates such as 01/02/2024: dmy, mdy or ymd."),
  CLOCK_CHANGE(
      "RULE",
      "For a local time that a clock change repeats or skips: earlier, later, or ordered (by the order of the rows)."),
  DECIMAL("MARK", "point or comma."),
  NULL(
      "WORD",
      "A cell that means no value, such as -200, or wind=99 for one column. May be repeated."),
  OFF(
      "WORD",
      "A cell that means that its series is off until its next value, such as unavailable, or pump=0 for one column. No fill gives a value there. May be repeated."),
  KEEP(
      "WORD",
      "A cell that is a value though it looks like none, such as -9999, or depth=-9999 for one column; or all. May be repeated."),
  TYPE("COLUMN=TYPE", "The type of a new series, such as code=TEXT. May be repeated."),
  DEVICE_COLUMN("COLUMN", "A column that names each row's series, or none. May be repeated.");

  private final String label;
  private final String help;

  ReadOption(String label, String help) {
    this.label = label;
    this.help = help;
  }

  /** Returns the option with a name such as "time-column". */
  public static Optional<ReadOption> named(String name) {
    return Arrays.stream(values()).filter(option -> option.flag().equals("--" + name)).findAny();
  }

  /** Returns the option as the command line spells it. */
  public String flag() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns the flag with a value, quoted so that it can be pasted into a shell. */
  public String with(String value) {
    boolean isBare = value.matches("[\\w@%+=:,./-]+");
    return flag()
        + (value.startsWith("-") ? "=" : " ")
        + (isBare ? value : "'" + value.replace("'", "'\\''") + "'");
  }

  /** Returns what stands for the value in help. */
  public String label() {
    return label;
  }

  /** Returns a sentence or two of help. */
  public String help() {
    return help;
  }

  /** Returns the words that the option takes, for completion; none if its value is free. */
  public List<String> choices() {
    Enum<?>[] constants =
        switch (this) {
          case TIME_UNIT -> TimeUnit.values();
          case DATE_ORDER -> DateOrder.values();
          case CLOCK_CHANGE -> ReadOptions.ClockChange.values();
          case DECIMAL -> ReadOptions.Decimal.values();
          default -> new Enum<?>[0];
        };
    return Arrays.stream(constants).map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
  }

  /** Returns whether the option may be given several times. */
  public boolean repeats() {
    return this == TIME_COLUMN
        || this == NULL
        || this == OFF
        || this == KEEP
        || this == DEVICE_COLUMN
        || this == TYPE;
  }
}
