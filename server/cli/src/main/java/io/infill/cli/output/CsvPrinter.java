package io.infill.cli.output;

import io.infill.cli.console.Console;
import io.infill.cli.console.Printable;
import io.infill.sql.shared.CsvText;
import java.util.StringJoiner;

/** Comma-separated rows under their titles, with an empty line between results. */
public final class CsvPrinter implements Printer {
  private final Console console;
  private boolean hasPrinted;

  /** Prints on standard output. */
  public CsvPrinter(Console console) {
    this.console = console;
  }

  @Override
  public void rows(Answer answer) {
    StringJoiner titles = new StringJoiner(",", hasPrinted ? "\n" : "", "");
    answer.columns().forEach(column -> titles.add(field(column.name())));
    console.out().println(titles.toString());
    hasPrinted = true;
    while (answer.next()) {
      StringJoiner line = new StringJoiner(",");
      for (int i = 0; i < answer.columns().size(); i++) {
        boolean isText = answer.columns().get(i).type().isBytes();
        line.add(answer.isNull(i) ? "" : isText ? field(answer.text(i)) : answer.text(i));
      }
      console.out().println(line.toString());
    }
  }

  private String field(String text) {
    return CsvText.field(console.isTerminal(Console.Stream.OUT) ? Printable.line(text) : text);
  }
}
