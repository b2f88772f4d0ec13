package io.infill.files.format;

import io.infill.files.source.CellGrid;
import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import io.infill.files.source.TextBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text whose columns are set apart by spaces. Where the first lines stand exactly below each other,
 * a line with fewer cells has empty ones, which their places show.
 */
final class Aligned implements CellGrid {
  static final String NAME = "spaces";

  private static final int SAMPLE = 300;
  private static final int LONGEST_SAMPLED = 1 << 16;
  private static final String QUOTED = "\"[^\"]*+\"(?!\\S)|";
  private static final String DATE_AND_CLOCK =
      "\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4} {1,2}\\d\\d?:\\S++(?: [AaPp][Mm](?!\\S))?|";

  // Two spaces end a cell, or one does, or one does unless a time of day follows its date.
  private static final List<Pattern> CELLS =
      List.of(
          Pattern.compile(QUOTED + "\\S++(?: \\S++)*+"),
          Pattern.compile(QUOTED + "\\S++"),
          Pattern.compile(QUOTED + DATE_AND_CLOCK + "\\S++"));
  private static final Pattern DATA =
      Pattern.compile("\\s*+\"?\\d|[^#]*?\\d[-/.:]\\d\\d?[-/.:]\\d");
  private static final Pattern HARD_SPACE = Pattern.compile("(?<!\\d)\u00a0|\u00a0(?!\\d{3})");
  private static final Pattern COMMENT_MARK = Pattern.compile("\\s*+[#%;!](?=\\s)");

  private record Span(int start, int end) {
    boolean overlaps(Span other) {
      return start < other.end && other.start < end;
    }
  }

  private final Decoding text;
  private final Pattern cell;
  private final List<Span> places;

  private Aligned(Decoding text, Pattern cell, List<String> sample) {
    this.text = text;
    this.cell = cell;
    this.places = places(sample);
  }

  static List<CellGrid> grids(Input input) throws IOException {
    String named = input.options().separator();
    if (named != null && !named.equalsIgnoreCase(NAME)) {
      return List.of();
    }
    Decoding text = input.text();
    List<String> sample = new ArrayList<>();
    try (TextBuffer lines = new TextBuffer(text)) {
      for (String line = lines.readLine();
          line != null && lines.line() <= SAMPLE;
          line = lines.readLine()) {
        if (line.length() <= LONGEST_SAMPLED && line.chars().anyMatch(Character::isLetterOrDigit)) {
          sample.add(line);
        }
      }
    }
    return CELLS.stream().<CellGrid>map(cell -> new Aligned(text, cell, sample)).toList();
  }

  /** Returns where each column stands, or nothing if the lines are not aligned. */
  private List<Span> places(List<String> sample) {
    List<List<Span>> data =
        sample.stream().filter(line -> DATA.matcher(line).lookingAt()).map(this::spans).toList();
    int most = data.stream().mapToInt(List::size).max().orElse(0);
    int first = (int) sample.stream().takeWhile(line -> !DATA.matcher(line).lookingAt()).count();
    List<Span> titles = first > 0 ? spans(sample.get(first - 1)) : List.of();
    if (titles.size() > most) {
      return data.stream().allMatch(line -> place(line, titles) != null) ? titles : List.of();
    }
    List<List<Span>> full = data.stream().filter(line -> line.size() == most).toList();
    List<Span> columns = new ArrayList<>();
    for (int i = 0; i < most; i++) {
      int start = Integer.MAX_VALUE;
      int end = 0;
      for (List<Span> line : full) {
        start = Math.min(start, line.get(i).start);
        end = Math.max(end, line.get(i).end);
      }
      if (i > 0 && start <= columns.get(i - 1).end) {
        return List.of();
      }
      columns.add(new Span(start, end));
    }
    return columns;
  }

  /** Returns the column of each cell, or null unless each stands in one of its own. */
  private static int @Nullable [] place(List<Span> cells, List<Span> columns) {
    int[] placed = new int[cells.size()];
    int column = 0;
    for (int i = 0; i < placed.length; i++) {
      while (column < columns.size() && !columns.get(column).overlaps(cells.get(i))) {
        column++;
      }
      if (column == columns.size()
          || (column + 1 < columns.size() && columns.get(column + 1).overlaps(cells.get(i)))) {
        return null;
      }
      placed[i] = column++;
    }
    return placed;
  }

  private List<Span> spans(String text) {
    String line = text.indexOf('\u00a0') < 0 ? text : HARD_SPACE.matcher(text).replaceAll(" ");
    Matcher mark = COMMENT_MARK.matcher(line);
    Matcher found = cell.matcher(line).region(mark.lookingAt() ? mark.end() : 0, line.length());
    List<Span> spans = new ArrayList<>();
    while (spans.size() <= Row.MAX_CELLS && found.find()) {
      spans.add(new Span(found.start(), found.end()));
    }
    return spans;
  }

  private void split(String line, Row row) {
    List<Span> cells = spans(line);
    boolean isShort = cells.size() < places.size() && DATA.matcher(line).lookingAt();
    int[] placed = isShort ? place(cells, places) : null;
    for (int i = 0; i < cells.size(); i++) {
      while (placed != null && row.size() < placed[i]) {
        row.add(Row.BLANK);
      }
      String word = line.substring(cells.get(i).start, cells.get(i).end);
      boolean isQuoted = word.length() > 1 && word.startsWith("\"") && word.endsWith("\"");
      // The mark of a comment stays on its first word, so that a header there keeps its width.
      String mark = i == 0 && COMMENT_MARK.matcher(line).lookingAt() ? "#" : "";
      row.add(mark + (isQuoted ? word.substring(1, word.length() - 1) : word), isQuoted);
    }
    while (placed != null && row.size() < places.size()) {
      row.add(Row.BLANK);
    }
  }

  @Override
  public GridRows rows() throws IOException {
    return new LineRows(text) {
      @Override
      void read(String line) {
        split(line, row);
      }
    };
  }

  @Override
  public char separator() {
    return ' ';
  }

  @Override
  public String describe() {
    return "columns set apart by spaces, in " + text.charset();
  }
}
