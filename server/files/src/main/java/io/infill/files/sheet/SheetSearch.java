package io.infill.files.sheet;

import io.infill.engine.InfillException;
import io.infill.files.format.Format;
import io.infill.files.format.Input;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.Words;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Asks each format for its ways to read a file, and takes the one whose table fits best. */
final class SheetSearch {
  private static final Comparator<SheetLayout> DELIMITED =
      Comparator.<SheetLayout>comparingInt(layout -> layout.fit().near())
          .thenComparingInt(layout -> layout.titles().size());

  // Any line splits at spaces somehow, so there the widths must agree exactly.
  private static final Comparator<SheetLayout> ALIGNED =
      Comparator.<SheetLayout>comparingInt(
              layout ->
                  layout.header().line() > 0 ? layout.fit().exact() : layout.fit().exact() / 2)
          .thenComparingInt(layout -> -layout.fit().empty())
          .thenComparingInt(layout -> layout.titles().size() - layout.time().all().size());

  /** A grid and the table in it. */
  record Found(CellGrid grid, SheetLayout layout) {}

  private final SourceFile source;
  private final ReadOptions options;
  private List<Title> widest = List.of();

  SheetSearch(SourceFile source, ReadOptions options) {
    this.source = source;
    this.options = options;
  }

  Found find(Consumer<String> notes) throws IOException {
    Input input = new Input(source, options, notes);
    for (Format format : Format.MARKED) {
      List<CellGrid> grids = format.grids(input);
      if (!grids.isEmpty()) {
        return onlyTable(tables(grids));
      }
    }
    Optional<Found> best =
        tables(Format.DELIMITED.grids(input)).stream()
            .max(Comparator.comparing(Found::layout, DELIMITED));
    if (best.filter(found -> found.layout.fit().isConvincing() || isSeparated(found.layout))
        .isPresent()) {
      return best.get();
    }
    List<Title> seen = widest;
    int near = best.map(found -> found.layout.fit().near()).orElse(0);
    Optional<Found> aligned =
        tables(Format.ALIGNED.grids(input)).stream()
            .filter(found -> found.layout.fit().isConvincing() && found.layout.fit().near() > near)
            .filter(found -> found.layout.titles().size() > found.layout.time().all().size())
            .max(Comparator.comparing(Found::layout, ALIGNED));
    widest = seen.size() < 2 ? widest : seen;
    return aligned.or(() -> best).orElseThrow(this::noTime);
  }

  /** A header and rows that a separator splits alike are a table, even if the times are bad. */
  private static boolean isSeparated(SheetLayout layout) {
    return layout.header().line() > 0
        && layout.titles().get(layout.timeColumn()).timeRank() > 0
        && 2 * layout.fit().shaped() > layout.fit().rows();
  }

  private List<Found> tables(List<CellGrid> grids) throws IOException {
    List<Found> tables = new ArrayList<>();
    for (CellGrid grid : grids) {
      Optional<List<String>> titles = grid.titles();
      long firstLine =
          titles.isPresent() ? 1 : Objects.requireNonNullElse(options.headerLine(), 1L);
      long lastLine = Objects.requireNonNullElse(options.lastLine(), Long.MAX_VALUE);
      try (GridRows rows = grid.rows()) {
        LayoutSearch search =
            new LayoutSearch(
                FirstLines.of(rows, firstLine, lastLine, new TimePattern(options.timePattern())),
                options);
        (titles.isPresent() ? search.below(titles.get()) : search.find())
            .ifPresent(layout -> tables.add(new Found(grid, layout)));
        widest = search.titles().size() > widest.size() ? search.titles() : widest;
      }
    }
    return tables;
  }

  /** Beside a table of readings, a sheet of remarks that has a date in it is none. */
  private Found onlyTable(List<Found> tables) {
    List<Found> sure =
        tables.stream()
            .filter(found -> found.layout.fit().isConvincing() && found.layout.fit().near() > 1)
            .toList();
    List<Found> rivals = sure.isEmpty() ? tables : sure;
    if (rivals.size() > 1) {
      throw source.refusal(
          "it holds %s tables; pick one with %s"
              .formatted(
                  rivals.size(),
                  rivals.stream()
                      .limit(12)
                      .flatMap(found -> found.grid.flag().stream())
                      .collect(Collectors.joining(" or "))));
    }
    return rivals.stream().findFirst().orElseThrow(this::noTime);
  }

  private InfillException noTime() {
    if (widest.size() < 2) {
      return source.refusal(
          "found no table with a time column and a column of values; if the cells are not"
              + " separated by commas, semicolons, tabs, bars or spaces, give --separator");
    }
    return source.refusal(
        options.timeColumns().isEmpty()
            ? "found no time column%s; name it with --time-column".formatted(among(widest))
            : "--time-column %s is no column%s".formatted(options.timeColumns(), among(widest)));
  }

  static String among(List<Title> titles) {
    List<String> names = titles.stream().map(Title::name).filter(name -> !name.isEmpty()).toList();
    return names.isEmpty() ? "" : " among " + Words.some(names);
  }
}
