package io.infill.tsfile.format1;

import io.infill.tsfile.encoding.StatisticsCodec;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.SortedLongs;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import io.infill.tsfile.value.ValueType;

/** Where one series' chunks lie in a {@link ChunkFile}, and what they hold. Immutable. */
public final class SeriesMetadata {
  private static final int MIN_BYTES_PER_CHUNK = 6;

  private final int id;
  private final ValueType type;
  private final Statistics statistics;
  private final Statistics[] chunks;

  // Copied out of the statistics, so that a search touches few cache lines.
  private final long[] firstTimes;
  private final long[] lastTimes;

  /** Where each chunk starts, and then where the last one ends. */
  private final long[] offsets;

  private final int[] plainBytes;

  /** Parses a series' entry, whose first time counts from its block's base time. */
  SeriesMetadata(int id, long baseTime, ByteReader in) {
    this.id = id;
    int code = in.getByte();
    int count = in.getSize();
    if (code >= ValueColumn.TYPES.size()
        || count == 0
        || count > in.remaining() / MIN_BYTES_PER_CHUNK) {
      throw in.corrupt("series " + id + " has a bad type or number of chunks");
    }
    type = ValueColumn.TYPES.get(code);
    chunks = new Statistics[count];
    firstTimes = new long[count];
    lastTimes = new long[count];
    offsets = new long[count + 1];
    plainBytes = new int[count];
    offsets[0] = in.getVarint();
    StatisticsBuilder tally = new StatisticsBuilder(type);
    for (int i = 0; i < count; i++) {
      offsets[i + 1] = offsets[i] + in.getIndex();
      plainBytes[i] = in.getIndex();
      firstTimes[i] = i == 0 ? baseTime + in.getSignedVarint() : in.getTimeAfter(lastTimes[i - 1]);
      chunks[i] = StatisticsCodec.read(in, type, firstTimes[i]);
      lastTimes[i] = chunks[i].lastTime();
      if (loadedBytes(i) > SeriesChunk.MAX_BYTES || (i > 0 && firstTimes[i] == lastTimes[i - 1])) {
        throw in.corrupt("series " + id + " has a chunk that is too large or out of order");
      }
      tally.add(chunks[i]);
    }
    in.expectEnd();
    statistics = count == 1 ? chunks[0] : tally.toStatistics();
  }

  /** The series' id. */
  public int id() {
    return id;
  }

  /** The type of its values. */
  public ValueType type() {
    return type;
  }

  /** The statistics of all its points in this file. */
  public Statistics statistics() {
    return statistics;
  }

  /** The statistics of one chunk. */
  public Statistics statistics(int chunk) {
    return chunks[chunk];
  }

  /** How many chunks there are; at least one. They are in time order and don't overlap. */
  public int chunkCount() {
    return firstTimes.length;
  }

  /** The time of a chunk's first point. */
  public long firstTime(int chunk) {
    return firstTimes[chunk];
  }

  /** The time of a chunk's last point. */
  public long lastTime(int chunk) {
    return lastTimes[chunk];
  }

  /** The value of a chunk's first point; 0 for text. */
  public long firstValue(int chunk) {
    return chunks[chunk].firstValue();
  }

  /** The value of a chunk's last point; 0 for text. */
  public long lastValue(int chunk) {
    return chunks[chunk].lastValue();
  }

  /** The bytes that a chunk takes in the file. */
  public int storedBytes(int chunk) {
    return (int) (offsets[chunk + 1] - offsets[chunk]);
  }

  /** The bytes that it takes once it is read. */
  public int loadedBytes(int chunk) {
    return Math.max(storedBytes(chunk), plainBytes[chunk]);
  }

  /** The last chunk whose first time is at or before the time, or -1. */
  public int floorChunk(long time) {
    return SortedLongs.floor(firstTimes, 0, firstTimes.length, time);
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    return (int) Math.min(Integer.MAX_VALUE, 240 + 128L * chunks.length);
  }

  long offset(int chunk) {
    return offsets[chunk];
  }

  /** A chunk's length once decompressed, or 0 if it is not compressed. */
  int plainBytes(int chunk) {
    return plainBytes[chunk];
  }
}
