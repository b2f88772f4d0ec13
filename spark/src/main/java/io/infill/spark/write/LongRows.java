package io.infill.spark.write;

import com.esotericsoftware.kryo.io.Input;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.FolderWriter;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.Times;
import io.infill.spark.write.Packets.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Rows of a path, a time and a value, as a read gives them. */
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
  public RowPacker packer(Packets out) {
    InputColumn[][] alone =
        values.stream().map(value -> new InputColumn[] {value}).toArray(InputColumn[][]::new);
    return row -> {
      path.requireValue(row);
      time.requireValue(row);
      int column = -1;
      for (int i = 0; i < alone.length; i++) {
        if (!alone[i][0].isNull(row)) {
          if (column >= 0) {
            throw SourceOptions.invalid("A row of " + path.text(row) + " has more than one value");
          }
          column = i;
        }
      }
      if (column >= 0) {
        out.add(subject(row, column, out), time.bits(row), row, alone[column]);
      }
    };
  }

  private Subject subject(InternalRow row, int column, Packets out) {
    UTF8String text = row.getUTF8String(path.ordinal());
    UTF8String key =
        values.size() == 1
            ? text
            : UTF8String.concat(UTF8String.fromBytes(new byte[] {(byte) column}), text);
    Subject known = out.find(key);
    if (known != null) {
      return known;
    }
    String spelled = path.text(row);
    String device = SeriesPath.parse(spelled).parent().toString();
    return out.describe(
        key,
        device,
        description -> {
          description.writeString(spelled);
          description.writeVarInt(column, true);
        });
  }

  @Override
  public Target resolve(Input description, FolderWriter out) {
    String name = description.readString();
    InputColumn value = values.get(description.readVarInt(true));
    Series series =
        out.provide(name, value.type() == DataType.STRING ? DataType.TEXT : value.type());
    value.requireFits(series.type(), series);
    return new Target(List.of(value), new int[] {FolderImage.id(series)}, 1, -1);
  }
}
