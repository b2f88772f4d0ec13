package io.infill.spark.write;

import io.infill.spark.write.Packets.Packet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;

/**
 * Brings each part its packets, in the order of the DataFrame's rows. A key holds the input
 * partition, the packet's place in it, and in its lowest bits the part.
 */
final class Shuffle extends Partitioner {
  static final int MAX_PARTS = 10_000;
  static final int MAX_INPUTS = 1 << 22;

  private static final long serialVersionUID = 1;
  private static final int PART_BITS = 14;
  private static final int PLACE_BITS = 27;

  private final int parts;

  private Shuffle(int parts) {
    this.parts = parts;
  }

  static JavaRDD<byte[]> of(JavaRDD<InternalRow> rows, RowFormat format, int parts) {
    JavaRDD<Tuple2<Long, byte[]>> packets =
        rows.mapPartitionsWithIndex(
            (input, each) -> new PacketIterator(input, each, format, parts), false);
    return JavaPairRDD.fromJavaRDD(packets)
        .repartitionAndSortWithinPartitions(new Shuffle(parts))
        .values();
  }

  @Override
  public int numPartitions() {
    return parts;
  }

  @Override
  public int getPartition(Object key) {
    return (int) ((Long) key & ((1 << PART_BITS) - 1));
  }

  private static final class PacketIterator implements Iterator<Tuple2<Long, byte[]>> {
    private final Iterator<InternalRow> rows;
    private final Packets packets;
    private final Consumer<InternalRow> packer;
    private long place;

    PacketIterator(int input, Iterator<InternalRow> rows, RowFormat format, int parts) {
      this.rows = rows;
      packets = new Packets(parts);
      packer = format.packer(packets);
      place = (long) input << PLACE_BITS;
    }

    @Override
    public boolean hasNext() {
      while (packets.full().isEmpty() && rows.hasNext()) {
        packer.accept(rows.next());
      }
      if (packets.full().isEmpty()) {
        packets.flush();
      }
      return !packets.full().isEmpty();
    }

    @Override
    public Tuple2<Long, byte[]> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Packet packet = packets.full().remove();
      return new Tuple2<>((place++ << PART_BITS) | packet.part(), packet.bytes());
    }
  }
}
