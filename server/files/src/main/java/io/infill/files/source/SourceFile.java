package io.infill.files.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infill.engine.InfillException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be read more than once. Nothing is stored until a whole file is understood, so
 * what comes from a pipe is kept in a temporary file.
 */
public final class SourceFile implements Closeable {
  private static final int BUFFER = 1 << 16;

  private final String name;
  private final FileChannel channel;
  // A log that grows meanwhile must look the same to every pass.
  private final long size;
  private final @Nullable Path path;
  private final List<Path> scratch = new ArrayList<>();
  private @Nullable ParquetFolder folder;
  private @Nullable Path copy;
  private final HeapUse heap = new HeapUse();
  private double share;

  private SourceFile(String name, @Nullable Path path, FileChannel channel) throws IOException {
    this.path = path;
    this.name = name;
    this.channel = channel;
    this.size = channel.size();
  }

  /** Opens a file, a folder of Parquet files, or standard input for the name "-". */
  public static SourceFile open(Path file, InputStream standardInput) throws IOException {
    if (file.toString().equals("-")) {
      return spool("standard input", standardInput);
    }
    if (Files.isDirectory(file)) {
      ParquetFolder folder =
          ParquetFolder.of(file)
              .orElseThrow(
                  () ->
                      new InfillException(
                          InfillException.Kind.INVALID,
                          file + " is a folder, not a file, and holds no Parquet files"));
      SourceFile first = named(file.toString(), folder.parts().get(0));
      first.folder = folder;
      return first;
    }
    if (Files.isRegularFile(file)) {
      return named(file.toString(), file);
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      return spool(file.toString(), pipe);
    }
  }

  /** Opens a regular file, which messages call by another name than its path. */
  public static SourceFile named(String name, Path file) throws IOException {
    return new SourceFile(name, file, FileChannel.open(file));
  }

  /** Reads a stream to its end, and leaves it open. Messages call it by the name. */
  public static SourceFile spool(String name, InputStream in) throws IOException {
    FileChannel copy =
        FileChannel.open(Files.createTempFile("infill-", ".in"), READ, WRITE, DELETE_ON_CLOSE);
    try {
      in.transferTo(Channels.newOutputStream(copy));
      return new SourceFile(name, null, copy);
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  /** Returns what messages call this input. */
  public String name() {
    return name;
  }

  /** Returns what reading and storing this input holds. */
  public HeapUse heap() {
    return heap;
  }

  /** Returns how far the latest reading has come, from 0 to 1. */
  public double share() {
    return share;
  }

  /** Returns the first bytes, unpacked, as characters. */
  public String head() throws IOException {
    try (InputStream in = bytes()) {
      return new String(in.readNBytes(512), ISO_8859_1);
    } catch (ZipException | EOFException e) {
      throw damagedGzip(e);
    }
  }

  InfillException damagedGzip(IOException cause) {
    return refusal("the gzip data is damaged or cut short (" + cause.getMessage() + ")");
  }

  /** Returns the bytes as a file, for formats that are read from their end. */
  public Path file() throws IOException {
    if (isGzip()) {
      throw refusal("a workbook or a Parquet file cannot be read in gzip; unpack it first");
    } else if (path != null) {
      return path;
    }
    if (copy == null) {
      copy = newScratchFile();
      try (OutputStream out = Files.newOutputStream(copy)) {
        new Stretch().transferTo(out);
      }
    }
    return copy;
  }

  /** Makes an empty file, which goes away on closing. */
  public Path newScratchFile() throws IOException {
    scratch.add(Files.createTempFile("infill-", ".in"));
    return scratch.get(scratch.size() - 1);
  }

  /** Returns the folder that this stands for. The bytes are then those of its first part. */
  public Optional<ParquetFolder> folder() {
    return Optional.ofNullable(folder);
  }

  /** Says that a format reads the {@link #file} by itself, so that no share is known. */
  public void loseTrack() {
    share = Double.NaN;
  }

  /** Returns some of the bytes, as they are stored. */
  public InputStream stretch(long start, long end) {
    return new Stretch(start, end);
  }

  private boolean isGzip() throws IOException {
    InputStream in = new Stretch();
    return in.read() == 0x1f && in.read() == 0x8b;
  }

  /** Starts at the first byte, unpacking gzip. */
  InputStream bytes() throws IOException {
    return isGzip() ? new GZIPInputStream(new Stretch(), BUFFER) : new Stretch();
  }

  /** Makes the failure of a file that cannot be read as it is. */
  public InfillException refusal(String why) {
    return new InfillException(InfillException.Kind.INVALID, name + ": " + why);
  }

  @Override
  public void close() throws IOException {
    channel.close();
    for (Path file : scratch) {
      Files.deleteIfExists(file);
    }
  }

  private final class Stretch extends InputStream {
    private final long end;
    private long at;

    Stretch(long start, long end) {
      this.at = start;
      this.end = Math.min(end, size);
    }

    Stretch() {
      this(0, size);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (at >= end) {
        return -1;
      }
      int count = channel.read(ByteBuffer.wrap(into, offset, Math.min(length, available())), at);
      if (count < 0) {
        throw new IOException(name + " became shorter while it was read");
      }
      at += count;
      share = (double) at / (double) size;
      return count;
    }

    // GZIPInputStream looks for a further member only if bytes are available.
    @Override
    public int available() {
      return (int) Math.min(end - at, Integer.MAX_VALUE);
    }
  }
}
