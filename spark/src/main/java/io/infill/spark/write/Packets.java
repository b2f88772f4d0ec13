package io.infill.spark.write;

import io.infill.engine.DataType;
import io.infill.engine.folder.BulkWriter;
import io.infill.fill.table.TableDevice;
import io.infill.spark.write.RowFormat.Target;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one input partition, as a stream of packets for each part of the data set. Spark so
 * shuffles a few large records, and a name travels once.
 *
 * <p>An entry is either 0, a number and the description of the subject that has that number from
 * now on; or a subject's number plus 1, the step from the packet's last time, and for every 64
 * columns a mask of the nulls and the other values.
 */
final class Packets {
  private static final int ALL_PACKETS_BYTES = 8 << 20;
  private static final int LEAST_BYTES = 2 << 10;
  private static final int MOST_BYTES = 256 << 10;
  private static final int NAMES_BYTES = 32 << 20;
  private static final int NAME_OVERHEAD = 128;

  /** A series or a device, by its number in the stream of its part. */
  record Subject(int part, int number) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Packet(int part, byte[] bytes) {}

  private static final class Stream {
    ByteWriter out = new ByteWriter();
    int subjects;
    long time;
  }

  private final Stream[] streams;
  private final int packetBytes;
  private final Map<UTF8String, Subject> subjects = new HashMap<>();
  private final Queue<Packet> full = new ArrayDeque<>();
  private long namesBytes;

  Packets(int parts) {
    streams = new Stream[parts];
    Arrays.setAll(streams, part -> new Stream());
    packetBytes = Math.max(LEAST_BYTES, Math.min(MOST_BYTES, ALL_PACKETS_BYTES / parts));
  }

  /** The rule that splits a data set. Appends depend on it, so it can never change. */
  static int partOf(String device, int parts) {
    int hash = device.hashCode();
    hash = (hash ^ (hash >>> 16)) * 0x9E3779B9;
    return (int) ((Integer.toUnsignedLong(hash) * parts) >>> Integer.SIZE);
  }

  @Nullable Subject find(UTF8String key) {
    return subjects.get(key);
  }

  /** Describes a subject that {@link #find} does not know. Earlier ones may be forgotten. */
  Subject describe(UTF8String key, String device, Consumer<ByteWriter> description) {
    namesBytes += NAME_OVERHEAD + key.numBytes();
    if (namesBytes > NAMES_BYTES) {
      namesBytes = 0;
      subjects.clear();
      Arrays.stream(streams).forEach(stream -> stream.subjects = 0);
    }
    int part = partOf(device, streams.length);
    Subject subject = new Subject(part, streams[part].subjects++);
    subjects.put(key.copy(), subject);
    ByteWriter out = streams[part].out;
    out.putVarint(0);
    out.putVarint(subject.number);
    description.accept(out);
    return subject;
  }

  void add(Subject subject, long time, InternalRow row, InputColumn[] columns) {
    Stream stream = streams[subject.part];
    ByteWriter out = stream.out;
    out.putVarint(subject.number + 1L);
    out.putSignedVarint(time - stream.time);
    stream.time = time;
    for (int from = 0; from < columns.length; from += Long.SIZE) {
      int to = Math.min(columns.length, from + Long.SIZE);
      long nulls = 0;
      for (int i = from; i < to; i++) {
        nulls |= columns[i].isNull(row) ? 1L << i : 0;
      }
      out.putVarint(nulls);
      for (int i = from; i < to; i++) {
        if ((nulls & (1L << i)) == 0) {
          putValue(columns[i], row, out);
        }
      }
    }
    if (out.size() >= packetBytes) {
      end(subject.part);
    }
  }

  static void putValue(InputColumn column, InternalRow row, ByteWriter out) {
    if (column.type() == DataType.DOUBLE) {
      out.putLong(column.bits(row));
    } else if (column.type().isBytes()) {
      byte[] bytes = column.bytes(row);
      out.putVarint(bytes.length);
      out.putBytes(bytes, 0, bytes.length);
    } else {
      out.putSignedVarint(column.bits(row));
    }
  }

  private void end(int part) {
    Stream stream = streams[part];
    if (stream.out.size() > 0) {
      full.add(new Packet(part, Arrays.copyOf(stream.out.array(), stream.out.size())));
      // A long text must not leave a large buffer behind for each part.
      stream.out = stream.out.size() > 2 * packetBytes ? new ByteWriter() : stream.out;
      stream.out.clear();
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
      byte[] packet, List<Target> targets, Function<ByteReader, Target> resolver, BulkWriter out)
      throws IOException {
    ByteReader in = new ByteReader("a shuffled packet", packet, 0, packet.length);
    long values = 0;
    for (long time = 0; in.remaining() > 0; ) {
      int entry = in.getIndex();
      if (entry == 0) {
        targets.subList(in.getIndex(), targets.size()).clear();
        targets.add(resolver.apply(in));
      } else {
        time += in.getSignedVarint();
        values += unpackRow(in, targets.get(entry - 1), time, out);
        out.makeRoom();
      }
    }
    return values;
  }

  private static int unpackRow(ByteReader in, Target target, long time, BulkWriter out) {
    if (target.marker() >= 0) {
      out.add(target.marker(), time, 1);
    }
    int[] ids = target.ids();
    long nulls = 0;
    int values = 0;
    for (int i = 0; i < ids.length; i++) {
      nulls = i % Long.SIZE == 0 ? in.getVarint() : nulls;
      if ((nulls & (1L << i)) == 0) {
        DataType type = target.columns().get(i).type();
        long at = i < target.timed() ? time : TableDevice.ATTRIBUTE_TIME;
        values += i < target.timed() ? 1 : 0;
        if (type == DataType.DOUBLE) {
          out.add(ids[i], at, in.getLong());
        } else if (type.isBytes()) {
          out.add(ids[i], at, in.getBytes(in.getIndex()));
        } else {
          out.add(ids[i], at, in.getSignedVarint());
        }
      }
    }
    return values;
  }
}
