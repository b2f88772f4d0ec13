package io.infill.tsfile;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads one data file. It keeps only the root of the series index, caches nothing, and is safe for
 * many threads. Whatever the bytes, it throws only {@link FormatException} and {@link IOException}.
 */
public final class TsFileReader {
  private final Input in;
  private final long fileLength;
  private final long timeIndexOffset;
  private final int timeIndexLength;
  private final int fingerprint;
  private final long pointCount;
  private final int seriesCount;

  // For each block of series entries.
  private final int[] firstIds;
  private final long[] offsets;
  private final int[] lengths;

  private TsFileReader(Input in, long fileLength, long rootOffset, ByteReader root) {
    this.in = in;
    this.fileLength = fileLength;
    timeIndexLength = root.getIndex();
    timeIndexOffset = rootOffset - timeIndexLength;
    fingerprint = root.getInt();
    pointCount = root.getVarint();
    seriesCount = root.getIndex();
    int blocks = root.getSize();
    if (pointCount < seriesCount || seriesCount < blocks || seriesCount > fileLength) {
      throw root.corrupt("its counts of points and series are impossible");
    }
    firstIds = new int[blocks];
    offsets = new long[blocks];
    lengths = new int[blocks];
    for (int i = 0; i < blocks; i++) {
      firstIds[i] = root.getIndex();
      offsets[i] = root.getVarint();
      lengths[i] = root.getIndex();
      if (i > 0
          && (firstIds[i] <= firstIds[i - 1] || offsets[i] - offsets[i - 1] < lengths[i - 1])) {
        throw root.corrupt("its series index is out of order");
      }
    }
    root.expectEnd();
  }

  /** Reads the header, the footer and the root. The input stays the caller's to close. */
  public static TsFileReader open(Input in) throws IOException {
    long fileLength = in.length();
    int rootLength = Framing.readEnds(in, fileLength);
    long rootOffset = fileLength - Framing.FOOTER_BYTES - rootLength;
    ByteReader root = Framing.readFields(in, fileLength, rootOffset, rootLength);
    return new TsFileReader(in, fileLength, rootOffset, root);
  }

  /** A checksum over the whole content, by which to tell this file from another. */
  public int fingerprint() {
    return fingerprint;
  }

  /** How many points the file has. */
  public long pointCount() {
    return pointCount;
  }

  /** How many series the file has. */
  public int seriesCount() {
    return seriesCount;
  }

  /** About how many bytes of heap this takes, without its input. */
  public int weight() {
    return 128 + 16 * firstIds.length;
  }

  /** Reads the time index. */
  public TimeIndex readTimeIndex() throws IOException {
    return TimeIndex.read(Framing.readFields(in, fileLength, timeIndexOffset, timeIndexLength));
  }

  /** Finds a series with one read; null if the file has no point of it. */
  public @Nullable SeriesMetadata series(int id) throws IOException {
    return series(id, Framing.NO_ROOM);
  }

  /** Does the same, reading into an array of the caller's if it is large enough. */
  public @Nullable SeriesMetadata series(int id, byte[] scratch) throws IOException {
    int block = blockOf(id);
    return block < 0 ? null : readSeriesBlock(block, scratch).next(id, id);
  }

  /** Goes through all the series in id order. */
  public SeriesCursor seriesCursor() throws IOException {
    return new SeriesCursor(this);
  }

  /** Reads a chunk of one of this file's series. */
  public Chunk chunk(SeriesMetadata series, int index) throws IOException {
    int storedBytes = series.storedBytes(index);
    byte[] bytes = Framing.readBlock(in, fileLength, series.offset(index), storedBytes);
    int length = storedBytes - Framing.CHECKSUM_BYTES;
    if (series.plainBytes(index) != 0) {
      bytes = Compression.decompress(in.name(), bytes, length, series.plainBytes(index));
      length = series.plainBytes(index);
    }
    return new Chunk(in.name(), series.type(), series.statistics(index), bytes, length);
  }

  /** Reads and decodes every byte, and checks the points against the statistics and indexes. */
  public void verify() throws IOException {
    Verifier verifier = new Verifier(this, readTimeIndex());
    SeriesCursor cursor = seriesCursor();
    // The blocks must tile the file, or some bytes would have no checksum.
    long position = Framing.SIGNATURE_BYTES;
    int block = 0;
    for (SeriesMetadata series = cursor.next(); series != null; series = cursor.next()) {
      if (series.offset(0) != position) {
        throw corrupt("series " + series.id() + " does not follow the block before it");
      }
      verifier.checkSeries(series);
      position = series.offset(series.chunkCount());
      if (block < blockCount() && position == offsets[block]) {
        position += lengths[block++];
      }
    }
    if (block != blockCount() || position != timeIndexOffset) {
      throw corrupt("its blocks do not fill it");
    }
    verifier.checkTotals();
  }

  int blockCount() {
    return firstIds.length;
  }

  /** The only block that can hold an id, or -1. */
  int blockOf(int id) {
    int found = Arrays.binarySearch(firstIds, id);
    return found >= 0 ? found : -found - 2;
  }

  SeriesBlock readSeriesBlock(int block, byte[] scratch) throws IOException {
    return new SeriesBlock(
        Framing.readFields(in, fileLength, offsets[block], lengths[block], scratch),
        firstIds[block]);
  }

  FormatException corrupt(String detail) {
    return FormatException.corrupt(in.name(), detail);
  }
}
