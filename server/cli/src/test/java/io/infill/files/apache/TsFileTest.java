package io.infill.files.apache;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import io.infill.cli.files.Desk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.tsfile.common.conf.TSFileConfig;
import org.apache.tsfile.common.conf.TSFileDescriptor;
import org.apache.tsfile.enums.ColumnCategory;
import org.apache.tsfile.enums.TSDataType;
import org.apache.tsfile.file.metadata.IDeviceID;
import org.apache.tsfile.file.metadata.MetadataIndexNode;
import org.apache.tsfile.file.metadata.TableSchema;
import org.apache.tsfile.file.metadata.enums.CompressionType;
import org.apache.tsfile.file.metadata.enums.TSEncoding;
import org.apache.tsfile.read.TsFileReader;
import org.apache.tsfile.read.TsFileSequenceReader;
import org.apache.tsfile.read.expression.QueryExpression;
import org.apache.tsfile.read.query.dataset.QueryDataSet;
import org.apache.tsfile.utils.ReadWriteIOUtils;
import org.apache.tsfile.write.TsFileWriter;
import org.apache.tsfile.write.record.TSRecord;
import org.apache.tsfile.write.record.Tablet;
import org.apache.tsfile.write.schema.MeasurementSchema;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TsFileTest {
  private Desk desk;
  private Path file;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    desk = new Desk(folder);
    file = folder.resolve("data.tsfile");
  }

  @Test
  void readsAlignedPagesWithNullsInEachCompression() throws Exception {
    IDeviceID device = Written.id("root.a.b");
    try (TsFileWriter writer = new TsFileWriter(file.toFile())) {
      writer.registerAlignedTimeseries(
          device,
          List.of(
              new MeasurementSchema(
                  "d", TSDataType.DOUBLE, TSEncoding.GORILLA, CompressionType.ZSTD),
              new MeasurementSchema(
                  "i", TSDataType.INT64, TSEncoding.TS_2DIFF, CompressionType.SNAPPY),
              new MeasurementSchema(
                  "t", TSDataType.TEXT, TSEncoding.DICTIONARY, CompressionType.LZMA2)));
      for (int time = 0; time < 25_000; time++) {
        TSRecord row = new TSRecord(device, time).addPoint("d", time / 2.0);
        if (time % 3 == 0) {
          row.addPoint("i", (long) time);
        }
        if (time == 12_345) {
          row.addPoint("t", "rare");
        }
        writer.writeRecord(row);
        if (time == 22_000) {
          writer.flush();
        }
      }
    }
    ok(desk.run("import", file));
    assertThat(desk.query("select sum(d), sum(i), count(i), count(t) from root.a.b"))
        .endsWith("\n1.5624375E8,1.04170833E8,8334,1\n");
    assertThat(desk.query("select * from root.a.b where time = 12345"))
        .endsWith(",6172.5,12345,\"rare\"\n");
  }

  @Test
  void readsTablesWithNullTagsAndEmptyRows() throws Exception {
    List<String> names = List.of("site", "unit", "v");
    List<TSDataType> types = List.of(TSDataType.STRING, TSDataType.STRING, TSDataType.FLOAT);
    List<ColumnCategory> roles =
        List.of(ColumnCategory.TAG, ColumnCategory.TAG, ColumnCategory.FIELD);
    try (TsFileWriter writer = new TsFileWriter(file.toFile())) {
      writer.registerTableSchema(new TableSchema("m", names, types, roles));
      Tablet rows = new Tablet("m", names, types, roles);
      for (int row = 0; row < 3; row++) {
        rows.addTimestamp(row, row);
      }
      rows.addValue(0, "site", "a.b");
      rows.addValue(0, "v", 1.5f);
      rows.addValue(1, "site", "a.b");
      rows.addValue(2, "unit", "x");
      rows.addValue(2, "v", 2.5f);
      writer.writeTable(rows);
    }
    ok(desk.run("import", file));
    assertThat(desk.query("select site, unit, v from m order by time"))
        .isEqualTo("site(STRING),unit(STRING),v(FLOAT)\n\"a.b\",,1.5\n\"a.b\",,\n,\"x\",2.5\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PLAIN", "RLE", "GORILLA", "ZIGZAG", "CHIMP", "SPRINTZ", "RLBE"})
  void readsTimesInWhateverEncodingTheWriterWasSetTo(String encoder) throws IOException {
    long[] times =
        LongStream.range(0, 300)
            .filter(i -> i % 50 != 7)
            .map(i -> 1_700_000_000_000L + 1000 * i)
            .toArray();
    TSFileConfig config = TSFileDescriptor.getInstance().getConfig();
    String usual = config.getTimeEncoder();
    config.setTimeEncoder(encoder);
    try {
      Written.single(file, 7, times);
    } finally {
      config.setTimeEncoder(usual);
    }
    ok(desk.run("import", file));
    String stored =
        ok(desk.run("export", "--time-format=epoch", "--query", "select v from root.a.b", "-"))
            .out();
    assertThat(stored.lines().skip(1))
        .containsExactlyElementsOf(Arrays.stream(times).mapToObj(time -> time + ",7").toList());
  }

  @Test
  void readsFormatVersion3() throws IOException {
    Files.write(file, asVersion3(Written.single(file, 7, 1, 2), "root.a.b-1.\"c.d\""));
    ok(desk.run("import", file));
    assertThat(desk.all()).contains("root.a.`b-1`.`\"\"c.d\"\"`.v(INT32)", ".002Z,7\n");
  }

  /** Chunks are the same in both versions; the footer names a device by its path, in one index. */
  private static byte[] asVersion3(Path file, String device) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsFileSequenceReader reader = new TsFileSequenceReader(file.toString())) {
      MetadataIndexNode index =
          reader.readFileMetadata().getTableMetadataIndexNodeMap().get("root.a");
      int footer = (int) reader.getFileMetadataPos();
      out.write(Files.readAllBytes(file), 0, footer);
      out.write(1);
      ReadWriteIOUtils.writeVar(device, out);
      ReadWriteIOUtils.write(index.getChildren().get(0).getOffset(), out);
      ReadWriteIOUtils.write(index.getEndOffset(), out);
      out.write(index.getNodeType().serialize());
      ReadWriteIOUtils.write(reader.readFileMetadata().getMetaOffset(), out);
      ReadWriteIOUtils.write(out.size() - footer, out);
      out.write(Files.readAllBytes(file), 0, 6);
    }
    byte[] bytes = out.toByteArray();
    bytes[6] = 3;
    return bytes;
  }

  @Test
  void apachesReaderOpensAnExport() throws IOException {
    desk.sql("insert into root.a.b(time, d, t) values (1, 0.123456789, 'x'), (2, null, 'y')");
    ok(desk.run("export", "--query", "select * from root.a.b", file));
    List<String> rows = new ArrayList<>();
    try (TsFileSequenceReader sequence = new TsFileSequenceReader(file.toString());
        TsFileReader reader = new TsFileReader(sequence)) {
      QueryDataSet result = reader.query(QueryExpression.create(sequence.getAllPaths(), null));
      while (result.hasNext()) {
        rows.add(result.next().toString());
      }
    }
    assertThat(rows).containsExactly("1\t0.123456789\tx", "2\tnull\ty");
  }

  @Test
  void damageIsReportedWithTheFilesName() throws IOException {
    byte[] whole = Files.readAllBytes(Written.single(file, 7, LongStream.range(0, 100).toArray()));
    desk.assertRefused(
        desk.run("import", desk.file("cut.tsfile", Arrays.copyOf(whole, 90))),
        "cut.tsfile is cut short");
    int refused = 0;
    for (int at = 0; at < whole.length; at += 11) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x15;
      Run run = desk.other("at" + at).run("import", desk.file("bad.tsfile", damaged));
      if (run.status() != 0) {
        assertThat(run.err())
            .as("byte " + at)
            .contains("bad.tsfile")
            .doesNotContain("fault in Infill");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(5);
  }
}
