package io.infill.cli.output;

import io.infill.cli.console.StandardOutput;
import io.infill.engine.DataType;
import io.infill.fill.Column;
import io.infill.fill.text.JsonWriter;

/** One line of JSON for each statement. */
public final class JsonPrinter implements Printer {
  private final JsonWriter json;
  private boolean isInRows;

  /** Prints on standard output. */
  public JsonPrinter(StandardOutput out) {
    json = new JsonWriter(out::print);
  }

  @Override
  public void ok() {
    json.beginObject().key("ok").value(true).endObject().endLine().flush();
  }

  @Override
  public void rows(Answer answer) {
    json.beginObject().key("columns").values(answer.columns().stream().map(Column::name).toList());
    json.key("rows").beginArray();
    isInRows = true;
    while (answer.next()) {
      json.beginArray();
      for (int i = 0; i < answer.columns().size(); i++) {
        cell(answer, i);
      }
      json.endArray();
    }
    isInRows = false;
    json.endArray().endObject().endLine().flush();
  }

  @Override
  public boolean failed(String message) {
    (isInRows ? json.endArray() : json.beginObject()).key("error").value(message);
    isInRows = false;
    json.endObject().endLine().flush();
    return true;
  }

  private void cell(Answer answer, int column) {
    String text = answer.text(column);
    // NaN and the infinities, for which JSON has no numbers, are the ones that end in a letter.
    json.spelled(
        text,
        answer.isNull(column)
            || answer.columns().get(column).type() == DataType.BOOLEAN
            || (answer.isNumber(column) && Character.isDigit(text.charAt(text.length() - 1))));
  }
}
