package io.infill.files.sheet;

import static io.infill.sql.shared.ValueText.shown;

import io.infill.engine.InfillException;
import io.infill.files.options.ReadOptions;
import io.infill.files.source.CsvRows;
import io.infill.files.source.Decoding;
import io.infill.files.source.JsonRows;
import io.infill.files.source.Rows;
import io.infill.files.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A CSV or JSON Lines file whose encoding, separator, header and time column are known. */
public final class Sheet {
  private static final int HEAD = 1024;
  private static final char JSON = '{';
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[\r\n]");
  private static final Pattern JSON_ARRAY = Pattern.compile("\\s*\\[\\s*[{\\[]");

  private final Decoding decoding;
  private final char separator;
  private final List<String> keys;
  private final Layout layout;
  private final ReadOptions options;

  private Sheet(
      Decoding decoding, char separator, List<String> keys, Layout layout, ReadOptions options) {
    this.decoding = decoding;
    this.separator = separator;
    this.keys = keys;
    this.layout = layout;
    this.options = options;
  }

  /** Works out how a file is laid out, and tells the user whatever was not plain. */
  public static Sheet open(Source source, ReadOptions options, Consumer<String> notes)
      throws IOException {
    if (options.timeColumns().size() > 6) {
      throw source.refusal("--time-column names at most six columns, from the year to the second");
    }
    Decoding decoding = Decoding.of(source, options.encoding(), notes);
    String head = head(decoding);
    if (head.isBlank() && head.length() < HEAD) {
      throw source.refusal("the file is empty");
    } else if (JSON_ARRAY.matcher(head).lookingAt()) {
      throw source.refusal("this is a JSON array; write one object on each line (JSON Lines)");
    }
    Sheet sheet =
        head.stripLeading().startsWith("{")
            ? openJson(decoding, options)
            : openCsv(decoding, separators(head, options), options);
    String doubt = sheet.layout.doubt();
    if (doubt != null) {
      throw source.refusal(doubt);
    }
    sheet.layout.remarks().forEach(notes);
    return sheet;
  }

  private static String head(Decoding decoding) throws IOException {
    try (Reader reader = decoding.reader()) {
      char[] chars = new char[HEAD];
      return new String(chars, 0, Math.max(0, reader.read(chars)));
    }
  }

  private static String separators(String head, ReadOptions options) {
    String named = options.separator();
    if (named == null) {
      Matcher declared = SEPARATOR_LINE.matcher(head);
      return declared.lookingAt() ? declared.group(1) : SEPARATORS;
    } else if (named.equalsIgnoreCase("tab") || named.equals("\\t")) {
      return "\t";
    } else if (named.length() != 1 || "\"\r\n{".contains(named)) {
      throw new InfillException(
          InfillException.Kind.INVALID, "--separator takes one character such as ';', or tab");
    }
    return named;
  }

  private static Sheet openJson(Decoding decoding, ReadOptions options) throws IOException {
    try (JsonRows rows = new JsonRows(decoding.reader(), List.of())) {
      Sample sample = Sample.of(rows, 1, new TimePattern(options.timePattern()));
      List<String> keys = rows.allKeys();
      LayoutSearch search = new LayoutSearch(sample, options);
      Layout layout =
          search.ofJson(keys).orElseThrow(() -> noTime(decoding, search.titles(), options));
      return new Sheet(decoding, JSON, keys, layout, options);
    }
  }

  private static Sheet openCsv(Decoding decoding, String separators, ReadOptions options)
      throws IOException {
    Sheet best = null;
    List<Title> widest = List.of();
    long firstLine = Objects.requireNonNullElse(options.headerLine(), 1L);
    for (int i = 0; i < separators.length(); i++) {
      char separator = separators.charAt(i);
      try (Rows rows = new CsvRows(decoding.reader(), separator)) {
        Sample sample = Sample.of(rows, firstLine, new TimePattern(options.timePattern()));

        LayoutSearch search = new LayoutSearch(sample, options);
        Optional<Layout> layout = search.ofCsv();
        widest = search.titles().size() > widest.size() ? search.titles() : widest;
        if (layout.isPresent() && (best == null || isBetter(layout.get(), best.layout))) {
          best = new Sheet(decoding, separator, List.of(), layout.get(), options);
        }
      }
    }
    if (best == null) {
      throw noTime(decoding, widest, options);
    }
    return best;
  }

  private static boolean isBetter(Layout layout, Layout other) {
    return layout.fit() != other.fit()
        ? layout.fit() > other.fit()
        : layout.titles().size() > other.titles().size();
  }

  private static InfillException noTime(Decoding decoding, List<Title> seen, ReadOptions options) {
    if (seen.size() < 2) {
      return decoding
          .source()
          .refusal(
              "found no table with a time column and a column of values; if the cells are not"
                  + " separated by commas, semicolons, tabs or bars, give --separator");
    }
    return decoding
        .source()
        .refusal(
            options.timeColumns().isEmpty()
                ? "found no time column%s; name it with --time-column".formatted(among(seen))
                : "--time-column %s is no column%s".formatted(options.timeColumns(), among(seen)));
  }

  private static String among(List<Title> titles) {
    String names =
        titles.stream()
            .filter(title -> !title.name().isEmpty())
            .limit(12)
            .map(title -> shown(title.name()))
            .collect(Collectors.joining(", "));
    return names.isEmpty() ? "" : " among " + names;
  }

  /** Returns the bytes behind the sheet. */
  public Source source() {
    return decoding.source();
  }

  /** Returns whether the file is JSON Lines. */
  public boolean isJson() {
    return separator == JSON;
  }

  /** Returns the title of a column. */
  public Title title(int column) {
    return layout.titles().get(column);
  }

  /** Returns the column that holds the time. */
  public int timeColumn() {
    return layout.timeColumn();
  }

  /** Returns the columns that have a title and no part in the time. */
  public List<Integer> valueColumns() {
    List<Integer> columns = new ArrayList<>();
    List<Integer> time = layout.time().all();
    for (int i = 0; i < layout.titles().size(); i++) {
      if (!time.contains(i) && !title(i).name().isEmpty()) {
        columns.add(i);
      }
    }
    return columns;
  }

  /** Returns the column that names each row's device, if there is one. */
  public Optional<Integer> deviceColumn() {
    String named = options.deviceColumn();
    if (named != null) {
      return named.equals("none")
          ? Optional.empty()
          : Optional.of(column("--device-column", named));
    }
    return valueColumns().stream()
        .filter(i -> title(i).type() == null && title(i).name().equalsIgnoreCase("device"))
        .findFirst();
  }

  /** Returns the header as the file spells it, if it has one. */
  public Optional<String> rawHeader() throws IOException {
    try (Rows rows = rows()) {
      while (rows.next() && rows.row().line() <= layout.headerLine()) {
        if (rows.row().line() == layout.headerLine()) {
          return Optional.of(rows.raw());
        }
      }
    }
    return Optional.empty();
  }

  /** Starts a reading of the rows of data. */
  public Body body(Consumer<String> notes) throws IOException {
    return new Body(rows(), layout, isJson(), new TimePattern(options.timePattern()), notes);
  }

  private Rows rows() throws IOException {
    Reader reader = decoding.reader();
    return isJson() ? new JsonRows(reader, keys) : new CsvRows(reader, separator);
  }

  /** Returns the column of values that an option names. */
  public int column(String option, String name) {
    int column = Layout.find(layout.titles(), name);
    if (!valueColumns().contains(column)) {
      throw source()
          .refusal(
              "%s names %s, which is no column of values%s"
                  .formatted(option, shown(name), among(layout.titles())));
    }
    return column;
  }

  /** Returns the offset that a title of the time names, as "Time (UTC+01:00)" does. */
  Optional<ZoneOffset> titledOffset() {
    return layout.time().all().stream()
        .flatMap(column -> title(column).offset().stream())
        .findFirst();
  }

  char separator() {
    return separator;
  }

  ReadOptions options() {
    return options;
  }

  /** Returns how the file is read, in a few lines. */
  public List<String> describe() {
    return List.of(
        "format  "
            + (isJson() ? "JSON Lines" : "cells separated by " + shown(String.valueOf(separator)))
            + ", "
            + decoding.charset(),
        "titles  "
            + (layout.headerLine() > 0
                ? "line " + layout.headerLine()
                : isJson() ? "the keys" : "none"),
        "time    "
            + layout.time().all().stream()
                .map(i -> shown(title(i).name()))
                .collect(Collectors.joining(", ")));
  }
}
