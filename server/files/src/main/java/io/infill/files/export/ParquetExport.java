package io.infill.files.export;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.files.format.Codecs;
import io.infill.files.format.Parquet;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Parquet with Snappy, in row groups that fit a small heap. Times are instants in UTC. */
final class ParquetExport implements ResultWriter, Closeable {
  private static final long GROUP_BYTES = 16 << 20;

  private final List<Column> columns = new ArrayList<>();
  private final ParquetWriter<Batch> writer;
  private int row;

  ParquetExport(Path file, Rows rows, Spelling spelling) throws IOException {
    if (rows.hasTime()) {
      columns.add(new Column("Time", DataType.TIMESTAMP));
    }
    columns.addAll(rows.columns());
    Set<String> names = new HashSet<>();
    List<Type> fields = new ArrayList<>();
    for (Column column : columns) {
      if (!names.add(column.name())) {
        throw new InfillException(
            InfillException.Kind.INVALID,
            "Parquet cannot hold two columns called %s; rename one with AS"
                .formatted(shown(column.name())));
      }
      fields.add(field(column.type(), spelling.precision()).named(column.name()));
    }
    if (fields.isEmpty()) {
      throw new InfillException(InfillException.Kind.INVALID, "The query gives no column");
    }
    Map<String, String> types = new HashMap<>();
    List<String> titles = spelling.titles(rows.columns());
    for (int i = 0; i < titles.size(); i++) {
      Column column = rows.columns().get(i);
      if (!titles.get(i).equals(column.name())) {
        types.put(Parquet.TYPE_KEY + column.name(), column.type().name());
      }
    }
    Support support =
        new Support(
            new WriteSupport.WriteContext(new MessageType("infill", fields), types), spelling);
    writer =
        new Builder(file, support)
            .withConf(new PlainParquetConfiguration())
            .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withCodecFactory(new Packer())
            .withRowGroupSize(GROUP_BYTES)
            .build();
  }

  private static Types.PrimitiveBuilder<PrimitiveType> field(
      DataType type, TimePrecision precision) {
    return switch (type) {
      case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
      case INT32 -> Types.optional(PrimitiveTypeName.INT32);
      case INT64 -> Types.optional(PrimitiveTypeName.INT64);
      case FLOAT -> Types.optional(PrimitiveTypeName.FLOAT);
      case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
      case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
      case TIMESTAMP ->
          Types.optional(PrimitiveTypeName.INT64)
              .as(
                  LogicalTypeAnnotation.timestampType(
                      true,
                      switch (precision) {
                        case MILLISECONDS -> LogicalTypeAnnotation.TimeUnit.MILLIS;
                        case MICROSECONDS -> LogicalTypeAnnotation.TimeUnit.MICROS;
                        case NANOSECONDS -> LogicalTypeAnnotation.TimeUnit.NANOS;
                      }));
      case TEXT, STRING ->
          Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
      case BLOB -> Types.optional(PrimitiveTypeName.BINARY);
    };
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (row = 0; row < batch.size(); row++) {
      writer.write(batch);
    }
  }

  @Override
  public void finish() throws IOException {
    writer.close();
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  /** Writes the current row of the batch that it is given. */
  private final class Support extends WriteSupport<Batch> {
    private final WriteContext context;
    private final Spelling spelling;
    private @Nullable RecordConsumer consumer;

    Support(WriteContext context, Spelling spelling) {
      this.context = context;
      this.spelling = spelling;
    }

    @Override
    public WriteContext init(ParquetConfiguration configuration) {
      return context;
    }

    @Override
    @Deprecated
    public WriteContext init(Configuration configuration) {
      return context;
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      this.consumer = consumer;
    }

    @Override
    public void write(Batch batch) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      int first = columns.size() - batch.columns().size();
      out.startMessage();
      for (int i = 0; i < columns.size(); i++) {
        if (i < first || !batch.column(i - first).isNull(row)) {
          out.startField(columns.get(i).name(), i);
          if (i < first) {
            out.addLong(batch.time(row));
          } else {
            add(batch.column(i - first), out);
          }
          out.endField(columns.get(i).name(), i);
        }
      }
      out.endMessage();
    }

    private void add(Cells cells, RecordConsumer out) {
      switch (cells.type()) {
        case BOOLEAN -> out.addBoolean(cells.getBoolean(row));
        case INT32 -> out.addInteger((int) cells.bits(row));
        case INT64, TIMESTAMP -> out.addLong(cells.bits(row));
        case FLOAT -> out.addFloat(Float.intBitsToFloat((int) cells.bits(row)));
        case DOUBLE -> out.addDouble(cells.getDouble(row));
        case DATE -> out.addInteger((int) LocalDate.parse(spelling.value(cells, row)).toEpochDay());
        case TEXT, STRING -> out.addBinary(Binary.fromString(spelling.value(cells, row)));
        case BLOB -> out.addBinary(Binary.fromConstantByteArray(cells.bytes(row)));
      }
    }
  }

  /** The library's own Snappy frees its buffers through Unsafe, of which newer JVMs warn. */
  private static final class Packer
      implements CompressionCodecFactory, CompressionCodecFactory.BytesInputCompressor {
    private final Codecs codecs = new Codecs();

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
      return this;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
      throw new UnsupportedOperationException("An export reads no page");
    }

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream((int) page.size());
      page.writeAllTo(bytes);
      return BytesInput.from(codecs.snappy(bytes.toByteArray()));
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.SNAPPY;
    }

    @Override
    public void release() {}
  }

  private static final class Builder extends ParquetWriter.Builder<Batch, Builder> {
    private final WriteSupport<Batch> support;

    Builder(Path file, WriteSupport<Batch> support) {
      super(new LocalOutputFile(file));
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Batch> getWriteSupport(ParquetConfiguration configuration) {
      return support;
    }

    @Override
    @Deprecated
    protected WriteSupport<Batch> getWriteSupport(Configuration configuration) {
      return support;
    }
  }
}
