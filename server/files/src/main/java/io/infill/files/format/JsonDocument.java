package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.infill.files.format.JsonArrays.Found;
import io.infill.files.format.JsonArrays.Holds;
import io.infill.files.options.ReadOption;
import io.infill.files.report.Words;
import io.infill.files.source.CellGrid;
import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A table within one JSON document: an array of objects, an array of arrays, or an object with an
 * array for each column. A row's line is its place in the array.
 */
final class JsonDocument implements CellGrid {
  private static final int MAX_TABLES = 16;
  private static final int MAX_ARRAYS = 256;
  private static final Pattern START = Pattern.compile("\\s*+(?:\\{|\\[\\s*+[{\\[\\]])");
  private static final Pattern SECOND_OBJECT = Pattern.compile("\\s*+\\{.++\\R\\s*+\\{");

  private final Decoding text;
  private final String name;
  private final List<Found> arrays;
  private final Holds holds;
  private List<String> keys;

  private JsonDocument(Decoding text, List<String> path, List<Found> arrays) {
    this.text = text;
    this.name = path.isEmpty() ? "." : String.join(".", path);
    this.arrays = arrays;
    this.holds = arrays.get(0).holds();
    this.keys =
        holds != Holds.VALUES
            ? arrays.get(0).titles()
            : arrays.stream().map(array -> array.path().get(path.size())).toList();
  }

  static List<CellGrid> grids(Input input) throws IOException {
    String head = input.head();
    List<Found> found = START.matcher(head).lookingAt() ? arrays(input, head) : List.of();
    if (found.isEmpty()) {
      return List.of();
    }
    List<JsonDocument> tables = tables(input.text(), found);
    String named = input.options().array();
    List<JsonDocument> chosen =
        tables.stream()
            .filter(table -> named == null || table.name.equals(named))
            .limit(MAX_TABLES)
            .toList();
    if (chosen.isEmpty()) {
      throw input
          .source()
          .refusal(
              tables.isEmpty()
                  ? "the JSON document has no array of rows"
                  : "--array %s is none of %s"
                      .formatted(
                          shown(String.valueOf(named)),
                          Words.some(tables.stream().map(table -> table.name).toList())));
    }
    for (JsonDocument table : chosen) {
      table.findKeys();
    }
    return List.copyOf(chosen);
  }

  /** Returns nothing for JSON Lines, whose first object is not the whole file. */
  private static List<Found> arrays(Input input, String head) throws IOException {
    boolean isObject = head.stripLeading().startsWith("{");
    try (JsonParser parser = JsonRecords.JSON.createParser(input.text().reader())) {
      parser.nextToken();
      int firstLine = parser.currentLocation().getLineNr();
      List<Found> found = new JsonArrays(parser).find();
      boolean isLine = isObject && parser.currentLocation().getLineNr() == firstLine;
      if (isLine && (found.isEmpty() || SECOND_OBJECT.matcher(head).lookingAt())) {
        return List.of();
      }
      if (parser.nextToken() != null) {
        if (isLine) {
          return List.of();
        }
        throw input
            .source()
            .refusal(
                "line %s starts a second JSON document; put them in one array, or each object on one line"
                    .formatted(parser.currentLocation().getLineNr()));
      } else if (found.isEmpty()) {
        throw input.source().refusal("the JSON document has no array of rows");
      }
      return found;
    } catch (StreamConstraintsException e) {
      throw input
          .source()
          .refusal(
              "the JSON passes a limit: 1,000 levels, 1,000 digits in a number or 20 million characters in a string");
    } catch (JsonProcessingException e) {
      if (SECOND_OBJECT.matcher(head).lookingAt()
          && !head.lines().findFirst().orElse("").stripTrailing().endsWith("[")) {
        return List.of();
      }
      JsonLocation at = Objects.requireNonNullElse(e.getLocation(), JsonLocation.NA);
      throw input
          .source()
          .refusal(
              "the JSON is malformed or cut short at line %s, column %s"
                  .formatted(at.getLineNr(), at.getColumnNr()));
    }
  }

  private static List<JsonDocument> tables(Decoding text, List<Found> found) {
    List<JsonDocument> tables = new ArrayList<>();
    Map<List<String>, List<Found>> columns = new LinkedHashMap<>();
    for (Found array : found) {
      if (array.holds() != Holds.VALUES) {
        tables.add(new JsonDocument(text, array.path(), List.of(array)));
      } else if (!array.path().isEmpty()) {
        columns
            .computeIfAbsent(
                array.path().subList(0, array.path().size() - 1), unused -> new ArrayList<>())
            .add(array);
      }
    }
    columns.forEach(
        (path, arrays) -> {
          if (arrays.size() > 1
              && arrays.size() <= MAX_ARRAYS
              && arrays.stream().allMatch(array -> array.size() == arrays.get(0).size())) {
            tables.add(new JsonDocument(text, path, arrays));
          }
        });
    tables.sort(Comparator.comparingLong(table -> -table.arrays.get(0).size()));
    return tables;
  }

  private void findKeys() throws IOException {
    if (holds == Holds.OBJECTS) {
      JsonRecords records = new JsonRecords(List.of(), true);
      keys = records.allKeys(new Elements(records));
    }
  }

  @Override
  public GridRows rows() throws IOException {
    return new Elements(new JsonRecords(keys, true));
  }

  @Override
  public Optional<List<String>> titles() {
    return Optional.of(keys).filter(names -> !names.isEmpty());
  }

  @Override
  public Optional<String> flag() {
    return Optional.of(ReadOption.ARRAY.with(name));
  }

  @Override
  public String describe() {
    return name.equals(".") ? "JSON" : "JSON, from " + shown(name);
  }

  private final class Elements extends GridRows {
    private final List<JsonParser> parsers = new ArrayList<>();
    private final JsonRecords records;

    Elements(JsonRecords records) throws IOException {
      this.records = records;
      for (Found array : arrays) {
        parsers.add(JsonArrays.open(text, array.path()));
      }
    }

    @Override
    public boolean next() throws IOException {
      row.begin(row.line() + 1);
      for (JsonParser parser : parsers) {
        JsonToken token = parser.nextToken();
        if (token == JsonToken.END_ARRAY) {
          return false;
        } else if (holds == Holds.VALUES) {
          JsonRecords.addValue(parser, row);
        } else if (holds == Holds.OBJECTS && token == JsonToken.START_OBJECT) {
          records.read(parser, row);
        } else if (holds == Holds.ARRAYS && token == JsonToken.START_ARRAY) {
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            JsonRecords.addValue(parser, row);
          }
        } else if (token != JsonToken.VALUE_NULL) {
          row.spoil("the element is not of the first one's kind");
          parser.skipChildren();
        }
      }
      return true;
    }

    @Override
    public void close() throws IOException {
      for (JsonParser parser : parsers) {
        parser.close();
      }
    }
  }
}
