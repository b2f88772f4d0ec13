package io.infill.sql.path.command;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.unsupported;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.fill.text.Choices;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.syntax.Arguments;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What CREATE TIMESERIES says about one series, after its name. */
public record Definition(int alias, int type, Pairs options, Pairs tags, Pairs attributes) {
  /** The options after WITH. */
  public enum Option {
    DATATYPE,
    ENCODING,
    COMPRESSOR,
    COMPRESSION,
    /** The decimals that IoTDB rounds to. It has no effect, as nothing is rounded. */
    MAX_POINT_NUMBER
  }

  private static final List<String> LOSSY =
      List.of("LOSS", "DEADBAND", "COMPDEV", "COMPMINTIME", "COMPMAXTIME");

  void create(String path, boolean aligned, WriteBatch batch, Snapshot snapshot, Arguments args) {
    Map<Option, String> given = new EnumMap<>(Option.class);
    if (type != ABSENT) {
      given.put(Option.DATATYPE, args.name(type));
    }
    options.bind(args).forEach((key, value) -> add(given, key, value));
    String typeName = given.get(Option.DATATYPE);
    if (typeName == null) {
      throw invalid("The series " + path + " needs a DATATYPE");
    }
    SeriesProperties properties =
        new SeriesProperties()
            .encoding(given.get(Option.ENCODING))
            .compressor(given.get(Option.COMPRESSOR))
            .alias(aliasName(args))
            .aligned(aligned)
            .tags(tags.bind(args))
            .attributes(attributes.bind(args));
    properties.create(
        path, Choices.pick("data type", typeName, DataType.values()), batch, snapshot);
  }

  @Nullable String aliasName(Arguments args) {
    return alias == ABSENT ? null : args.level(alias);
  }

  private static void add(Map<Option, String> given, String key, String value) {
    if (LOSSY.contains(key.toUpperCase(Locale.ROOT))) {
      throw unsupported("Lossy compression (" + key + ")");
    }
    Option option = Choices.pick("option", key, Option.values());
    if (given.put(option == Option.COMPRESSION ? Option.COMPRESSOR : option, value) != null) {
      throw invalid("The option " + option + " is given twice");
    }
  }
}
