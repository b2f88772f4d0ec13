package io.infill.spark;

import io.infill.engine.io.Failures;
import io.infill.engine.io.FileNames;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.Input;
import io.infill.tsfile.Output;
import java.io.EOFException;
import java.util.Arrays;
import java.util.List;

/** A folder in memory whose one file is a manifest, so that the engine's own code can spell it. */
final class ManifestCopy implements ReadOnlyDirectory, Input, Output {
  private byte[] bytes;

  ManifestCopy(byte[] bytes) {
    this.bytes = bytes;
  }

  static byte[] encode(Manifest manifest) {
    ManifestCopy copy = new ManifestCopy(new byte[0]);
    Failures.run("write", copy.name(), () -> manifest.publish(copy));
    return copy.bytes;
  }

  static Manifest decode(byte[] bytes) {
    ManifestCopy copy = new ManifestCopy(bytes);
    return Failures.get("read", copy.name(), () -> Manifest.read(copy));
  }

  @Override
  public String name() {
    return "the copy of a manifest";
  }

  @Override
  public List<String> list() {
    return List.of(FileNames.MANIFEST);
  }

  @Override
  public Input open(String file) {
    return this;
  }

  @Override
  public Output create(String file) {
    truncate(0);
    return this;
  }

  @Override
  public long length() {
    return bytes.length;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws EOFException {
    if (position + length > bytes.length) {
      throw new EOFException(name());
    }
    System.arraycopy(bytes, (int) position, into, offset, length);
  }

  @Override
  public void append(byte[] more, int offset, int length) {
    bytes = Arrays.copyOf(bytes, bytes.length + length);
    System.arraycopy(more, offset, bytes, bytes.length - length, length);
  }

  @Override
  public void truncate(long length) {
    bytes = Arrays.copyOf(bytes, (int) length);
  }

  @Override
  public void rename(String from, String to) {}

  @Override
  public void sync() {}

  @Override
  public void close() {}
}
