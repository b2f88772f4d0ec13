package io.infill.spark.write;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.infill.engine.DataType;
import io.infill.engine.detached.FolderWriter;
import io.infill.fill.table.TableDevice;
import io.infill.spark.write.RowFormat.Destination;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * The rows of one input partition, as a stream of packets for each part of the data set. Spark so
 * shuffles a few large records, and a name travels once.
 *
 * <p>An entry is either 0, a number and the key of the subject that has that number from now on; or
 * a subject's number plus 1, the step from the packet's last time, and for every 64 columns a mask
 * of the nulls and the other values.
 */
final class Packets {
  private static final int ALL_PACKETS_BYTES = 8 << 20;
  private static final int LEAST_BYTES = 2 << 10;
  private static final int MOST_BYTES = 256 << 10;
  private static final int NAMES_BYTES = 32 << 20;
  private static final int NAME_OVERHEAD = 128;

  /** A series or a device, by its number in the stream of its part. */
  private record Subject(int part, int number) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Packet(int part, byte[] bytes) {}

  private static final class PartStream {
    Output out = buffer();
    int subjects;
    long time;
  }

  private final PartStream[] streams;
  private final int packetBytes;
  private final Map<UTF8String, Subject> subjects = new HashMap<>();
  private final Queue<Packet> full = new ArrayDeque<>();
  private long namesBytes;

  Packets(int parts) {
    streams = new PartStream[parts];
    Arrays.setAll(streams, part -> new PartStream());
    packetBytes = Math.max(LEAST_BYTES, Math.min(MOST_BYTES, ALL_PACKETS_BYTES / parts));
  }

  /** Returns a buffer that grows without limit. */
  static Output buffer() {
    return new Output(64, -1);
  }

  /** The rule that splits a data set. Appends depend on it, so it can never change. */
  static int partOf(String device, int parts) {
    int hash = device.hashCode();
    hash = (hash ^ (hash >>> 16)) * 0x9E3779B9;
    return (int) ((Integer.toUnsignedLong(hash) * parts) >>> Integer.SIZE);
  }

  /** Numbers a new subject. Earlier ones may be forgotten. */
  private Subject describe(UTF8String key, String device) {
    namesBytes += NAME_OVERHEAD + key.numBytes();
    if (namesBytes > NAMES_BYTES) {
      namesBytes = 0;
      subjects.clear();
      Arrays.stream(streams).forEach(stream -> stream.subjects = 0);
    }
    int part = partOf(device, streams.length);
    Subject subject = new Subject(part, streams[part].subjects++);
    subjects.put(key.copy(), subject);
    Output out = streams[part].out;
    out.writeVarInt(0, true);
    out.writeVarInt(subject.number, true);
    putBytes(key.getBytes(), out);
    return subject;
  }

  /** Adds some columns of a row. Only for a new key is the path of its device asked for. */
  void add(
      UTF8String key,
      Function<UTF8String, String> device,
      InputColumn timeColumn,
      InputColumn[] columns,
      InternalRow row) {
    timeColumn.requireValue(row);
    long time = timeColumn.bits(row);
    Subject known = subjects.get(key);
    Subject subject = known != null ? known : describe(key, device.apply(key));
    PartStream stream = streams[subject.part];
    Output out = stream.out;
    out.writeVarInt(subject.number + 1, true);
    out.writeVarLong(time - stream.time, false);
    stream.time = time;
    for (int from = 0; from < columns.length; from += Long.SIZE) {
      int to = Math.min(columns.length, from + Long.SIZE);
      long nulls = 0;
      for (int i = from; i < to; i++) {
        nulls |= columns[i].isNull(row) ? 1L << i : 0;
      }
      out.writeVarLong(nulls, true);
      for (int i = from; i < to; i++) {
        if ((nulls & (1L << i)) == 0) {
          putValue(columns[i], row, out);
        }
      }
    }
    if (out.position() >= packetBytes) {
      end(subject.part);
    }
  }

  static void putValue(InputColumn column, InternalRow row, Output out) {
    if (column.type() == DataType.DOUBLE) {
      out.writeLong(column.bits(row));
    } else if (column.type().isBytes()) {
      putBytes(column.bytes(row), out);
    } else {
      out.writeVarLong(column.bits(row), false);
    }
  }

  private static void putBytes(byte[] bytes, Output out) {
    out.writeVarInt(bytes.length, true);
    out.writeBytes(bytes);
  }

  static byte[] getBytes(Input in) {
    return in.readBytes(in.readVarInt(true));
  }

  static long getBits(DataType type, Input in) {
    return type == DataType.DOUBLE ? in.readLong() : in.readVarLong(false);
  }

  private void end(int part) {
    PartStream stream = streams[part];
    if (stream.out.position() > 0) {
      full.add(new Packet(part, stream.out.toBytes()));
      // A long text must not leave a large buffer behind for each part.
      stream.out = stream.out.position() > 2 * packetBytes ? buffer() : stream.out;
      stream.out.setPosition(0);
      stream.time = 0;
    }
  }

  /** Ends the packets that are not full. */
  void flush() {
    for (int part = 0; part < streams.length; part++) {
      end(part);
    }
  }

  Queue<Packet> full() {
    return full;
  }

  /**
   * Writes the points of a packet, and returns how many values it has, attributes aside.
   *
   * @param targets the subjects by their numbers, as the packets before left them
   */
  static long unpack(
      byte[] packet,
      List<Destination> targets,
      Function<UTF8String, Destination> resolver,
      FolderWriter out)
      throws IOException {
    Input in = new Input(packet);
    long values = 0;
    for (long time = 0; in.position() < packet.length; ) {
      int entry = in.readVarInt(true);
      if (entry == 0) {
        targets.subList(in.readVarInt(true), targets.size()).clear();
        targets.add(resolver.apply(UTF8String.fromBytes(getBytes(in))));
      } else {
        time += in.readVarLong(false);
        values += unpackRow(in, targets.get(entry - 1), time, out);
        out.makeRoom();
      }
    }
    return values;
  }

  private static int unpackRow(Input in, Destination target, long time, FolderWriter out) {
    if (target.marker() >= 0) {
      out.add(target.marker(), time, 1);
    }
    int[] ids = target.ids();
    long nulls = 0;
    int values = 0;
    for (int i = 0; i < ids.length; i++) {
      nulls = i % Long.SIZE == 0 ? in.readVarLong(true) : nulls;
      if ((nulls & (1L << i)) == 0) {
        DataType type = target.columns().get(i).type();
        long at = i < target.timed() ? time : TableDevice.ATTRIBUTE_TIME;
        values += i < target.timed() ? 1 : 0;
        if (type.isBytes()) {
          out.add(ids[i], at, getBytes(in));
        } else {
          out.add(ids[i], at, getBits(type, in));
        }
      }
    }
    return values;
  }
}
