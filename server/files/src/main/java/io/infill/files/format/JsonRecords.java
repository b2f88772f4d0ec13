package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts JSON objects in rows. Each key is a column, inner keys follow a dot, and strings are quoted.
 */
final class JsonRecords {
  static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private static final int MAX_DEPTH = 16;

  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final BitSet quoted = new BitSet();
  private final boolean takesArrays;
  private @Nullable String[] values;

  /** The known keys come first, and others get columns as they appear. */
  JsonRecords(List<String> knownKeys, boolean takesArrays) {
    this.takesArrays = takesArrays;
    knownKeys.forEach(key -> columns.put(key, columns.size()));
    values = new String[columns.size() + 16];
  }

  /** Reads some rows to their end, and returns the keys in the order of their columns. */
  List<String> allKeys(GridRows rows) throws IOException {
    rows.readAll();
    return List.copyOf(columns.keySet());
  }

  /** Reads the object at whose start the parser stands. */
  void read(JsonParser parser, Row row) throws IOException {
    Arrays.fill(values, null);
    quoted.clear();
    readInner(parser, "", 1, row);
    for (int i = 0; i < columns.size(); i++) {
      String value = values[i];
      if (value == null) {
        row.add(Row.BLANK);
      } else {
        row.add(value, quoted.get(i));
      }
    }
  }

  private void readInner(JsonParser parser, String prefix, int depth, Row row) throws IOException {
    boolean isArray = parser.currentToken() == JsonToken.START_ARRAY;
    for (int index = 0; !parser.nextValue().isStructEnd(); index++) {
      String key = prefix + (isArray ? Integer.toString(index) : parser.currentName());
      JsonToken token = parser.currentToken();
      if (!token.isStructStart()) {
        put(key, text(parser), token == JsonToken.VALUE_STRING, row);
      } else if (depth < MAX_DEPTH && (takesArrays || token == JsonToken.START_OBJECT)) {
        readInner(parser, key + '.', depth + 1, row);
      } else {
        row.spoil(
            shown(key)
                + (depth < MAX_DEPTH
                    ? " holds an array, not a value"
                    : " passes the limit of " + MAX_DEPTH + " levels"));
        parser.skipChildren();
      }
    }
  }

  private void put(String key, String value, boolean isQuoted, Row row) throws IOException {
    if (columns.size() == Row.MAX_CELLS && !columns.containsKey(key)) {
      throw new IOException("The file passes the limit of " + Row.MAX_CELLS + " different keys");
    }
    int column = columns.computeIfAbsent(key, unused -> columns.size());
    if (column == values.length) {
      values = Arrays.copyOf(values, 2 * column);
    }
    if (values[column] != null) {
      row.spoil("the key " + shown(key) + " occurs twice");
    }
    values[column] = value;
    quoted.set(column, isQuoted);
  }

  /** Adds the value at which the parser stands to a row. */
  static void addValue(JsonParser parser, Row row) throws IOException {
    if (parser.currentToken().isStructStart()) {
      row.spoil("an object or an array stands where a value should");
      parser.skipChildren();
    } else {
      row.add(text(parser), parser.currentToken() == JsonToken.VALUE_STRING);
    }
  }

  private static String text(JsonParser parser) throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText();
  }
}
