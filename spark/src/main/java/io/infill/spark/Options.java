package io.infill.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.settings.SettingValues;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** The options of a load as text, by keys in any letter case. */
final class Options implements Serializable {
  private static final long serialVersionUID = 1;
  private static final List<String> KEYS =
      List.of(
          "path",
          "paths",
          "series",
          "start",
          "end",
          "every",
          "window",
          "aggregate",
          "fill",
          "before",
          "after",
          "maxGap",
          "period",
          "alone",
          "band",
          "turn",
          "wrap",
          "state",
          "hold",
          "maxHold",
          "timeZone",
          "timeType",
          "rowsPerPartition");

  private final Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Refuses an unknown key, since a misspelt one would change the answer unseen. */
  Options(Map<String, String> all, String sessionZone) {
    all.forEach(
        (key, value) -> {
          if (KEYS.stream().anyMatch(key::equalsIgnoreCase)) {
            given.put(key, value);
          } else if (!isForHadoop(key)) {
            throw invalid(
                "Unknown option '%s'; did you mean '%s'?"
                    .formatted(key, SettingValues.closest(key, KEYS)));
          }
        });
    given.putIfAbsent("timeZone", sessionZone);
  }

  static boolean isForHadoop(String key) {
    return key.contains(".");
  }

  static InfillException invalid(String message) {
    return new InfillException(Kind.INVALID, message);
  }

  static boolean flag(String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException("true or false");
    }
    return text.equalsIgnoreCase("true");
  }

  static double number(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("a number", e);
    }
  }

  /** Returns what stands between single quotes, if the text has them. */
  static Optional<String> unquoted(String text) {
    return text.length() >= 2 && text.startsWith("'") && text.endsWith("'")
        ? Optional.of(text.substring(1, text.length() - 1).replace("''", "'"))
        : Optional.empty();
  }

  boolean has(String key) {
    return given.get(key) != null;
  }

  /** Parses an option if it is given, and names it in any refusal. */
  <T> Optional<T> get(String key, Function<String, T> parser) {
    String text = given.get(key);
    try {
      return Optional.ofNullable(text).map(String::strip).map(parser);
    } catch (InfillException e) {
      throw new InfillException(
          e.kind(), "Option %s is '%s': %s".formatted(key, text, e.getMessage()), e);
    } catch (IllegalArgumentException e) {
      throw new InfillException(
          Kind.INVALID,
          "Option %s is '%s', but must be %s".formatted(key, text, e.getMessage()),
          e);
    }
  }

  /** Refuses an option that is given where it would have no effect. */
  void allow(String key, boolean allowed, String needs) {
    if (has(key) && !allowed) {
      throw invalid("Option " + key + " needs " + needs);
    }
  }

  /** Returns what was passed to {@code load}: Spark gives one path as it is, and more as JSON. */
  List<String> paths() {
    List<String> paths = new ArrayList<>(get("paths", Options::jsonList).orElse(List.of()));
    Optional.ofNullable(given.get("path")).ifPresent(paths::add);
    if (paths.isEmpty() || paths.contains("")) {
      throw invalid("Name the folders to read: load(\"/data/site1\", \"/data/site2\")");
    }
    return paths;
  }

  private static List<String> jsonList(String text) {
    try {
      return List.of(new ObjectMapper().readValue(text, String[].class));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("a JSON array of strings", e);
    }
  }
}
