package io.infill.sql.catalog;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.path.ReservedNames;
import io.infill.fill.text.Choices;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Maps what an IoTDB schema says about a series to the properties that the engine keeps. */
public final class SeriesProperties {
  /** The key of the other name of a measurement. */
  public static final String ALIAS = ReservedNames.ALIAS;

  /** What the key of each tag starts with. */
  public static final String TAG = "tag.";

  /** What the key of each attribute starts with. */
  public static final String ATTRIBUTE = "attribute.";

  private static final String ENCODING = "encoding";
  private static final String COMPRESSOR = "compressor";
  private static final String ALIGNED = "aligned";
  private static final List<String> ENCODINGS =
      List.of(
          "PLAIN",
          "DICTIONARY",
          "PLAIN_DICTIONARY",
          "RLE",
          "DIFF",
          "TS_2DIFF",
          "BITMAP",
          "GORILLA_V1",
          "REGULAR",
          "GORILLA",
          "ZIGZAG",
          "FREQ",
          "CHIMP",
          "SPRINTZ",
          "RLBE",
          "CAMEL");
  private static final List<String> COMPRESSORS =
      List.of("UNCOMPRESSED", "SNAPPY", "GZIP", "LZO", "SDT", "PAA", "PLA", "LZ4", "ZSTD", "LZMA2");

  private final Map<String, String> properties = new HashMap<>();

  /** Starts with no property. Each method ignores a null. */
  public SeriesProperties() {}

  /** Records an encoding by its IoTDB name; refuses an unknown one. */
  public SeriesProperties encoding(@Nullable String name) {
    return put(ENCODING, name == null ? null : Choices.pick("encoding", name, ENCODINGS));
  }

  /** Records a compressor by its IoTDB name; refuses an unknown one. */
  public SeriesProperties compressor(@Nullable String name) {
    return put(COMPRESSOR, name == null ? null : Choices.pick("compressor", name, COMPRESSORS));
  }

  /** Records an alias, unless it is empty. */
  public SeriesProperties alias(@Nullable String alias) {
    return put(ALIAS, alias == null || alias.isEmpty() ? null : alias);
  }

  /** Records that the series was declared aligned, which only SHOW DEVICES tells. */
  public SeriesProperties aligned(boolean aligned) {
    return put(ALIGNED, aligned ? "true" : null);
  }

  /** Records tags. */
  public SeriesProperties tags(@Nullable Map<String, String> tags) {
    return putAll(TAG, tags);
  }

  /** Records attributes. */
  public SeriesProperties attributes(@Nullable Map<String, String> attributes) {
    return putAll(ATTRIBUTE, attributes);
  }

  /** Adds the creation of a series with these properties to a batch, and reserves its alias. */
  public void create(String path, DataType type, WriteBatch batch, Snapshot snapshot) {
    SeriesPath series = SeriesPath.parse(path);
    Aliases.requireUnused(series, snapshot);
    batch.createSeries(path, type, toMap());
    String alias = properties.get(ALIAS);
    if (alias != null) {
      Aliases.claim(series, alias, batch, snapshot);
    }
  }

  /** Returns the properties. A series with an alias must be made by {@link #create}. */
  public Map<String, String> toMap() {
    return Map.copyOf(properties);
  }

  /** Returns the declared encoding, or else IoTDB's default for the type. */
  public static String encodingOf(Map<String, String> properties, DataType type) {
    return properties.getOrDefault(
        ENCODING,
        switch (type.storage()) {
          case BOOLEAN -> "RLE";
          case INT32, INT64 -> "TS_2DIFF";
          case FLOAT, DOUBLE -> "GORILLA";
          default -> "PLAIN";
        });
  }

  /** Returns the declared compressor, or else LZ4. */
  public static String compressorOf(Map<String, String> properties) {
    return properties.getOrDefault(COMPRESSOR, "LZ4");
  }

  /** Returns whether the series was declared aligned. */
  public static boolean isAligned(Map<String, String> properties) {
    return properties.containsKey(ALIGNED);
  }

  /** Returns the tags or the attributes, by their names without the prefix. */
  public static SortedMap<String, String> under(String prefix, Map<String, String> properties) {
    SortedMap<String, String> found = new TreeMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            found.put(key.substring(prefix.length()), value);
          }
        });
    return found;
  }

  private SeriesProperties putAll(String prefix, @Nullable Map<String, String> entries) {
    if (entries != null) {
      entries.forEach((key, value) -> put(prefix + key, value));
    }
    return this;
  }

  private SeriesProperties put(String key, @Nullable String value) {
    if (value != null) {
      properties.put(key, value);
    }
    return this;
  }
}
