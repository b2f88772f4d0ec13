package io.infill.http.serve;

import com.fasterxml.jackson.databind.JsonNode;
import io.infill.engine.InfillException;
import io.infill.fill.text.ValueText;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A place in a request's JSON, which every complaint names. A null counts as missing.
 *
 * @param path such as {@code [0].interpolate.period}; empty for the whole body
 */
public record JsonField(String path, JsonNode node) {
  /** Returns whether the request gives a value here. */
  public boolean isGiven() {
    return !node.isMissingNode() && !node.isNull();
  }

  /** Returns a member of this object, which may be missing. */
  public JsonField get(String name) {
    return new JsonField(path.isEmpty() ? name : path + '.' + name, node.path(name));
  }

  /** Returns the members of this object, by name. */
  public Map<String, JsonField> members() {
    require(node.isObject(), "an object");
    Map<String, JsonField> members = new LinkedHashMap<>();
    node.fieldNames().forEachRemaining(name -> members.put(name, get(name)));
    return members;
  }

  /** Refuses anything but an object of these members: ignoring one could change the answer. */
  public JsonField allowing(String... names) {
    members()
        .forEach(
            (name, member) -> {
              if (member.isGiven() && !Arrays.asList(names).contains(name)) {
                throw member.invalid(
                    "is not supported; the fields are " + String.join(", ", names));
              }
            });
    return this;
  }

  /** Returns the items of this array. */
  public List<JsonField> items() {
    require(node.isArray(), "an array");
    // A view, as an array may hold a million values.
    return new AbstractList<>() {
      @Override
      public JsonField get(int index) {
        return new JsonField(path + '[' + index + ']', node.get(Objects.checkIndex(index, size())));
      }

      @Override
      public int size() {
        return node.size();
      }
    };
  }

  /** Returns this string, which must not be empty. */
  public String text() {
    require(node.isTextual() && !node.textValue().isEmpty(), "a string that is not empty");
    return node.textValue();
  }

  /** Returns this string, or each of this array of strings. */
  public List<String> texts() {
    return node.isArray() ? items().stream().map(JsonField::text).toList() : List.of(text());
  }

  /** Returns what this string spells. */
  public <T> T parse(Function<String, T> parser) {
    String text = text();
    return explain(() -> parser.apply(text));
  }

  /** Does something with this field's value, and names the field if that fails. */
  public <T> T explain(Supplier<T> work) {
    try {
      return work.get();
    } catch (InfillException e) {
      throw blame(e);
    }
  }

  /** Returns a failure with this field's name in front. */
  public InfillException blame(InfillException failure) {
    return new InfillException(failure.kind(), path + ": " + failure.getMessage(), failure);
  }

  /** Returns this whole number. */
  public long number() {
    require(node.canConvertToExactIntegral() && node.canConvertToLong(), "a whole number");
    return node.longValue();
  }

  /** Returns this truth value, or false if it is missing. */
  public boolean flag() {
    require(!isGiven() || node.isBoolean(), "true or false");
    return node.booleanValue();
  }

  /** Returns the one of some choices that this string names, in any letter case. */
  public <T> T choice(List<T> choices) {
    String given = node.isTextual() ? node.textValue() : "";
    return choices.stream()
        .filter(choice -> choice.toString().equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(() -> expected("one of " + choices));
  }

  /** Does the same, but gives the first choice if the field is missing. */
  public <T> T choiceOrFirst(List<T> choices) {
    return isGiven() ? choice(choices) : choices.get(0);
  }

  /** Returns the failure for a value that is not what it must be. */
  public InfillException expected(String what) {
    return invalid(
        isGiven()
            ? "must be " + what + ", but is " + ValueText.shown(shown())
            : "is missing; it must be " + what);
  }

  /** Returns a failure whose message starts with this field's name. */
  public InfillException invalid(String complaint) {
    return new InfillException(
        InfillException.Kind.INVALID, (path.isEmpty() ? "The body" : path) + ' ' + complaint);
  }

  private String shown() {
    return node.isTextual() ? node.textValue() : node.toString();
  }

  private void require(boolean holds, String what) {
    if (!holds) {
      throw expected(what);
    }
  }
}
