package io.infill.cli.files.sheet;

import io.infill.cli.files.cells.DateOrder;
import io.infill.cli.files.cells.TimeUnit;
import io.infill.engine.DataType;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a text file leaves open. Use as a mixin. */
public final class ReadOptions {
  enum Decimal {
    POINT,
    COMMA
  }

  enum ClockChange {
    EARLIER,
    LATER,
    ORDERED
  }

  @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1251 or GBK.")
  @Nullable Charset encoding;

  @Option(names = "--separator", paramLabel = "CHAR", description = "One character, or tab.")
  @Nullable String separator;

  @Option(
      names = "--header-line",
      paramLabel = "N",
      description = "The line with the column titles; 0 if there is none.")
  @Nullable Long headerLine;

  @Option(
      names = "--time-column",
      paramLabel = "COLUMN",
      description =
          "Its title or number. Repeat it for a date and a time of day, or for year, month and so on.")
  List<String> timeColumns = new ArrayList<>();

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "For times that are numbers: ns, us, ms, s, min, h, spreadsheet or digits.")
  @Nullable TimeUnit timeUnit;

  @Option(
      names = "--time-pattern",
      paramLabel = "PATTERN",
      description = "For unusual times, a Java pattern such as \"yyyy-DDD HH:mm\".")
  @Nullable String timePattern;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "For dates such as 01/02/2024: dmy, mdy or ymd.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--clock-change",
      paramLabel = "RULE",
      description =
          "For a local time that a clock change repeats or skips: earlier, later, or ordered"
              + " (by the order of the rows).")
  @Nullable ClockChange clockChange;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  @Nullable Decimal decimal;

  @Option(
      names = "--null",
      paramLabel = "WORD",
      description = "A cell that means no value, such as -9999. May be repeated.")
  List<String> nulls = new ArrayList<>();

  @Option(
      names = "--type",
      paramLabel = "COLUMN=TYPE",
      description = "The type of a new series, such as code=TEXT. May be repeated.")
  Map<String, DataType> types = new LinkedHashMap<>();

  @Option(
      names = "--device-column",
      paramLabel = "COLUMN",
      description = "The column that names each row's device, or none; Device by default.")
  @Nullable String deviceColumn;

  /** Returns the unit that the user named for times. */
  public Optional<TimeUnit> timeUnit() {
    return Optional.ofNullable(timeUnit);
  }
}
