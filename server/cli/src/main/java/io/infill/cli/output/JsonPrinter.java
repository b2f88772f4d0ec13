package io.infill.cli.output;

import io.infill.cli.console.StandardOutput;
import io.infill.engine.DataType;
import io.infill.files.report.Printable;
import java.util.HexFormat;

/** One line of JSON for each statement. */
public final class JsonPrinter implements Printer {
  private final StandardOutput out;
  private boolean isInRows;

  /** Prints on standard output. */
  public JsonPrinter(StandardOutput out) {
    this.out = out;
  }

  @Override
  public void ok() {
    out.println("{\"ok\":true}");
  }

  @Override
  public void rows(Answer answer) {
    int width = answer.columns().size();
    StringBuilder text = new StringBuilder("{\"columns\":[");
    for (int i = 0; i < width; i++) {
      quote(text.append(i == 0 ? "" : ","), answer.columns().get(i).name());
    }
    out.print(text.append("],\"rows\":["));
    isInRows = true;
    for (String opening = "["; answer.next(); opening = ",[") {
      text.setLength(0);
      text.append(opening);
      for (int i = 0; i < width; i++) {
        cell(text.append(i == 0 ? "" : ","), answer, i);
      }
      out.print(text.append(']'));
    }
    isInRows = false;
    out.println("]}");
  }

  @Override
  public boolean failed(String message) {
    StringBuilder text = new StringBuilder(isInRows ? "]," : "{").append("\"error\":");
    isInRows = false;
    quote(text, message);
    out.println(text.append('}'));
    return true;
  }

  private static void cell(StringBuilder json, Answer answer, int column) {
    String text = answer.text(column);
    // NaN and the infinities, for which JSON has no numbers, are the ones that end in a letter.
    boolean isBare =
        answer.isNull(column)
            || answer.columns().get(column).type() == DataType.BOOLEAN
            || (answer.isNumber(column) && Character.isDigit(text.charAt(text.length() - 1)));
    if (isBare) {
      json.append(text);
    } else {
      quote(json, text);
    }
  }

  private static void quote(StringBuilder json, String text) {
    json.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        json.append('\\').append(c);
      } else if (c == '\n') {
        json.append("\\n");
      } else if (Printable.isControl(c)) {
        json.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c);
      }
    }
    json.append('"');
  }
}
