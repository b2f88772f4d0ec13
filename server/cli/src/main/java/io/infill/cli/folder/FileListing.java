package io.infill.cli.folder;

import static java.util.stream.Collectors.joining;

import io.infill.cli.console.Console;
import io.infill.cli.console.Style;
import io.infill.cli.console.TextTable;
import io.infill.engine.DataType;
import io.infill.engine.inspect.FolderView;
import io.infill.engine.inspect.FolderView.Figures;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import io.infill.fill.text.ValueText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints a table of chunks for each series of a data file. */
final class FileListing implements FolderView.Visitor {
  private static final List<TextTable.Column> COLUMNS =
      List.of(
          new TextTable.Column("Part", false),
          new TextTable.Column("Points", true),
          new TextTable.Column("Bytes", true),
          new TextTable.Column("From", false),
          new TextTable.Column("To", false),
          new TextTable.Column("Min", true),
          new TextTable.Column("Max", true),
          new TextTable.Column("Encodings (times + values)", false));

  /** Picks the names out of "times: runs(1, step 5), 7 B; values: decimals(...), 17 B". */
  private static final Pattern NAME = Pattern.compile("(?:times|values): (\\w+)");

  private record Chunk(int index, int bytes, Figures figures) {}

  private final Console console;
  private final LongFunction<String> time;
  private final String unit;
  private final boolean listsPages;
  private final Set<String> encodings = new LinkedHashSet<>();
  private DataType type = DataType.TEXT;
  private @Nullable TextTable table;

  /** Waits until its pages have told their encodings. */
  private @Nullable Chunk chunk;

  FileListing(Console console, LongFunction<String> time, String unit, boolean listsPages) {
    this.unit = unit;
    this.console = console;
    this.time = time;
    this.listsPages = listsPages;
  }

  @Override
  public void series(String path, DataType seriesType, Figures figures) {
    if (table != null) {
      finish();
      console.out().println("");
    }
    type = seriesType;
    table = new TextTable(console, COLUMNS);
    String title = Style.HEADING.paint(Printable.line(path), console.hasColor(Console.Stream.OUT));
    String gap = Long.toUnsignedString(figures.longestGap());
    String sum = type.isNumeric() ? ", sum " + ValueText.format(figures.sum()) : "";
    console
        .out()
        .println(
            "%s  %s, %s%s, longest gap %s %s"
                .formatted(title, type, Words.count(figures.count(), "point"), sum, gap, unit));
  }

  @Override
  public void chunk(int index, int storedBytes, Figures figures) {
    endChunk();
    chunk = new Chunk(index, storedBytes, figures);
  }

  @Override
  public void page(int index, String described, Figures figures) {
    if (listsPages) {
      endChunk();
      row("  page " + index, "", figures, described);
    } else {
      encodings.add(
          NAME.matcher(described).results().map(name -> name.group(1)).collect(joining(" + ")));
    }
  }

  /** Prints what is left of the current series. */
  void finish() {
    endChunk();
    if (table != null) {
      table.release();
    }
  }

  private void endChunk() {
    if (chunk != null) {
      row(
          "chunk " + chunk.index(),
          String.valueOf(chunk.bytes()),
          chunk.figures(),
          String.join(", ", encodings));
    }
    chunk = null;
    encodings.clear();
  }

  private void row(String part, String bytes, Figures figures, String described) {
    if (table != null) {
      table.add(
          part,
          figures.count(),
          bytes,
          time.apply(figures.firstTime()),
          time.apply(figures.lastTime()),
          type.isBytes() ? "" : ValueText.format(type, figures.min()),
          type.isBytes() ? "" : ValueText.format(type, figures.max()),
          described);
    }
  }
}
