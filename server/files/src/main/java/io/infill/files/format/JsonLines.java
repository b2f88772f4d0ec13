package io.infill.files.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.infill.files.source.CellGrid;
import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** One JSON object on each line. */
record JsonLines(Decoding text, List<String> keys) implements CellGrid {
  private static final Pattern WRAPPED =
      Pattern.compile("\\s*+(?:(?:```|//).*+\\s++)++(?:\\[\\s*+)?\\{\\s*+\"");

  static List<CellGrid> grids(Input input) throws IOException {
    if (WRAPPED.matcher(input.head()).lookingAt()) {
      throw input.source().refusal("JSON allows no comment or ``` before it; remove such lines");
    } else if (!input.head().stripLeading().startsWith("{")) {
      return List.of();
    }
    JsonRecords records = new JsonRecords(List.of(), false);
    return List.of(new JsonLines(input.text(), records.allKeys(rows(input.text(), records))));
  }

  @Override
  public GridRows rows() throws IOException {
    return rows(text, new JsonRecords(keys, false));
  }

  private static GridRows rows(Decoding text, JsonRecords records) throws IOException {
    return new LineRows(text) {
      @Override
      void read(String line) throws IOException {
        try (JsonParser parser = JsonRecords.JSON.createParser(line)) {
          JsonToken first = parser.nextToken();
          if (first == JsonToken.START_OBJECT) {
            records.read(parser, row);
            if (parser.nextToken() != null) {
              row.spoil("the line holds more than one JSON value");
            }
          } else if (first != null) {
            row.spoil("the line is not a JSON object");
          }
        } catch (JsonProcessingException e) {
          int column = e.getLocation() == null ? 1 : e.getLocation().getColumnNr();
          row.spoil("the line is not valid JSON at column " + column);
        }
      }
    };
  }

  @Override
  public Optional<List<String>> titles() {
    return Optional.of(keys);
  }

  @Override
  public boolean isJsonLines() {
    return true;
  }

  @Override
  public String describe() {
    return "JSON Lines";
  }
}
