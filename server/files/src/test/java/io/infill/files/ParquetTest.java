package io.infill.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.files.export.Exporter;
import io.infill.files.export.FileFormat;
import io.infill.files.export.Spelling;
import io.infill.files.export.TimeFormat;
import io.infill.files.store.ScratchStore;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The files in src/test/resources/parquet are written by pyarrow and DuckDB; see check.py there.
 */
class ParquetTest {
  private static byte[] fixture(String name) throws IOException {
    return Files.readAllBytes(Path.of("src/test/resources/parquet", name + ".parquet"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pyarrow-snappy",
        "pyarrow-zstd-v2",
        "pyarrow-gzip-int96",
        "pyarrow-lz4-plain",
        "duckdb",
        "duckdb-v2"
      })
  void readsWhatOthersWrite(String name) throws IOException {
    Read read = Read.of(fixture(name));
    assertThat(read.points())
        .startsWith(
            "big: 2024-01-13=9007199254740993(INT64) 2024-01-13T00:00:02.000001=-1(INT64);");
    assertThat(read.values())
        .endsWith(
            "count: 4000000000(INT64) 0(INT64); day: 2024-02-29(DATE); inner.x: 1.234 2; level: 0.1(FLOAT) -2.5(FLOAT);"
                + " note: 'é,\"x\"' ''; on: true false; price: 12.345 -0.001; raw: '0xcafe'; temp: 0.30000000000000004 1.0E-300");
    assertThat(read.notes()).contains("Left out 'list'", "--keep=-9999");
  }

  @Test
  void anExportImportsBackUnchanged(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("out.parquet");
    try (ScratchStore store = ScratchStore.open(TimePrecision.NANOSECONDS, ZoneOffset.UTC)) {
      for (DataType type : DataType.values()) {
        store.execute("create timeseries root.d.of_" + type + " with datatype=" + type);
      }
      store.execute(
          "insert into root.d(time, of_BOOLEAN, of_INT32, of_INT64, of_FLOAT, of_DOUBLE, of_TEXT, of_STRING, of_BLOB, of_DATE, of_TIMESTAMP) values"
              + " (1700000000000000001, true, -9999, 9223372036854775807, 0.1, NaN, 'null', ' =1 ', X'00ff', '2024-02-29', 1700000000000000007),"
              + " (1700000000000000002, null, 1, null, null, -9999, '', '007', null, null, null)");
      try (Rows rows = store.execute("select * from root.d").orElseThrow()) {
        new Exporter(
                FileFormat.PARQUET,
                new Spelling(store.precision(), store.zone(), TimeFormat.ISO, Spelling.Style.TYPED),
                note -> {})
            .export(rows, file);
      }
      assertThat(Read.of(Files.readAllBytes(file)))
          .returns(Read.points(store), Read::points)
          .returns("", Read::notes);
    }
  }

  @Test
  void damageIsRefusedByName() throws IOException {
    byte[] whole = fixture("pyarrow-snappy");
    assertThat(Read.refusal(Arrays.copyOf(whole, whole.length - 9)))
        .contains("Parquet file is damaged");
    whole[40] ^= 1;
    assertThat(Read.refusal(whole)).contains("Parquet file is damaged");
    assertThat(Read.refusal(fixture("pyarrow-brotli"))).contains("BROTLI", "snappy");
  }
}
