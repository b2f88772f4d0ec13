package io.infill.rpc.wire;

import io.infill.service.request.Admission;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.transport.TTransport;
import org.apache.thrift.transport.TTransportException;
import org.jspecify.annotations.Nullable;

/**
 * Thrift's framing over a pair of streams: a length, then that many bytes. Unlike libthrift's own,
 * it lets the caller judge each length, allocates only for bytes that have arrived, and checks
 * every length inside a frame against what is left of it.
 */
public final class Frames extends TTransport {
  private static final int KEPT_BYTES = 256 << 10;
  private static final int FIRST_BYTES = 1 << 10;

  private final TConfiguration configuration = new TConfiguration();
  private final InputStream in;
  private final OutputStream out;
  private byte[] received = new byte[FIRST_BYTES];
  private int position;
  private int limit;
  private byte[] pending = new byte[FIRST_BYTES];
  private int pendingSize = Integer.BYTES;

  /** Frames two streams, of which the first should be buffered. */
  public Frames(InputStream in, OutputStream out) {
    this.in = in;
    this.out = out;
  }

  /** Waits for the next frame and returns its declared length, which may be negative. */
  public int readLength() throws IOException {
    readBody(Integer.BYTES);
    return ByteBuffer.wrap(received).getInt();
  }

  /** Reads bytes, which become the frame that Thrift reads. */
  public void readBody(int length) throws IOException {
    release();
    readRest(length, null);
  }

  /** Reads on until the frame has a length, and asks a claim before it takes memory. */
  public void readRest(int length, Admission.@Nullable Claim claim) throws IOException {
    while (limit < length) {
      if (limit == received.length) {
        int size = (int) Math.min(length, Math.max(4L * limit, Admission.FREE_BYTES));
        if (claim != null) {
          claim.buffer(size);
        }
        received = Arrays.copyOf(received, size);
      }
      int count = in.read(received, limit, Math.min(length, received.length) - limit);
      if (count < 0) {
        throw new EOFException("The connection was closed");
      }
      limit += count;
      if (claim != null) {
        claim.received(count);
      }
    }
  }

  /** Lets go of all but the start of the frame in hand. */
  public void keep(int length) {
    limit = Math.min(limit, length);
    received = Arrays.copyOf(received, FIRST_BYTES);
  }

  /** Throws away bytes that follow the frame in hand. */
  public void discard(long length) throws IOException {
    in.skipNBytes(length);
  }

  /** Sends what has been written as one frame, in one write. */
  public void send() throws IOException {
    ByteBuffer.wrap(pending).putInt(pendingSize - Integer.BYTES);
    out.write(pending, 0, pendingSize);
    pendingSize = Integer.BYTES;
    if (pending.length > KEPT_BYTES) {
      pending = new byte[FIRST_BYTES];
    }
  }

  /** Lets go of a large frame, so that an idle connection holds little. */
  public void release() {
    position = 0;
    limit = 0;
    if (received.length > KEPT_BYTES) {
      received = new byte[FIRST_BYTES];
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws TTransportException {
    checkReadBytesAvailable(length);
    System.arraycopy(received, position, into, offset, length);
    position += length;
    return length;
  }

  @Override
  public void write(byte[] from, int offset, int length) {
    if (length > pending.length - pendingSize) {
      int needed = Math.addExact(pendingSize, length);
      pending = Arrays.copyOf(pending, Math.max(needed, needed + needed / 2));
    }
    System.arraycopy(from, offset, pending, pendingSize, length);
    pendingSize += length;
  }

  @Override
  public void checkReadBytesAvailable(long length) throws TTransportException {
    if (length < 0 || length > limit - position) {
      throw new TTransportException(
          TTransportException.CORRUPTED_DATA, "A declared length runs past the end of its frame");
    }
  }

  @Override
  public byte[] getBuffer() {
    return received;
  }

  @Override
  public int getBufferPosition() {
    return position;
  }

  @Override
  public int getBytesRemainingInBuffer() {
    return limit - position;
  }

  @Override
  public void consumeBuffer(int length) {
    position += length;
  }

  @Override
  public TConfiguration getConfiguration() {
    return configuration;
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  // The streams belong to the caller, and the frame itself bounds a message.

  @Override
  public void open() {}

  @Override
  public void close() {}

  @Override
  public void updateKnownMessageSize(long size) {}

  @Override
  public void resetMessageSizeAndConsumedBytes(long size) {}
}
