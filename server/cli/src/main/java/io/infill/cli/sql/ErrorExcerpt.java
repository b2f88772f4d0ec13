package io.infill.cli.sql;

import io.infill.cli.console.Console;
import io.infill.cli.console.Style;
import io.infill.cli.console.Width;
import io.infill.engine.InfillException;
import io.infill.files.report.Printable;
import io.infill.sql.ScriptStatement;
import io.infill.sql.SyntaxError;
import java.util.Optional;

/** Shows, below an error, where in its statement or script the error lies. */
record ErrorExcerpt(ScriptStatement statement, String source) {
  private static final int BEFORE = 50;
  private static final int AFTER = 25;

  void print(Console console, Throwable failure) {
    Optional<SyntaxError> place =
        failure instanceof InfillException known ? SyntaxError.of(known) : Optional.empty();
    if (place.isPresent()) {
      point(console, place.get());
    }
    if (!source.isEmpty()) {
      console.note("  in the statement at line " + statement.line() + " of " + source);
    }
  }

  private void point(Console console, SyntaxError place) {
    int skipped = Math.max(0, place.line() - statement.line());
    String[] lines = statement.text().split("\r?\n", skipped + 2);
    String line = skipped < lines.length ? lines[skipped].replace('\t', ' ') : "";
    int length = line.codePointCount(0, line.length());
    int column = place.column() - (skipped == 0 ? statement.column() : 1);
    int at = Math.max(0, Math.min(column, length));
    String before = (at > BEFORE ? "…" : "") + part(line, Math.max(0, at - BEFORE), at);
    String after = part(line, at, Math.min(length, at + AFTER)) + (length > at + AFTER ? "…" : "");
    String caret = Style.ERROR.paint("^", console.hasColor(Console.Stream.ERR));
    console.err().println("  " + before + after);
    console.err().println("  " + " ".repeat(Width.of(before)) + caret);
  }

  private static String part(String line, int from, int to) {
    return Printable.line(
        line.substring(line.offsetByCodePoints(0, from), line.offsetByCodePoints(0, to)));
  }
}
