package io.infill.spark;

import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.tsfile.Input;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * A folder as it once was: with the manifest of that moment, and its logs cut where they then
 * ended. Data files never change, and the manifest has their fingerprints.
 */
final class PinnedDirectory implements ReadOnlyDirectory {
  /** Tells a schema or a log from another of the same name. */
  record Mark(long length, long tailChecksum) implements Serializable {
    private static final int TAIL_BYTES = 4096;

    static Mark of(Input file, long length) throws IOException {
      byte[] tail = new byte[(int) Math.min(TAIL_BYTES, length)];
      file.read(length - tail.length, tail, 0, tail.length);
      CRC32C checksum = new CRC32C();
      checksum.update(tail);
      return new Mark(length, checksum.getValue());
    }
  }

  private final Directory folder;
  private final byte[] manifest;
  private final Map<String, Mark> marks;

  PinnedDirectory(Directory folder, byte[] manifest, Map<String, Mark> marks) {
    this.folder = folder;
    this.manifest = manifest;
    this.marks = marks;
  }

  @Override
  public String name() {
    return folder.name();
  }

  /** Leaves out the data files, which a reader learns from the manifest. */
  @Override
  public List<String> list() {
    List<String> names = new ArrayList<>(marks.keySet());
    names.add(FileNames.MANIFEST);
    return names;
  }

  @Override
  public Input open(String file) throws IOException {
    if (file.equals(FileNames.MANIFEST)) {
      return new ManifestCopy(manifest);
    }
    Input input = folder.open(file);
    Mark mark = marks.get(file);
    if (mark == null) {
      return input;
    }
    try {
      if (input.length() < mark.length || !Mark.of(input, mark.length).equals(mark)) {
        throw new IOException(file + " is not the file that was loaded");
      }
      return new Head(input, mark.length);
    } catch (IOException e) {
      try (input) {
        throw e;
      }
    }
  }

  private record Head(Input whole, long length) implements Input {
    @Override
    public String name() {
      return whole.name();
    }

    @Override
    public void read(long position, byte[] into, int offset, int count) throws IOException {
      whole.read(position, into, offset, count);
    }

    @Override
    public void close() throws IOException {
      whole.close();
    }
  }
}
