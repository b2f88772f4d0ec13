package io.infill.files.export;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.format.ApacheNames;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.tsfile.enums.TSDataType;
import org.apache.tsfile.file.metadata.enums.CompressionType;
import org.apache.tsfile.file.metadata.enums.TSEncoding;
import org.apache.tsfile.utils.Binary;
import org.apache.tsfile.write.chunk.ChunkWriterImpl;
import org.apache.tsfile.write.schema.MeasurementSchema;
import org.apache.tsfile.write.writer.TsFileIOWriter;
import org.jspecify.annotations.Nullable;

/** Writes a result's series as an Apache TsFile of format version 4. */
final class TsFileExport implements ResultWriter, AutoCloseable {
  private static final int BUFFER_BYTES = 16 << 20;
  private static final int WRITER_BYTES = 4096;

  private final List<Column> columns;
  private final boolean isByDevice;
  private final Map<SeriesPath, SeriesChunks> series = new HashMap<>();
  private final Map<SeriesPath, List<SeriesChunks>> open = new LinkedHashMap<>();
  private final List<SeriesChunks> targets = new ArrayList<>();
  private final TsFileIOWriter out;
  private String device = "";
  private long buffered;

  /** Starts a file; refuses a result whose columns are not series. */
  TsFileExport(Path file, Rows rows) throws IOException {
    columns = rows.columns();
    if (!rows.hasTime()) {
      throw invalid("A TsFile holds series, so the query must select from paths and give times");
    }
    isByDevice = !columns.isEmpty() && columns.get(0).name().equals("Device");
    if (!isByDevice) {
      columns.forEach(column -> targets.add(target(pathOf(column.name()), column.type())));
    }
    out = new TsFileIOWriter(file.toFile());
  }

  private static SeriesPath pathOf(String title) {
    try {
      return SeriesPath.parse(title);
    } catch (InfillException e) {
      throw invalid(
          ("A TsFile holds series, but the column %s is no path; select it without an alias, add"
                  + " ALIGN BY DEVICE, or name it as in AS `root.plant.line1.mean`")
              .formatted(shown(title)));
    }
  }

  private SeriesChunks target(SeriesPath path, DataType type) {
    SeriesChunks found = series.computeIfAbsent(path, unused -> new SeriesChunks(path, type));
    if (targets.contains(found)) {
      throw invalid("A TsFile holds each series once, but the query gives " + path + " twice");
    }
    return found;
  }

  @Override
  public void write(Batch batch) throws IOException {
    int first = isByDevice ? 1 : 0;
    for (int row = 0; row < batch.size(); row++) {
      if (isByDevice && !batch.column(0).getString(row).equals(device)) {
        turnTo(batch.column(0).getString(row));
      }
      for (int i = first; i < columns.size(); i++) {
        if (!batch.column(i).isNull(row)) {
          targets.get(i - first).add(batch.time(row), batch.column(i), row);
        }
      }
      // Each series may take a little memory of its own, or wide rows would be flushed one by one.
      if (buffered > BUFFER_BYTES + 2L * WRITER_BYTES * targets.size()) {
        flush();
      }
    }
  }

  private void turnTo(String next) {
    device = next;
    targets.clear();
    SeriesPath path = SeriesPath.parse(next);
    for (Column column : columns.subList(1, columns.size())) {
      targets.add(target(path.child(ApacheNames.unquote(column.name())), column.type()));
    }
  }

  private void flush() throws IOException {
    for (Map.Entry<SeriesPath, List<SeriesChunks>> group : open.entrySet()) {
      out.startChunkGroup(ApacheNames.id(group.getKey()));
      for (SeriesChunks chunks : group.getValue()) {
        chunks.flush();
      }
      out.endChunkGroup();
    }
    open.clear();
    buffered = 0;
  }

  @Override
  public void finish() throws IOException {
    flush();
    out.endFile();
  }

  @Override
  public void close() throws IOException {
    if (out.canWrite()) {
      out.close();
    }
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }

  private final class SeriesChunks {
    private final SeriesPath path;
    private final DataType type;
    private @Nullable ChunkWriterImpl chunk;
    private boolean hasPoint;
    private long last;

    SeriesChunks(SeriesPath path, DataType type) {
      this.path = path;
      this.type = type;
    }

    void add(long time, Cells cells, int row) {
      if (hasPoint && time <= last) {
        throw invalid("A TsFile needs ascending times, which the query does not give for " + path);
      }
      hasPoint = true;
      last = time;
      ChunkWriterImpl writer = chunk != null ? chunk : start();
      buffered += Long.BYTES + (type.isBytes() ? cells.bytes(row).length : 0);
      switch (type.storage()) {
        case BOOLEAN -> writer.write(time, cells.bits(row) != 0);
        case INT32 -> writer.write(time, (int) cells.bits(row));
        case INT64 -> writer.write(time, cells.bits(row));
        case FLOAT -> writer.write(time, Float.intBitsToFloat((int) cells.bits(row)));
        case DOUBLE -> writer.write(time, Double.longBitsToDouble(cells.bits(row)));
        default -> writer.write(time, new Binary(cells.bytes(row)));
      }
    }

    // PLAIN, because the others round floats, or take NaN for the end of a page.
    private ChunkWriterImpl start() {
      chunk =
          new ChunkWriterImpl(
              new MeasurementSchema(
                  ApacheNames.quote(path.name()),
                  TSDataType.valueOf(type.name()),
                  TSEncoding.PLAIN,
                  CompressionType.LZ4));
      open.computeIfAbsent(path.parent(), unused -> new ArrayList<>()).add(this);
      buffered += WRITER_BYTES;
      return chunk;
    }

    void flush() throws IOException {
      if (chunk != null) {
        chunk.writeToFileWriter(out);
        chunk = null;
      }
    }
  }
}
