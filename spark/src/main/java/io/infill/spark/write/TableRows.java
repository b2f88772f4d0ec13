package io.infill.spark.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.infill.engine.DataType;
import io.infill.engine.detached.FolderImage;
import io.infill.engine.detached.FolderWriter;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableLayout;
import io.infill.fill.table.TableName;
import io.infill.fill.table.Values;
import io.infill.spark.write.Packets.Subject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The rows of a table. */
final class TableRows implements RowFormat {
  private static final long serialVersionUID = 1;

  private final String database;
  private final String name;
  private final String definition;
  private final InputColumn time;

  /** In the table's order; null for a tag that the rows lack. */
  private final List<@Nullable InputColumn> tags = new ArrayList<>();

  /** The fields, and then the attributes. */
  private final List<InputColumn> values = new ArrayList<>();

  private final int fields;
  private transient @Nullable TableLayout layout;

  /** Takes the column of the rows for each index of the table's that they have. */
  TableRows(Table table, Map<Integer, InputColumn> columns) {
    database = table.name().database();
    name = table.name().table();
    definition = new TableLayout(table).definition();
    time = Objects.requireNonNull(columns.get(table.time()));
    table.tags().forEach(tag -> tags.add(columns.get(tag)));
    addValues(table, columns, Role.FIELD);
    fields = values.size();
    addValues(table, columns, Role.ATTRIBUTE);
  }

  private void addValues(Table table, Map<Integer, InputColumn> columns, Role role) {
    columns.forEach(
        (index, column) -> {
          if (table.column(index).role() == role) {
            values.add(column);
          }
        });
  }

  private TableLayout layout() {
    if (layout == null) {
      layout = TableLayout.parse(new TableName(database, name), definition);
    }
    return layout;
  }

  @Override
  public RowPacker packer(Packets out) {
    InputColumn[] columns = values.toArray(InputColumn[]::new);
    Output tagBytes = Packets.buffer();
    return row -> {
      time.requireValue(row);
      tagBytes.setPosition(0);
      for (InputColumn tag : tags) {
        tagBytes.writeByte(tag == null || tag.isNull(row) ? 0 : 1);
        if (tag != null && !tag.isNull(row)) {
          Packets.putValue(tag, row, tagBytes);
        }
      }
      UTF8String key = UTF8String.fromBytes(tagBytes.getBuffer(), 0, tagBytes.position());
      Subject known = out.find(key);
      out.add(known != null ? known : describe(key, row, out), time.bits(row), row, columns);
    };
  }

  private Subject describe(UTF8String key, InternalRow row, Packets out) {
    List<@Nullable Object> tagValues = new ArrayList<>();
    for (InputColumn tag : tags) {
      tagValues.add(tag == null || tag.isNull(row) ? null : valueOf(tag, row));
    }
    Map<String, String> longTags = new HashMap<>();
    String device = layout().device(tagValues, longTags);
    return out.describe(
        key,
        device,
        description -> {
          description.writeString(device);
          description.writeVarInt(longTags.size(), true);
          longTags.forEach(
              (level, text) -> {
                description.writeString(level);
                description.writeString(text);
              });
        });
  }

  private static Object valueOf(InputColumn tag, InternalRow row) {
    if (!tag.type().isBytes()) {
      return Values.ofBits(tag.type(), tag.bits(row));
    }
    return tag.type() == DataType.BLOB ? tag.bytes(row) : tag.text(row).getBytes(UTF_8);
  }

  @Override
  public void prepare(FolderWriter out) {
    out.define(layout().define(out.schema()));
  }

  @Override
  public Target resolve(Input description, FolderWriter out) {
    String device = description.readString();
    Map<String, String> longTags = new HashMap<>();
    for (int left = description.readVarInt(true); left > 0; left--) {
      longTags.put(description.readString(), description.readString());
    }
    int marker = FolderImage.id(out.provide(device, TableLayout.ROW, DataType.BOOLEAN, longTags));
    Table table = layout().table();
    int[] ids = new int[values.size()];
    for (int i = 0; i < ids.length; i++) {
      String column = values.get(i).name();
      String owner = i < fields ? device : layout().attributesOf(device);
      DataType type = table.column(table.find(column)).type();
      ids[i] = FolderImage.id(out.provide(owner, TableName.fold(column), type, Map.of()));
    }
    return new Target(values, ids, fields, marker);
  }
}
