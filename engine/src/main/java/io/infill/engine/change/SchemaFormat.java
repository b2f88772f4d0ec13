package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.engine.StorageGroup;
import io.infill.engine.path.PathText;
import io.infill.engine.schema.Addition;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.schema.SensorSchema;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Bundle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * The bytes of schema changes, in a log record or a schema file. A new device is spelled by how it
 * differs from the one before, so one instance writes, or reads, one such stretch of bytes.
 */
final class SchemaFormat {
  /** Only format 1 wrote this. */
  private static final int ADD_ONE_SERIES = 3;

  private static final int DROP_SERIES = 4;
  private static final int SET_PROPERTIES = 5;
  private static final int PUT_GROUP = 6;
  private static final int DROP_GROUP = 7;
  private static final int PUT_METADATA = 8;
  private static final int REMOVE_METADATA = 9;
  private static final int ADD_SERIES = 12;

  /** Also ends a stretch, so that schema files can be joined as they are. */
  private static final int USED_IDS = 13;

  private static final int MOST_ADDITIONS = 1 << 14;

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

  private final Map<Addition, Integer> written = new HashMap<>();
  private final List<Addition> read = new ArrayList<>();

  /** Additions that differ mostly have the same sensors all the same. */
  private final Map<SensorSchema, SensorSchema> sensorsRead = new HashMap<>();

  private String device = "";
  private int bundle;

  void write(SchemaChange change, ByteWriter out) {
    if (change instanceof SchemaChange.AddSeries add) {
      out.putByte(ADD_SERIES);
      writeAdd(add, out);
    } else if (change instanceof SchemaChange.DropSeries drop) {
      out.putByte(DROP_SERIES);
      out.putVarint(drop.id());
    } else if (change instanceof SchemaChange.SetProperties set) {
      out.putByte(SET_PROPERTIES);
      out.putVarint(set.id());
      out.putVarint(set.properties().size());
      for (Map.Entry<String, String> property : new TreeMap<>(set.properties()).entrySet()) {
        out.putString(property.getKey());
        out.putString(property.getValue());
      }
    } else if (change instanceof SchemaChange.PutGroup put) {
      out.putByte(PUT_GROUP);
      out.putString(put.group().path());
      out.putVarint(put.group().ttl().orElse(0));
    } else if (change instanceof SchemaChange.DropGroup drop) {
      out.putByte(DROP_GROUP);
      out.putString(drop.path());
    } else if (change instanceof SchemaChange.PutMetadata put) {
      String value = put.value();
      out.putByte(value == null ? REMOVE_METADATA : PUT_METADATA);
      out.putString(put.key());
      if (value != null) {
        out.putString(value);
      }
    } else {
      out.putByte(USED_IDS);
      out.putVarint(((SchemaChange.UsedIds) change).nextId());
      restart();
    }
  }

  /**
   * Writes a change of a schema file. A long stretch is ended, since its reader holds its
   * additions.
   */
  void writeToFile(SchemaChange change, ByteWriter out) {
    if (written.size() >= MOST_ADDITIONS) {
      write(new SchemaChange.UsedIds(0), out);
    }
    write(change, out);
  }

  private void restart() {
    written.clear();
    read.clear();
    sensorsRead.clear();
    device = "";
    bundle = 0;
  }

  private void writeAdd(SchemaChange.AddSeries add, ByteWriter out) {
    String path = add.device();
    int shared = 0;
    while (shared < Math.min(path.length(), device.length())
        && path.charAt(shared) == device.charAt(shared)) {
      shared++;
    }
    shared -= shared > 0 && Character.isHighSurrogate(path.charAt(shared - 1)) ? 1 : 0;
    out.putVarint(shared);
    out.putString(path.substring(shared));
    out.putSignedVarint(Bundle.of(add.base()) - bundle);
    device = path;
    bundle = Bundle.of(add.base());
    Integer known = written.putIfAbsent(add.addition(), written.size() + 1);
    out.putVarint(known == null ? 0 : known);
    if (known == null) {
      out.putVarint(add.addition().sensors().size());
      for (SensorSchema sensor : add.addition().sensors()) {
        out.putString(sensor.name());
        out.putByte(TYPES.indexOf(sensor.type()));
        out.putSignedVarint(sensor.offset());
      }
      out.putSignedVarint(add.addition().spareNumber());
      out.putSignedVarint(add.addition().spareText());
    }
  }

  /** Reads the change that follows its code. */
  SchemaChange read(int code, ByteReader in) {
    return switch (code) {
      case ADD_SERIES -> readAdd(in);
      case ADD_ONE_SERIES -> readAddOne(in);
      case DROP_SERIES -> new SchemaChange.DropSeries(in.getIndex());
      case SET_PROPERTIES -> new SchemaChange.SetProperties(in.getIndex(), readProperties(in));
      case PUT_GROUP -> new SchemaChange.PutGroup(new StorageGroup(readPath(in), readTtl(in)));
      case DROP_GROUP -> new SchemaChange.DropGroup(readPath(in));
      case PUT_METADATA -> new SchemaChange.PutMetadata(in.getString(), in.getString());
      case REMOVE_METADATA -> new SchemaChange.PutMetadata(in.getString(), null);
      case USED_IDS -> {
        restart();
        yield new SchemaChange.UsedIds(in.getIndex());
      }
      default -> throw in.corrupt("it holds a change of the unknown kind " + code);
    };
  }

  private SchemaChange readAdd(ByteReader in) {
    device = device.substring(0, within(in, in.getVarint(), device.length())) + in.getString();
    bundle = within(in, bundle + in.getSignedVarint(), Bundle.LAST);
    int known = within(in, in.getVarint(), read.size());
    if (known == 0) {
      List<SensorSchema> sensors = new ArrayList<>();
      for (int left = within(in, in.getSize() - 1L, Integer.MAX_VALUE); left >= 0; left--) {
        SensorSchema sensor =
            SensorSchema.of(in.getString(), readType(in), (int) in.getSignedVarint());
        sensors.add(sensorsRead.computeIfAbsent(sensor, first -> first));
      }
      read.add(new Addition(sensors, (int) in.getSignedVarint(), (int) in.getSignedVarint()));
    }
    Addition addition = read.get((known == 0 ? read.size() : known) - 1);
    return new SchemaChange.AddSeries(spelled(device), Bundle.id(bundle, 0), addition);
  }

  private static SchemaChange readAddOne(ByteReader in) {
    int id = in.getIndex();
    SeriesPath path = SeriesPath.parse(in.getString());
    List<SensorSchema> sensor =
        List.of(SensorSchema.of(path.name(), readType(in), Bundle.lane(id)));
    return new SchemaChange.AddSeries(
        path.parent().toString(),
        id - Bundle.lane(id),
        new Addition(sensor, Addition.NO_SPARE, Addition.NO_SPARE));
  }

  private static int within(ByteReader in, long number, int most) {
    if (number < 0 || number > most) {
      throw in.corrupt("it adds series that make no sense");
    }
    return (int) number;
  }

  /** Spells a path anew, since an earlier release left more names unquoted on a newer Java. */
  private static String readPath(ByteReader in) {
    return spelled(in.getString());
  }

  /** Returns a path as we spell it. */
  static String spelled(String path) {
    return PathText.isPlain(path) ? path : SeriesPath.parse(path).toString();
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
