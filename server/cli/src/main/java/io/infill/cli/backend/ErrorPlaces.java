package io.infill.cli.backend;

import io.infill.engine.InfillException;
import io.infill.sql.ScriptStatement;
import io.infill.sql.SyntaxError;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server sees one statement at a time, and gives the place of an error only in words. */
final class ErrorPlaces {
  private static final Pattern PLACE =
      Pattern.compile(
          "(?<=Syntax error at |\\((?=line \\d{1,9}, column \\d{1,9}\\)$)|is not supported \\()line (\\d{1,9}), column (\\d{1,9})");

  private ErrorPlaces() {}

  /** Returns a failure whose place counts from the start of the script; others as they are. */
  static InfillException inScript(InfillException failure, ScriptStatement statement) {
    Matcher words = PLACE.matcher(String.valueOf(failure.getMessage()));
    if (!words.find()) {
      return failure;
    }
    int line = Integer.parseInt(words.group(1));
    int column = Integer.parseInt(words.group(2)) + (line == 1 ? statement.column() - 1 : 0);
    SyntaxError place = new SyntaxError(statement.line() + line - 1, column);
    String message = words.replaceFirst(String.valueOf(place.getMessage()));
    return new InfillException(failure.kind(), message, place);
  }
}
