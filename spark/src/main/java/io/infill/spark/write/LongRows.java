package io.infill.spark.write;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.FolderWriter;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Rows of a path, a time and a value, as a read gives them. A subject is a series, and its key the
 * path, after the place of the value column if there are several.
 */
record LongRows(InputColumn path, InputColumn time, List<InputColumn> values) implements RowFormat {
  /** The columns of a read that say nothing about a point. */
  private static final Set<String> IGNORED = Set.of("folder", "filled", "fill_low", "fill_high");

  private static final String ADVICE =
      "Give the columns path, time and value, or write a table with the options table and tags";

  static LongRows of(StructType schema, SourceOptions options, Times times) {
    options.allow("tags", false, "the option table");
    options.allow("attributes", false, "the option table");
    InputColumn path = InputColumn.named(schema, "path", times, ADVICE);
    if (path.type() != DataType.STRING) {
      throw new InfillException(Kind.TYPE_MISMATCH, "The column path must be a string");
    }
    String timeName = options.get("timeColumn", name -> name).orElse("time");
    InputColumn time = InputColumn.time(schema, timeName, times);
    List<InputColumn> values = new ArrayList<>();
    for (int i = 0; i < schema.length(); i++) {
      String name = schema.fields()[i].name().toLowerCase(Locale.ROOT);
      if (name.matches(
          "value(_(boolean|integer|long|float|double|string|binary|timestamp|date))?")) {
        values.add(InputColumn.of(schema, i, times));
      } else if (i != path.ordinal() && i != time.ordinal() && !IGNORED.contains(name)) {
        throw SourceOptions.invalid("The column %s would be lost. %s".formatted(name, ADVICE));
      }
    }
    if (values.isEmpty()) {
      throw SourceOptions.invalid("The rows have no column value. " + ADVICE);
    }
    return new LongRows(path, time, values);
  }

  @Override
  public Consumer<InternalRow> packer(Packets out) {
    InputColumn[][] alone =
        values.stream().map(value -> new InputColumn[] {value}).toArray(InputColumn[][]::new);
    Function<UTF8String, String> device = key -> SeriesPath.parse(pathOf(key)).parent().toString();
    return row -> {
      path.requireValue(row);
      time.requireValue(row);
      UTF8String text = row.getUTF8String(path.ordinal());
      int column = -1;
      for (int i = 0; i < alone.length; i++) {
        if (!alone[i][0].isNull(row)) {
          if (column >= 0) {
            throw SourceOptions.invalid("A row of " + text + " has more than one value");
          }
          column = i;
        }
      }
      if (column >= 0) {
        UTF8String key =
            alone.length == 1
                ? text
                : UTF8String.concat(UTF8String.fromBytes(new byte[] {(byte) column}), text);
        out.add(key, device, time, alone[column], row);
      }
    };
  }

  private String pathOf(UTF8String key) {
    byte[] bytes = key.getBytes();
    return path.decode(values.size() == 1 ? bytes : Arrays.copyOfRange(bytes, 1, bytes.length));
  }

  @Override
  public Function<UTF8String, Destination> resolver(FolderWriter out) {
    return key -> {
      InputColumn value = values.get(values.size() == 1 ? 0 : key.getBytes()[0] & 0xFF);
      DataType type = value.type() == DataType.STRING ? DataType.TEXT : value.type();
      Series series = out.provide(pathOf(key), type);
      value.requireFits(series.type(), series);
      return new Destination(List.of(value), new int[] {FolderImage.id(series)}, 1, -1);
    };
  }
}
