package io.infill.files.apache;

import io.infill.files.format.ApacheNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.tsfile.enums.TSDataType;
import org.apache.tsfile.file.metadata.IDeviceID;
import org.apache.tsfile.file.metadata.enums.CompressionType;
import org.apache.tsfile.file.metadata.enums.TSEncoding;
import org.apache.tsfile.write.chunk.ChunkWriterImpl;
import org.apache.tsfile.write.schema.MeasurementSchema;
import org.apache.tsfile.write.writer.TsFileIOWriter;

/** A TsFile that Apache's library writes, chunk by chunk. */
final class Written implements AutoCloseable {
  private final TsFileIOWriter out;

  Written(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    out = new TsFileIOWriter(file.toFile());
  }

  static IDeviceID id(String device) {
    return ApacheNames.id(ApacheNames.device(ApacheNames.split(device)));
  }

  /** Writes a file with one chunk of root.a.b.v. */
  static Path single(Path file, int value, long... times) throws IOException {
    try (Written written = new Written(file)) {
      written.chunk("root.a.b", value, times);
    }
    return file;
  }

  /** Writes a chunk of the INT32 series v, and returns the size of the file after it. */
  long chunk(String device, int value, long... times) throws IOException {
    ChunkWriterImpl chunk =
        new ChunkWriterImpl(
            new MeasurementSchema(
                "v", TSDataType.INT32, TSEncoding.RLE, CompressionType.UNCOMPRESSED));
    for (long time : times) {
      chunk.write(time, value);
    }
    out.startChunkGroup(id(device));
    chunk.writeToFileWriter(out);
    out.endChunkGroup();
    return out.getPos();
  }

  @Override
  public void close() throws IOException {
    out.endFile();
  }
}
