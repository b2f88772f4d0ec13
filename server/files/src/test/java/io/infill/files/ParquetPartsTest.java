package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files as Spark writes them, made with Apache's library. */
class ParquetPartsTest {
  @TempDir Path folder;

  /** Packs a page as Hadoop's block stream does, here in two chunks. */
  private static final class HadoopLz4
      implements CompressionCodecFactory, CompressionCodecFactory.BytesInputCompressor {
    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      ByteArrayOutputStream plain = new ByteArrayOutputStream();
      page.writeAllTo(plain);
      int size = plain.size();
      ByteBuffer block = ByteBuffer.allocate(2 * size + 64).putInt(size);
      for (int[] chunk : new int[][] {{0, size / 2}, {size / 2, size - size / 2}}) {
        byte[] packed =
            LZ4Factory.safeInstance()
                .fastCompressor()
                .compress(plain.toByteArray(), chunk[0], chunk[1]);
        block.putInt(packed.length).put(packed);
      }
      return BytesInput.from(block.array(), 0, block.position());
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.LZ4;
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
      return this;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void release() {}
  }

  /** Writes a time in seconds from a day's start, and one column; a row is as in "5,1.5". */
  private Path write(String name, boolean isLz4, String column, String... rows) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.resolveSibling(""));
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int64 time (TIMESTAMP(MILLIS,true)); required " + column + "; }");
    ExampleParquetWriter.Builder builder =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withConf(new PlainParquetConfiguration())
            .withType(schema);
    try (ParquetWriter<Group> writer =
        (isLz4
                ? builder
                    .withCompressionCodec(CompressionCodecName.LZ4)
                    .withCodecFactory(new HadoopLz4())
                : builder)
            .build()) {
      for (String row : rows) {
        String[] cells = row.split(",", -1);
        Group group =
            new SimpleGroup(schema)
                .append("time", 1_705_104_000_000L + 1000 * Long.parseLong(cells[0]));
        if (column.startsWith("double")) {
          group.add(1, Double.parseDouble(cells[1]));
        } else {
          group.add(1, cells[1]);
        }
        writer.write(group);
      }
    }
    return file;
  }

  @Test
  void aColumnKeepsItsType() throws IOException {
    Path texts = write("texts", false, "binary version (STRING)", "0,1.1", "1,1.10", "2,-9999");
    assertThat(Read.of(texts).values()).isEqualTo("version: '1.1' '1.10' '-9999'");
    assertThat(Read.of(texts).notes()).contains("--type version=DOUBLE");
    assertThat(Read.of(texts, "--type=version=DOUBLE").values()).isEqualTo("version: 1.1 1.1");
    assertThat(Read.of(write("truths", false, "binary v (STRING)", "0,true")).values())
        .isEqualTo("v: 'true'");
    assertThat(Read.of(write("numbers", false, "double v", "0,1.234"), "--decimal=comma").values())
        .isEqualTo("v: 1.234");
  }

  @Test
  void readsHadoopsLz4() throws IOException {
    assertThat(Read.of(write("packed", true, "double v", "0,1.5", "1,2.5")).values())
        .isEqualTo("v: 1.5 2.5");
  }

  @Test
  void aFolderOfPartsIsOneTable() throws IOException {
    write("site=a%2Fb/part-0.parquet", false, "double v", "0,1", "1,2");
    write("site=a%2Fb/part-1.parquet", false, "double v");
    write("site=c/part-0.parquet", false, "double v", "0,3");
    write("site=c/part-1.parquet", false, "double w", "1,4");
    write("_temporary/part-0.parquet", false, "double v", "9,9");
    Files.writeString(folder.resolve("_SUCCESS"), "");
    Files.writeString(folder.resolve("about.txt"), "Two sites");
    Read read = Read.of(folder);
    assertThat(read.values()).isEqualTo("a/b.v: 1 2; c.v: 3; c.w: 4");
    assertThat(read.notes()).contains("about.txt").doesNotContain("_SUCCESS");
  }

  @Test
  void refusesAFolderThatWouldBeMisread() throws IOException {
    write("part-0.parquet", false, "double v", "0,1");
    Path second = write("part-1.parquet", false, "binary v (STRING)", "1,x");
    assertThatThrownBy(() -> Read.of(folder))
        .hasMessageContainingAll("part-1.parquet", "another type");
    Files.writeString(second, "cut");
    assertThatThrownBy(() -> Read.of(folder)).hasMessageContainingAll("part-1.parquet", "damaged");
    Files.writeString(Files.createDirectory(folder.resolve("_delta_log")).resolve("0.json"), "{}");
    assertThatThrownBy(() -> Read.of(folder)).hasMessageContaining("Delta");
  }
}
