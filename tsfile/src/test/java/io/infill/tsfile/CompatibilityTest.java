package io.infill.tsfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesEntryCursor;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** A file of each format version, with every type and encoding in it, must stay readable. */
class CompatibilityTest {
  @Test
  void version1() throws IOException, NoSuchAlgorithmException {
    ChunkFile reader;
    try (InputStream in = getClass().getResourceAsStream("version-1.infill")) {
      reader = (ChunkFile) TsFiles.open(MemoryFile.of(in.readAllBytes()));
    }
    reader.verify();
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(list(reader).getBytes(UTF_8));
    assertThat(HexFormat.of().formatHex(digest))
        .isEqualTo("a2584b7d0c77af87746fe314997aa47eb85243286fb46cbfd791e6307a6763c8");
  }

  /** A line of id, time and value for each point. */
  private static String list(ChunkFile reader) throws IOException {
    StringBuilder lines = new StringBuilder();
    SeriesEntryCursor cursor = reader.seriesCursor();
    for (SeriesMetadata series = cursor.next(); series != null; series = cursor.next()) {
      for (int i = 0; i < series.chunkCount(); i++) {
        list(series, reader.chunk(series, i), lines);
      }
    }
    return lines.toString();
  }

  private static void list(SeriesMetadata series, SeriesChunk chunk, StringBuilder lines) {
    PointBuffer points = new PointBuffer();
    for (int page = 0; page < chunk.pageCount(); page++) {
      chunk.decode(page, points);
      for (int i = 0; i < points.count; i++) {
        String value =
            series.type() == ValueType.TEXT
                ? HexFormat.of().formatHex(points.texts[i])
                : Long.toString(points.values[i]);
        lines.append(series.id() + " " + points.times[i] + " " + value + "\n");
      }
    }
  }
}
