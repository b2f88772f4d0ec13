package io.infill.tsfile.format1;

import io.infill.tsfile.file.Framing;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.Compression;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A data file of version 1, in which each series has chunks of its own. Nothing writes it now. */
public final class ChunkFile extends TsFileReader {

  // For each block of series entries.
  private final int[] firstIds;
  private final long[] offsets;
  private final int[] lengths;

  public ChunkFile(FileInput in, long fileLength, long rootOffset, ByteReader root) {
    super(in, fileLength, rootOffset, root);
    int blocks = root.getSize();
    if (seriesCount() < blocks || seriesCount() > fileLength) {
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

  @Override
  public IntPredicate readSeriesIds() throws IOException {
    TimeIndex exact = readTimeIndex();
    return id -> exact.find(id) >= 0;
  }

  /** Finds a series with one read; null if the file has no point of it. */
  public @Nullable SeriesMetadata series(int id) throws IOException {
    int block = blockOf(id);
    return block < 0 ? null : readSeriesBlock(block).next(id, id);
  }

  /** Goes through all the series in id order. */
  public SeriesEntryCursor seriesCursor() throws IOException {
    return new SeriesEntryCursor(this);
  }

  /** Reads a chunk of one of this file's series. */
  public SeriesChunk chunk(SeriesMetadata series, int index) throws IOException {
    int storedBytes = series.storedBytes(index);
    byte[] bytes = Framing.readBlock(in, fileLength, series.offset(index), storedBytes);
    int length = storedBytes - Framing.CHECKSUM_BYTES;
    if (series.plainBytes(index) != 0) {
      bytes = Compression.decompress(in.name(), bytes, length, series.plainBytes(index));
      length = series.plainBytes(index);
    }
    return new SeriesChunk(in.name(), series.type(), series.statistics(index), bytes, length);
  }

  @Override
  public void verify() throws IOException {
    ChunkVerifier verifier = new ChunkVerifier(this, readTimeIndex());
    SeriesEntryCursor cursor = seriesCursor();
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

  SeriesBlock readSeriesBlock(int block) throws IOException {
    return new SeriesBlock(
        Framing.readFields(in, fileLength, offsets[block], lengths[block]), firstIds[block]);
  }
}
