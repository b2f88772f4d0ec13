package io.infill.cli.files;

import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.Width;
import io.infill.files.Import;
import io.infill.files.Target;
import io.infill.files.load.Preview;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import io.infill.files.store.SqlStore;
import io.infill.fill.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Prints what an import would store. */
final class DryRun {
  static final String HELP = "Show the layout, the first rows and the notes, and store nothing.";

  private static final int ROWS = 10;

  private DryRun() {}

  /** Returns the exit status that the real run would have. */
  static int show(Import file, SqlStore store, Target target, boolean skipsBadRows, Console console)
      throws IOException {
    Preview preview = file.preview(store, target, ROWS);
    preview.layout().forEach(line -> console.out().println(Printable.line(line)));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(Stream.of("Time"), preview.columns().stream().map(Column::name)).toList());
    rows.add(
        Stream.concat(Stream.of(""), preview.columns().stream().map(c -> c.type().name()))
            .toList());
    rows.addAll(preview.rows());
    console.out().println("");
    print(rows, console);
    console.out().println("");
    console
        .out()
        .println(
            "%s can be read%s. Nothing was stored."
                .formatted(
                    Words.count(preview.goodRows(), "row"),
                    preview.badRows() == 0
                        ? ""
                        : ", beside " + Words.count(preview.badRows(), "bad row")));
    return preview.badRows() == 0 || (skipsBadRows && preview.goodRows() > 0)
        ? ExitStatus.OK
        : ExitStatus.FAILED;
  }

  private static void print(List<List<String>> rows, Console console) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], Width.of(Printable.line(row.get(i)))));
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String cell = Printable.line(row.get(i));
        line.append(cell).append(" ".repeat(widths[i] - Width.of(cell) + 2));
      }
      console.out().println(line.toString().stripTrailing());
    }
  }
}
