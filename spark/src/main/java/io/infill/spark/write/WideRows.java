package io.infill.spark.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.FolderWriter;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableLayout;
import io.infill.fill.table.TableName;
import io.infill.fill.table.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Rows for a table. A subject is a device, and its key the values of the tags.
 *
 * @param columns the column of the rows for each index of the table's that they have
 */
record WideRows(String database, String name, String definition, Map<Integer, InputColumn> columns)
    implements RowFormat {
  static WideRows of(Table table, Map<Integer, InputColumn> columns) {
    String definition = new TableLayout(table).definition();
    return new WideRows(table.name().database(), table.name().table(), definition, columns);
  }

  private TableLayout layout() {
    return TableLayout.parse(new TableName(database, name), definition);
  }

  private List<Integer> given(Table table, Role role) {
    return columns.keySet().stream().filter(index -> table.column(index).role() == role).toList();
  }

  /** Returns the indexes of the fields, and then those of the attributes. */
  private List<Integer> values(Table table) {
    List<Integer> values = new ArrayList<>(given(table, Role.FIELD));
    values.addAll(given(table, Role.ATTRIBUTE));
    return values;
  }

  @Override
  public Consumer<InternalRow> packer(Packets out) {
    TableLayout layout = layout();
    Table table = layout.table();
    InputColumn time = Objects.requireNonNull(columns.get(table.time()));
    InputColumn[] values = values(table).stream().map(columns::get).toArray(InputColumn[]::new);
    @Nullable InputColumn[] tags =
        table.tags().stream().map(columns::get).toArray(InputColumn[]::new);
    Function<UTF8String, String> device = key -> layout.device(tagsOf(table, key));
    Output key = Packets.buffer();
    return row -> {
      key.setPosition(0);
      for (InputColumn tag : tags) {
        key.writeBoolean(tag != null && !tag.isNull(row));
        if (tag != null && !tag.isNull(row)) {
          Packets.putValue(tag, row, key);
        }
      }
      out.add(UTF8String.fromBytes(key.getBuffer(), 0, key.position()), device, time, values, row);
    };
  }

  private List<@Nullable Object> tagsOf(Table table, UTF8String key) {
    Input in = new Input(key.getBytes());
    List<@Nullable Object> tags = new ArrayList<>();
    for (int index : table.tags()) {
      InputColumn tag = columns.get(index);
      if (!in.readBoolean() || tag == null) {
        tags.add(null);
      } else if (tag.type().isBytes()) {
        byte[] bytes = Packets.getBytes(in);
        tags.add(tag.type() == DataType.BLOB ? bytes : tag.decode(bytes).getBytes(UTF_8));
      } else {
        tags.add(Values.ofBits(tag.type(), Packets.getBits(tag.type(), in)));
      }
    }
    return tags;
  }

  @Override
  public Function<UTF8String, Destination> resolver(FolderWriter out) {
    TableLayout layout = layout();
    out.define(layout.define(out.schema()));
    List<Integer> indexes = values(layout.table());
    List<InputColumn> values = indexes.stream().map(columns::get).toList();
    int fields = given(layout.table(), Role.FIELD).size();
    return key -> {
      Series rows = layout.provideRows(tagsOf(layout.table(), key), out::provide);
      int[] ids = new int[indexes.size()];
      Arrays.setAll(ids, i -> FolderImage.id(layout.provide(rows, indexes.get(i), out::provide)));
      return new Destination(values, ids, fields, FolderImage.id(rows));
    };
  }
}
