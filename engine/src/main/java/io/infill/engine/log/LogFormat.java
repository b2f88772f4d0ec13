package io.infill.engine.log;

import io.infill.engine.io.FileHeader;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The framing of a log. A crash may leave anything past the last sync, so a bad record there just
 * ends the log. Each record says how much was synced before it, which tells such a tail from damage
 * to bytes that were once safe.
 */
final class LogFormat {
  static final int START_BYTES = FileHeader.BYTES + 21;
  static final int FRAME_BYTES = 20;

  /**
   * What a log begins with.
   *
   * @param previousLength the final length of the log before it; 0 if that was already flushed
   * @param previousSynced whether all of that was synced
   */
  record Start(long logNumber, long previousLength, boolean previousSynced) {}

  /**
   * What comes before each record.
   *
   * @param synced how much of this log had been synced when the record was written
   */
  record Frame(int length, long synced, int checksum) {}

  private LogFormat() {}

  static byte[] encode(Start start) {
    ByteWriter out = new ByteWriter();
    FileHeader.LOG.write(out);
    out.putLong(start.logNumber);
    out.putLong(start.previousLength);
    out.putByte(start.previousSynced ? 1 : 0);
    out.putInt(FileHeader.checksum(out.array(), 0, out.size()));
    return Arrays.copyOf(out.array(), out.size());
  }

  static @Nullable Start startOf(String file, byte[] bytes) {
    if (!FileHeader.LOG.isAt(file, bytes, 0) || bytes.length < START_BYTES) {
      return null;
    }
    ByteReader in = new ByteReader(file, bytes, FileHeader.BYTES, START_BYTES);
    Start start = new Start(in.getLong(), in.getLong(), in.getByte() != 0);
    return in.getInt() == FileHeader.checksum(bytes, 0, START_BYTES - Integer.BYTES) ? start : null;
  }

  /** Empties a buffer and leaves room for a frame; the changes follow. */
  static void begin(ByteWriter record) {
    record.clear();
    for (int i = 0; i < FRAME_BYTES; i += Integer.BYTES) {
      record.putInt(0);
    }
  }

  static void seal(ByteWriter record, long logNumber, long offset, long synced) {
    int length = record.size() - FRAME_BYTES;
    record.setInt(0, length);
    record.setLong(4, synced);
    record.setInt(12, FileHeader.checksum(record.array(), FRAME_BYTES, length));
    record.setInt(16, frameChecksum(record.array(), 0, logNumber, offset));
  }

  /** Returns the frame at an index, if it is intact and was written at this offset of this log. */
  static @Nullable Frame frameAt(String file, byte[] bytes, int at, long logNumber, long offset) {
    ByteReader in = new ByteReader(file, bytes, at, at + FRAME_BYTES);
    Frame frame = new Frame(in.getInt(), in.getLong(), in.getInt());
    boolean plausible = frame.length > 0 && frame.synced >= 0 && frame.synced <= offset;
    return plausible && in.getInt() == frameChecksum(bytes, at, logNumber, offset) ? frame : null;
  }

  /** Mixes in the place, so that stale blocks and stored values do not pass for a frame. */
  private static int frameChecksum(byte[] bytes, int at, long logNumber, long offset) {
    int place = Long.hashCode((logNumber * 0x9E3779B97F4A7C15L + offset) * 0x9E3779B97F4A7C15L);
    return FileHeader.checksum(bytes, at, FRAME_BYTES - Integer.BYTES) ^ place;
  }
}
