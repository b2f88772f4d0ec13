package io.infill.tsfile.write;

import io.infill.tsfile.file.Framing;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FileOutput;
import java.io.IOException;
import java.util.zip.CRC32C;

/** Writes a file's {@link Framing} through a buffer. */
final class BlockOutput {
  private static final int BUFFER_BYTES = 128 << 10;

  private final FileOutput out;
  private final ByteWriter buffer = new ByteWriter();
  private final CRC32C ofChecksums = new CRC32C();
  private long flushed;

  BlockOutput(FileOutput out) {
    this.out = out;
    buffer.putLong(Framing.SIGNATURE);
  }

  long position() {
    return flushed + buffer.size();
  }

  /** A checksum of the checksums so far. */
  int fingerprint() {
    return (int) ofChecksums.getValue();
  }

  /** Writes a block, and returns its length with the checksum. */
  int write(ByteWriter block) throws IOException {
    int checksum = Framing.checksum(position(), block.array(), 0, block.size());
    if (block.size() < BUFFER_BYTES) {
      buffer.putAll(block);
    } else {
      flush();
      append(block);
    }
    buffer.putInt(checksum);
    int checksumAt = buffer.size() - Framing.CHECKSUM_BYTES;
    ofChecksums.update(buffer.array(), checksumAt, Framing.CHECKSUM_BYTES);
    if (buffer.size() >= BUFFER_BYTES) {
      flush();
    }
    return block.size() + Framing.CHECKSUM_BYTES;
  }

  /** Ends the file with its root block and the footer. */
  void finish(ByteWriter root) throws IOException {
    ByteWriter rootLength = new ByteWriter();
    rootLength.putInt(write(root));
    write(rootLength);
    buffer.putLong(Framing.SIGNATURE);
    flush();
  }

  private void flush() throws IOException {
    append(buffer);
    buffer.clear();
  }

  private void append(ByteWriter bytes) throws IOException {
    out.append(bytes.array(), 0, bytes.size());
    flushed += bytes.size();
  }
}
