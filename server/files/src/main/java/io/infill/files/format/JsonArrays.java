package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.infill.files.source.Decoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Walks a JSON document for the arrays that may be its table. */
final class JsonArrays {
  private static final int MAX_FOUND = 1000;
  private static final int MAX_TITLES = 10_000;

  /** What an array's first element is. */
  enum Holds {
    OBJECTS,
    ARRAYS,
    VALUES
  }

  /**
   * An array.
   *
   * @param path its keys and indexes from the top
   * @param titles the strings of a "columns" beside it
   */
  record Found(List<String> path, Holds holds, long size, List<String> titles) {}

  private final JsonParser parser;
  private final List<String> path = new ArrayList<>();
  private final List<Found> found = new ArrayList<>();
  private long tables;

  JsonArrays(JsonParser parser) {
    this.parser = parser;
  }

  /** Reads the value at whose start the parser stands. */
  List<Found> find() throws IOException {
    walk();
    return found;
  }

  /** Returns the first strings, if the value is an array. */
  private List<String> walk() throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      return walkArray();
    } else if (parser.currentToken() == JsonToken.START_OBJECT) {
      walkObject();
    }
    return List.of();
  }

  private void walkObject() throws IOException {
    int before = found.size();
    List<String> titles = List.of();
    while (parser.nextValue() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      List<String> strings = walkInto(key);
      titles = key.matches("columns|fields|headers?") ? strings : titles;
    }
    for (int i = before; i < found.size() && !titles.isEmpty(); i++) {
      Found array = found.get(i);
      if (array.path.size() == path.size() + 1) {
        found.set(i, new Found(array.path, array.holds, array.size, titles));
      }
    }
  }

  private List<String> walkArray() throws IOException {
    int before = found.size();
    long tablesBefore = tables;
    List<String> strings = new ArrayList<>();
    Holds holds = Holds.VALUES;
    long size = 0;
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (size == 0 && token.isStructStart()) {
        holds = token == JsonToken.START_OBJECT ? Holds.OBJECTS : Holds.ARRAYS;
      }
      if (token == JsonToken.VALUE_STRING
          && strings.size() < MAX_TITLES
          && parser.getTextLength() < 256) {
        strings.add(parser.getText());
      }
      walkInto(Long.toString(size++));
    }
    // An array that holds tables only wraps them. In any other, the inner arrays are parts of rows.
    if (tables == tablesBefore && size > 0) {
      found.subList(before, found.size()).clear();
      tables += holds != Holds.VALUES && size > 1 ? 1 : 0;
      if (found.size() < MAX_FOUND) {
        found.add(new Found(List.copyOf(path), holds, size, List.of()));
      }
    }
    return strings;
  }

  private List<String> walkInto(String key) throws IOException {
    if (!parser.currentToken().isStructStart()) {
      return List.of();
    }
    path.add(key);
    List<String> strings = walk();
    path.remove(path.size() - 1);
    return strings;
  }

  /** Returns a parser that stands at the start of an array that was found. */
  static JsonParser open(Decoding text, List<String> path) throws IOException {
    JsonParser parser = JsonRecords.JSON.createParser(text.reader());
    parser.nextToken();
    for (String key : path) {
      boolean isArray = parser.currentToken() == JsonToken.START_ARRAY;
      parser.nextValue();
      for (long index = 0;
          !key.equals(isArray ? Long.toString(index) : parser.currentName());
          index++) {
        JsonToken token = parser.skipChildren().nextValue();
        if (token == null || token.isStructEnd()) {
          throw text.source().refusal("the key " + shown(key) + " occurs twice");
        }
      }
    }
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw text.source().refusal("the key " + shown(String.join(".", path)) + " occurs twice");
    }
    return parser;
  }
}
