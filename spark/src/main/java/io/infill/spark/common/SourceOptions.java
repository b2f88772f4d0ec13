package io.infill.spark.common;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.settings.SettingValues;
import io.infill.fill.table.TableName;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The options of a load or a write as text, by keys in any letter case. */
public final class SourceOptions implements Serializable {
  private static final long serialVersionUID = 1;
  private static final List<String> READ_KEYS =
      List.of(
          "path",
          "paths",
          "series",
          "table",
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
          "peers",
          "ahead",
          "band",
          "turn",
          "wrap",
          "state",
          "hold",
          "maxHold",
          "timeZone",
          "timeType",
          "rowsPerPartition");

  private static final List<String> WRITE_KEYS =
      List.of(
          "path", "table", "tags", "attributes", "timeColumn", "precision", "parts", "taskMemory");

  /** What Spark's catalog passes on with the options of CREATE TABLE. */
  private static final List<String> OF_CATALOG =
      List.of(
          "owner",
          "provider",
          "location",
          "comment",
          "external",
          "is_managed_location",
          "table_type",
          "collation");

  private final Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Takes the options of a load. */
  public SourceOptions(Map<String, String> all, String sessionZone) {
    this(all, READ_KEYS);
    given.putIfAbsent("timeZone", sessionZone);
  }

  /** Refuses an unknown key, since a misspelt one would change the answer unseen. */
  private SourceOptions(Map<String, String> all, List<String> keys) {
    all.forEach(
        (key, value) -> {
          if (keys.stream().anyMatch(key::equalsIgnoreCase)) {
            given.put(key, value);
          } else if (!isForHadoop(key) && !OF_CATALOG.contains(key)) {
            throw invalid(
                "Unknown option '%s'; did you mean '%s'?"
                    .formatted(key, SettingValues.closest(key, keys)));
          }
        });
  }

  public static SourceOptions ofWrite(Map<String, String> all) {
    return new SourceOptions(all, WRITE_KEYS);
  }

  private static boolean isForHadoop(String key) {
    return key.contains(".");
  }

  /** Returns the session's settings for Hadoop, with those among the options. */
  public static Configuration hadoop(SparkSession session, Map<String, String> all) {
    Configuration hadoop = session.sessionState().newHadoopConf();
    all.keySet().stream()
        .filter(SourceOptions::isForHadoop)
        .forEach(k -> hadoop.set(k, all.get(k)));
    return hadoop;
  }

  /** Returns the option {@code table}, which is a name with or without a database. */
  public Optional<TableName> table() {
    return get(
        "table",
        name -> {
          int dot = name.indexOf('.');
          return new TableName(
              dot < 0 ? TableName.DEFAULT_DATABASE : name.substring(0, dot),
              name.substring(dot + 1));
        });
  }

  public static InfillException invalid(String message) {
    return new InfillException(Kind.INVALID, message);
  }

  public static boolean flag(String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException("true or false");
    }
    return text.equalsIgnoreCase("true");
  }

  public static double number(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("a number", e);
    }
  }

  /** Returns what stands between single quotes, if the text has them. */
  public static Optional<String> unquoted(String text) {
    return text.length() >= 2 && text.startsWith("'") && text.endsWith("'")
        ? Optional.of(text.substring(1, text.length() - 1).replace("''", "'"))
        : Optional.empty();
  }

  public boolean has(String key) {
    return given.get(key) != null;
  }

  /** Parses an option if it is given, and names it in any refusal. */
  public <T> Optional<T> get(String key, Function<String, T> parser) {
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
  public void allow(String key, boolean allowed, String needs) {
    if (has(key) && !allowed) {
      throw invalid("Option " + key + " needs " + needs);
    }
  }

  /** Returns what was passed to {@code load}: Spark gives one path as it is, and more as JSON. */
  public List<String> paths() {
    List<String> paths = new ArrayList<>(get("paths", SourceOptions::jsonList).orElse(List.of()));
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
