package io.infill.files.source;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infill.engine.InfillException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/**
 * Bytes that can be read more than once. Nothing is stored until a whole file is understood, so
 * what comes from a pipe is kept in a temporary file.
 */
public final class Source implements Closeable {
  private static final int BUFFER = 1 << 16;

  private final String name;
  private final FileChannel channel;
  // A log that grows meanwhile must look the same to every pass.
  private final long size;
  private long position;

  private Source(String name, FileChannel channel) throws IOException {
    this.name = name;
    this.channel = channel;
    this.size = channel.size();
  }

  /** Opens a file, or standard input for the name "-". */
  public static Source open(Path file, InputStream standardInput) throws IOException {
    if (file.toString().equals("-")) {
      return spool("standard input", standardInput);
    }
    if (Files.isDirectory(file)) {
      throw new InfillException(InfillException.Kind.INVALID, file + " is a folder, not a file");
    }
    if (Files.isRegularFile(file)) {
      return new Source(file.toString(), FileChannel.open(file));
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      return spool(file.toString(), pipe);
    }
  }

  private static Source spool(String name, InputStream in) throws IOException {
    FileChannel copy =
        FileChannel.open(Files.createTempFile("infill-", ".in"), READ, WRITE, DELETE_ON_CLOSE);
    try {
      in.transferTo(Channels.newOutputStream(copy));
      return new Source(name, copy);
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  /** Returns what messages call this input. */
  public String name() {
    return name;
  }

  /** Returns how far the latest reading has come, from 0 to 1. */
  public double share() {
    return size == 0 ? 1 : (double) position / size;
  }

  /** Starts at the first byte, unpacking gzip. The stream supports marks. */
  InputStream bytes() throws IOException {
    InputStream in = new BufferedInputStream(new Stored(), BUFFER);
    in.mark(2);
    boolean isGzip = in.read() == 0x1f && in.read() == 0x8b;
    in.reset();
    return isGzip ? new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER) : in;
  }

  /** Makes the failure of a file that cannot be read as it is. */
  public InfillException refusal(String why) {
    return new InfillException(InfillException.Kind.INVALID, name + ": " + why);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private final class Stored extends InputStream {
    private long at;

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (at == size) {
        return -1;
      }
      int count = channel.read(ByteBuffer.wrap(into, offset, Math.min(length, available())), at);
      if (count < 0) {
        throw new IOException(name + " became shorter while it was read");
      }
      at += count;
      position = at;
      return count;
    }

    // GZIPInputStream looks for a further member only if bytes are available.
    @Override
    public int available() {
      return (int) Math.min(size - at, Integer.MAX_VALUE);
    }
  }
}
