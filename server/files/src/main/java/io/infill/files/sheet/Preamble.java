package io.infill.files.sheet;

import io.infill.files.sheet.FirstLines.Kind;
import io.infill.files.sheet.FirstLines.Line;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds lines at the top of a file that would pass for its header or its first rows. */
final class Preamble {
  private static final int MAX_TITLE_LINES = 12;
  private static final int MAX_DATED_LINES = 3;
  private static final int REACH = 4;
  private static final Pattern SECTION = Pattern.compile("\\[\\p{L}[\\p{L}\\d _]{2,60}\\]");
  private static final Pattern DATA =
      Pattern.compile("(?i)\\[(?:data|daten|values|readings|records|measurements|messwerte)\\]");

  private final List<Line> lines;

  private Preamble(List<Line> lines) {
    this.lines = lines;
  }

  /** Returns how many of the first lines are surely no part of the table. */
  static int length(FirstLines sample) {
    Preamble top = new Preamble(sample.lines());
    int sections = top.sections();
    return sections > 0 ? sections : top.datedTitles();
  }

  /** Settings stand in sections. The last holds the rows, perhaps after their count. */
  private int sections() {
    int seen = 0;
    for (int i = 0; i + 1 < lines.size() && !startsWithTime(lines.get(i)); i++) {
      String text = text(lines.get(i));
      if (lines.get(i).kind(0) != Kind.WORD || !SECTION.matcher(text).matches()) {
        continue;
      }
      boolean holdsRows =
          DATA.matcher(text).matches()
              || (++seen > 1
                  && below(i)
                      .takeWhile(line -> !text(line).matches("\\[.*\\]|.*=.*"))
                      .anyMatch(Preamble::startsWithTime));
      if (holdsRows) {
        boolean isBelowHeader =
            i > 0
                && Title.of(lines.get(i - 1).cell(0), true).timeRank() == 3
                && !lines.get(i - 1).hasValue()
                && !text(lines.get(i - 1)).contains("=");
        return isBelowHeader ? 0 : text(lines.get(i + 1)).matches("\\d+") ? i + 2 : i + 1;
      }
    }
    return 0;
  }

  /** A title may hold the time of the export just where the rows hold theirs. */
  private int datedTitles() {
    for (int i = 1; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
      Line header = lines.get(i);
      Optional<Line> row = below(i).filter(Line::hasValue).findFirst();
      if (header.hasValue() || row.isEmpty() || header.filled() < Math.max(2, row.get().filled())) {
        continue;
      }
      int column = row.get().kinds().stream().takeWhile(kind -> !kind.isDate()).toList().size();
      List<Line> dated =
          lines.subList(0, i).stream().filter(line -> line.kind(column).isDate()).toList();
      if (header.kind(column) == Kind.WORD && !dated.isEmpty()) {
        boolean areTitles =
            dated.size() <= MAX_DATED_LINES
                && dated.stream().allMatch(line -> isUnlike(line, row.get()))
                && lines.subList(0, lines.indexOf(dated.get(0))).stream()
                    .noneMatch(
                        line ->
                            line.filled() > 1
                                && !line.hasValue()
                                && line.kind(column) == Kind.WORD);
        return areTitles ? lines.indexOf(dated.get(dated.size() - 1)) + 1 : 0;
      }
    }
    return 0;
  }

  private static boolean isUnlike(Line line, Line row) {
    return line.kinds().contains(Kind.WORD)
        && IntStream.range(0, row.kinds().size())
            .anyMatch(column -> row.kind(column).isNumber() && !line.kind(column).isValue());
  }

  private Stream<Line> below(int index) {
    return lines.stream().skip(index + 1L).limit(REACH);
  }

  private static boolean startsWithTime(Line line) {
    return line.filled() > 1 && (line.kind(0).isDate() || line.kind(0) == Kind.EPOCH);
  }

  private static String text(Line line) {
    return String.join(" ", line.cells()).strip();
  }
}
