package io.infill.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/** Buffered output that, unlike a {@code PrintStream}, stops the command when a write fails. */
public final class StandardOutput extends OutputStream {
  /** Ends a command whose output cannot be written. Let it pass. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Failure(IOException cause) {
      super("Cannot write to standard output: " + cause.getMessage(), cause);
    }

    /** Returns whether the reader went away, as {@code head} does; that deserves no message. */
    public boolean isClosedPipe() {
      return String.valueOf(getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
    }
  }

  private OutputStream target;

  StandardOutput(OutputStream target) {
    this.target = new BufferedOutputStream(target, 1 << 16);
  }

  /** Writes text in UTF-8. */
  public void print(CharSequence text) {
    byte[] bytes = text.toString().getBytes(UTF_8);
    write(bytes, 0, bytes.length);
  }

  /** Writes a line in UTF-8. */
  public void println(CharSequence text) {
    print(text);
    write('\n');
  }

  @Override
  public void write(int oneByte) {
    try {
      target.write(oneByte);
    } catch (IOException e) {
      throw fail(e);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      target.write(bytes, offset, length);
    } catch (IOException e) {
      throw fail(e);
    }
  }

  @Override
  public void flush() {
    try {
      target.flush();
    } catch (IOException e) {
      throw fail(e);
    }
  }

  /** Drops what could not be written, so that the last flush does not report it again. */
  private Failure fail(IOException cause) {
    target = OutputStream.nullOutputStream();
    return new Failure(cause);
  }

  /** Flushes; standard output itself stays open. */
  @Override
  public void close() {
    flush();
  }
}
