package io.infill.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.cli.console.Console;
import io.infill.files.export.Spelling;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;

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
    Spelling.Style style =
        console.isTerminal(Console.Stream.OUT) ? Spelling.Style.TERMINAL : Spelling.Style.ANSWER;
    Writer out = new OutputStreamWriter(console.out(), UTF_8);
    try {
      out.write(hasPrinted ? "\n" : "");
      hasPrinted = true;
      answer.writeCsv(out, style);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
