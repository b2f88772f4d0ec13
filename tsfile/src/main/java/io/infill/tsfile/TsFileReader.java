package io.infill.tsfile;

import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * Reads one data file, of either version. It keeps only the root, caches nothing, and is safe for
 * many threads. Whatever the bytes, it throws only {@link FormatException} and {@link IOException}.
 */
public abstract sealed class TsFileReader permits TileFile, ChunkFile {
  final Input in;
  final long fileLength;
  final long timeIndexOffset;
  private final int timeIndexLength;
  private final int fingerprint;
  private final long pointCount;
  private final int seriesCount;

  /** Takes the fields with which the root of every version starts. */
  TsFileReader(Input in, long fileLength, long rootOffset, ByteReader root) {
    this.in = in;
    this.fileLength = fileLength;
    timeIndexLength = root.getIndex();
    timeIndexOffset = rootOffset - timeIndexLength;
    fingerprint = root.getInt();
    pointCount = root.getVarint();
    seriesCount = root.getIndex();
    if (pointCount < seriesCount) {
      throw root.corrupt("its counts of points and series are impossible");
    }
  }

  /** Reads the header, the footer and the root. The input stays the caller's to close. */
  public static TsFileReader open(Input in) throws IOException {
    long fileLength = in.length();
    Framing.Ends ends = Framing.readEnds(in, fileLength);
    long rootOffset = fileLength - Framing.FOOTER_BYTES - ends.rootLength();
    ByteReader root = Framing.readFields(in, fileLength, rootOffset, ends.rootLength());
    return ends.version() == ChunkFile.VERSION
        ? new ChunkFile(in, fileLength, rootOffset, root)
        : new TileFile(in, fileLength, rootOffset, root);
  }

  /** The name by which errors refer to the file. */
  public final String name() {
    return in.name();
  }

  /** A checksum over the whole content, by which to tell this file from another. */
  public final int fingerprint() {
    return fingerprint;
  }

  /** How many points the file has. */
  public final long pointCount() {
    return pointCount;
  }

  /** How many series the file has. */
  public final int seriesCount() {
    return seriesCount;
  }

  /** Reads the time index. */
  public final TimeIndex readTimeIndex() throws IOException {
    return TimeIndex.read(Framing.readFields(in, fileLength, timeIndexOffset, timeIndexLength));
  }

  /** Reads exactly which ids the file has points of. */
  public abstract IntPredicate readSeriesIds() throws IOException;

  /** Reads and decodes every byte, and checks the points against the statistics and indexes. */
  public abstract void verify() throws IOException;

  final FormatException corrupt(String detail) {
    return FormatException.corrupt(in.name(), detail);
  }
}
