package io.infill.tsfile.file;

import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * Reads one data file, of either version. It keeps only the root, caches nothing, and is safe for
 * many threads. Whatever the bytes, it throws only {@link FormatException} and {@link IOException}.
 */
public abstract class TsFileReader {
  protected final FileInput in;
  protected final long fileLength;
  protected final long timeIndexOffset;
  private final int timeIndexLength;
  private final int fingerprint;
  private final long pointCount;
  private final int seriesCount;

  /** Takes the fields with which the root of every version starts. */
  protected TsFileReader(FileInput in, long fileLength, long rootOffset, ByteReader root) {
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

  public final FormatException corrupt(String detail) {
    return FormatException.corrupt(in.name(), detail);
  }
}
