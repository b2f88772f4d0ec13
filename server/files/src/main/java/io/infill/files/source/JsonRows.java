package io.infill.files.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The records of a JSON Lines file. Each key is a column, and a string counts as quoted. */
public final class JsonRows implements Rows {
  private final JsonFactory json =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private final RecentLines lines;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Row row = new Row();
  private final BitSet quoted = new BitSet();
  private @Nullable String[] values;
  private String raw = "";

  /** Reads objects; the known keys come first, and others get columns as they appear. */
  public JsonRows(Reader reader, List<String> knownKeys) {
    this.lines = new RecentLines(reader);
    knownKeys.forEach(key -> columns.put(key, columns.size()));
    values = new String[columns.size() + 16];
  }

  /** Reads to the end, and returns the keys in the order of their columns. */
  public List<String> allKeys() throws IOException {
    boolean hasMore = true;
    while (hasMore) {
      hasMore = next();
    }
    return List.copyOf(columns.keySet());
  }

  @Override
  public boolean next() throws IOException {
    row.begin(row.line() + 1);
    lines.keepFrom(row.line());
    if (lines.isPastEnd()) {
      return false;
    }
    raw = lines.text(1);
    Arrays.fill(values, null);
    quoted.clear();
    try (JsonParser parser = json.createParser(raw)) {
      readObject(parser);
    } catch (JsonProcessingException e) {
      row.spoil("the line is not valid JSON at column " + column(e));
    }
    for (int i = 0; i < columns.size(); i++) {
      String value = values[i];
      row.add(value == null ? "" : value, quoted.get(i));
    }
    return true;
  }

  private static int column(JsonProcessingException e) {
    return e.getLocation() == null ? 1 : e.getLocation().getColumnNr();
  }

  private void readObject(JsonParser parser) throws IOException {
    JsonToken first = parser.nextToken();
    if (first != JsonToken.START_OBJECT) {
      if (first != null) {
        row.spoil("the line is not a JSON object");
      }
      return;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token.isStructStart()) {
        row.spoil("'" + key + "' holds an object or an array, not a value");
        return;
      }
      if (columns.size() == Row.MAX_CELLS && !columns.containsKey(key)) {
        throw new IOException("The file passes the limit of " + Row.MAX_CELLS + " different keys");
      }
      put(key, token == JsonToken.VALUE_NULL ? "" : parser.getText(), token);
    }
    if (parser.nextToken() != null) {
      row.spoil("the line holds more than one JSON value");
    }
  }

  private void put(String key, String value, JsonToken token) {
    int column = columns.computeIfAbsent(key, unused -> columns.size());
    if (column == values.length) {
      values = Arrays.copyOf(values, 2 * column);
    }
    if (values[column] != null) {
      row.spoil("the key '" + key + "' occurs twice");
    }
    values[column] = value;
    quoted.set(column, token == JsonToken.VALUE_STRING);
  }

  @Override
  public Row row() {
    return row;
  }

  @Override
  public String raw() {
    return raw;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
