package io.infill.http.iotdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infill.engine.InfillException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes texts a block at a time, one for each of some lanes, and gives them back a lane at a time.
 * That turns rows into columns. Only the first blocks stay in memory, the rest in a temporary file.
 */
final class AnswerSpool implements AutoCloseable {
  private static final int MEMORY_BYTES = 256 << 10;
  private static final long MAX_BYTES = 1L << 30;

  /** Each block is where each text starts, and the last ends, followed by the texts. */
  private final List<ByteBuffer> inMemory = new ArrayList<>();

  private final List<Long> inFile = new ArrayList<>();
  private @Nullable FileChannel file;
  private long size;

  void add(List<String> texts) {
    List<byte[]> encoded = texts.stream().map(text -> text.getBytes(UTF_8)).toList();
    int at = Integer.BYTES * (texts.size() + 1);
    long length = at + encoded.stream().mapToLong(text -> text.length).sum();
    size += length;
    if (size > MAX_BYTES) {
      throw new InfillException(
          InfillException.Kind.LIMIT, "The answer passes the limit of " + MAX_BYTES + " bytes");
    }
    ByteBuffer block = ByteBuffer.allocate((int) length).putInt(at);
    for (byte[] text : encoded) {
      at += text.length;
      block.putInt(at);
    }
    encoded.forEach(block::put);
    if (size <= MEMORY_BYTES) {
      inMemory.add(block);
    } else {
      write(block.flip());
    }
  }

  private void write(ByteBuffer block) {
    try {
      if (file == null) {
        file =
            FileChannel.open(Files.createTempFile("infill", ".json"), READ, WRITE, DELETE_ON_CLOSE);
      }
      inFile.add(file.position());
      while (block.hasRemaining()) {
        file.write(block);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Gives the texts of one lane, in order. */
  void read(int lane, Consumer<String> each) {
    for (ByteBuffer block : inMemory) {
      int from = block.getInt(Integer.BYTES * lane);
      each.accept(
          new String(
              block.array(),
              block.arrayOffset() + from,
              block.getInt(Integer.BYTES * (lane + 1)) - from,
              UTF_8));
    }
    for (long start : inFile) {
      ByteBuffer bounds = read(start + (long) Integer.BYTES * lane, 2 * Integer.BYTES);
      int from = bounds.getInt(0);
      each.accept(
          new String(read(start + from, bounds.getInt(Integer.BYTES) - from).array(), UTF_8));
    }
  }

  private ByteBuffer read(long position, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    try {
      while (bytes.hasRemaining()) {
        if (file == null || file.read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("it ends early");
        }
      }
      return bytes;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static InfillException failure(IOException e) {
    return new InfillException(
        InfillException.Kind.IO, "The answer's temporary file failed: " + e.getMessage(), e);
  }
}
