package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.tsfile.ByteReader;
import io.infill.tsfile.ByteWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;

/** The bytes of a change, in a log record or a schema file. */
public final class ChangeFormat {
  private static final int INSERT = 1;
  private static final int DELETE = 2;
  private static final int ADD_SERIES = 3;
  private static final int DROP_SERIES = 4;
  private static final int SET_PROPERTIES = 5;
  private static final int PUT_GROUP = 6;
  private static final int DROP_GROUP = 7;
  private static final int PUT_METADATA = 8;
  private static final int REMOVE_METADATA = 9;

  private static final int COLUMN_OF_TEXT = 1;
  private static final int COLUMN_WITH_GAPS = 2;

  /** A type's place here is its code on disk. */
  private static final List<DataType> TYPES =
      List.of(
          DataType.BOOLEAN,
          DataType.INT32,
          DataType.INT64,
          DataType.FLOAT,
          DataType.DOUBLE,
          DataType.TEXT,
          DataType.STRING,
          DataType.BLOB,
          DataType.TIMESTAMP,
          DataType.DATE);

  private ChangeFormat() {}

  public static void write(Change change, ByteWriter out) {
    if (change instanceof Change.Insert insert) {
      out.putByte(INSERT);
      writeInsert(insert, out);
    } else if (change instanceof Change.Delete delete) {
      out.putByte(DELETE);
      writeIds(delete.ids(), out);
      out.putSignedVarint(delete.from());
      out.putSignedVarint(delete.to());
    } else if (change instanceof Change.AddSeries add) {
      out.putByte(ADD_SERIES);
      out.putVarint(add.id());
      out.putString(add.path().toString());
      out.putByte(TYPES.indexOf(add.type()));
    } else if (change instanceof Change.DropSeries drop) {
      out.putByte(DROP_SERIES);
      out.putVarint(drop.id());
    } else if (change instanceof Change.SetProperties set) {
      out.putByte(SET_PROPERTIES);
      out.putVarint(set.id());
      out.putVarint(set.properties().size());
      for (Map.Entry<String, String> property : new TreeMap<>(set.properties()).entrySet()) {
        out.putString(property.getKey());
        out.putString(property.getValue());
      }
    } else if (change instanceof Change.PutGroup put) {
      out.putByte(PUT_GROUP);
      out.putString(put.group().path());
      out.putVarint(put.group().ttl().orElse(0));
    } else if (change instanceof Change.DropGroup drop) {
      out.putByte(DROP_GROUP);
      out.putString(drop.path());
    } else {
      Change.PutMetadata put = (Change.PutMetadata) change;
      String value = put.value();
      out.putByte(value == null ? REMOVE_METADATA : PUT_METADATA);
      out.putString(put.key());
      if (value != null) {
        out.putString(value);
      }
    }
  }

  private static void writeInsert(Change.Insert insert, ByteWriter out) {
    int rows = insert.times().length;
    out.putVarint(rows);
    out.putLongs(insert.times(), 0, rows);
    writeIds(insert.ids(), out);
    for (Column column : insert.columns()) {
      BitSet absent = column.absent();
      long[] bits = column.bits();
      out.putByte((bits == null ? COLUMN_OF_TEXT : 0) | (absent == null ? 0 : COLUMN_WITH_GAPS));
      if (absent != null) {
        byte[] marks = absent.toByteArray();
        out.putVarint(marks.length);
        out.putBytes(marks, 0, marks.length);
      }
      if (bits != null) {
        out.putLongs(bits, 0, rows);
      } else {
        for (byte[] text : Objects.requireNonNull(column.texts())) {
          out.putVarint(text.length);
          out.putBytes(text, 0, text.length);
        }
      }
    }
  }

  private static void writeIds(int[] ids, ByteWriter out) {
    out.putVarint(ids.length);
    for (int id : ids) {
      out.putVarint(id);
    }
  }

  /** Applies all the changes that a reader holds; one that makes no sense is damage. */
  public static void replay(ByteReader in, Draft draft) {
    try {
      while (in.remaining() > 0) {
        draft.apply(read(in));
      }
    } catch (InfillException e) {
      throw in.corrupt("it holds a change that cannot be applied: " + e.getMessage());
    }
  }

  private static Change read(ByteReader in) {
    int kind = in.getByte();
    return switch (kind) {
      case INSERT -> readInsert(in);
      case DELETE -> readDelete(in);
      case ADD_SERIES ->
          new Change.AddSeries(in.getIndex(), SeriesPath.parse(in.getString()), readType(in));
      case DROP_SERIES -> new Change.DropSeries(in.getIndex());
      case SET_PROPERTIES -> new Change.SetProperties(in.getIndex(), readProperties(in));
      case PUT_GROUP -> new Change.PutGroup(new StorageGroup(readPath(in), readTtl(in)));
      case DROP_GROUP -> new Change.DropGroup(readPath(in));
      case PUT_METADATA -> new Change.PutMetadata(in.getString(), in.getString());
      case REMOVE_METADATA -> new Change.PutMetadata(in.getString(), null);
      default -> throw in.corrupt("it holds a change of the unknown kind " + kind);
    };
  }

  /** Spells a path anew, since an earlier release left more names unquoted on a newer Java. */
  private static String readPath(ByteReader in) {
    return SeriesPath.parse(in.getString()).toString();
  }

  private static Change readInsert(ByteReader in) {
    long[] times = in.getLongs(in.getSize());
    int[] ids = readIds(in);
    List<Column> columns = new ArrayList<>();
    while (columns.size() < ids.length) {
      int flags = in.getByte();
      BitSet absent =
          (flags & COLUMN_WITH_GAPS) == 0 ? null : BitSet.valueOf(in.getBytes(in.getSize()));
      if ((flags & COLUMN_OF_TEXT) == 0) {
        columns.add(new Column(in.getLongs(times.length), null, absent));
      } else {
        byte[][] texts = new byte[times.length][];
        for (int row = 0; row < texts.length; row++) {
          texts[row] = in.getBytes(in.getSize());
        }
        columns.add(new Column(null, texts, absent));
      }
    }
    return new Change.Insert(times, ids, columns);
  }

  private static Change readDelete(ByteReader in) {
    Change.Delete delete =
        new Change.Delete(readIds(in), in.getSignedVarint(), in.getSignedVarint());
    if (delete.from() > delete.to()) {
      throw in.corrupt("it holds a deletion that ends before it starts");
    }
    return delete;
  }

  private static int[] readIds(ByteReader in) {
    int[] ids = new int[in.getSize()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = in.getIndex();
    }
    return ids;
  }

  private static DataType readType(ByteReader in) {
    int code = in.getByte();
    if (code >= TYPES.size()) {
      throw in.corrupt("it holds the unknown type " + code);
    }
    return TYPES.get(code);
  }

  private static OptionalLong readTtl(ByteReader in) {
    long ttl = in.getVarint();
    return ttl > 0 ? OptionalLong.of(ttl) : OptionalLong.empty();
  }

  private static Map<String, String> readProperties(ByteReader in) {
    Map<String, String> properties = new HashMap<>();
    for (int left = in.getSize(); left > 0; left--) {
      properties.put(in.getString(), in.getString());
    }
    return properties;
  }
}
