package io.infill.tsfile;

import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.write.PageCutter;
import io.infill.tsfile.write.TsFileWriter;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** A file in memory that counts its reads. */
final class MemoryFile implements FileInput, FileOutput {
  static final String NAME = "test.infill";

  private final ByteWriter content = new ByteWriter();
  int reads;
  long bytesRead;

  static MemoryFile of(byte[] bytes) {
    MemoryFile file = new MemoryFile();
    file.append(bytes, 0, bytes.length);
    return file;
  }

  static MemoryFile of(List<Series> all, int pagePoints, boolean late) throws IOException {
    MemoryFile file = new MemoryFile();
    int lastId = all.isEmpty() ? 0 : all.get(all.size() - 1).id;
    TsFileWriter writer = new TsFileWriter(file, pagePoints, late, Math.max(lastId, lastId + 1));
    PageCutter pages = new PageCutter(writer, pagePoints);
    int bundle = 0;
    for (Series series : all) {
      if (Bundle.of(series.id) != bundle) {
        pages.writeBundle();
        bundle = Bundle.of(series.id);
      }
      pages.add(series.id, series.type, series.points(), 0, series.size(), 0);
    }
    pages.writeBundle();
    writer.finish();
    return file;
  }

  TileFile open() throws IOException {
    return (TileFile) TsFiles.open(this);
  }

  byte[] bytes() {
    return Arrays.copyOf(content.array(), content.size());
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public long length() {
    return content.size();
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws EOFException {
    if (position + length > content.size()) {
      throw new EOFException();
    }
    reads++;
    bytesRead += length;
    System.arraycopy(content.array(), (int) position, into, offset, length);
  }

  @Override
  public void append(byte[] bytes, int offset, int length) {
    content.putBytes(bytes, offset, length);
  }

  @Override
  public void truncate(long length) {
    content.truncate((int) length);
  }

  @Override
  public void sync() {}

  @Override
  public void close() {}
}
