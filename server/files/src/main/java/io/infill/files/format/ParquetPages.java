package io.infill.files.format;

import io.infill.files.report.Words;
import io.infill.files.source.SourceFile;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/** The pages of one column, one at a time; the library's reader would hold a whole row group. */
final class ParquetPages implements PageReader {
  private static final int MAX_PAGE_BYTES = 128 << 20;
  private static final int ENTRY_BYTES = 40;

  private final SourceFile source;
  private final ColumnChunkMetaData chunk;
  private final InputStream in;
  private final Codecs codecs;
  private @Nullable PageHeader waiting;

  ParquetPages(SourceFile source, ColumnChunkMetaData chunk, Codecs codecs) {
    this.codecs = codecs;
    this.source = source;
    this.chunk = chunk;
    this.in =
        new BufferedInputStream(
            source.stretch(chunk.getStartingPos(), chunk.getStartingPos() + chunk.getTotalSize()),
            1024);
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getValueCount();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = header();
      if (header.type != PageType.DICTIONARY_PAGE) {
        waiting = header;
        return null;
      }
      byte[] bytes = unpack(body(header), header.uncompressed_page_size);
      if (header.dictionary_page_header.num_values > 8L * bytes.length) {
        throw new IOException("a dictionary has an impossible size");
      }
      return new DictionaryPage(
          BytesInput.from(bytes),
          header.dictionary_page_header.num_values,
          encoding(header.dictionary_page_header.encoding));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = waiting != null ? waiting : header();
      waiting = null;
      return header.type == PageType.DATA_PAGE_V2 ? secondKind(header) : firstKind(header);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private DataPage firstKind(PageHeader header) throws IOException {
    DataPageHeader page = header.data_page_header;
    return new DataPageV1(
        BytesInput.from(unpack(body(header), header.uncompressed_page_size)),
        page.num_values,
        header.uncompressed_page_size,
        null,
        encoding(page.repetition_level_encoding),
        encoding(page.definition_level_encoding),
        encoding(page.encoding));
  }

  /** Here the levels come first, and are not compressed. */
  private DataPage secondKind(PageHeader header) throws IOException {
    DataPageHeaderV2 page = header.data_page_header_v2;
    byte[] body = body(header);
    int repetitions = page.repetition_levels_byte_length;
    int levels = repetitions + page.definition_levels_byte_length;
    byte[] values = Arrays.copyOfRange(body, levels, body.length);
    return DataPageV2.uncompressed(
        page.num_rows,
        page.num_nulls,
        page.num_values,
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, levels - repetitions),
        encoding(page.encoding),
        BytesInput.from(
            page.is_compressed ? unpack(values, header.uncompressed_page_size - levels) : values),
        null);
  }

  private PageHeader header() throws IOException {
    PageHeader header = Util.readPageHeader(in);
    if (Math.max(header.uncompressed_page_size, header.compressed_page_size) > MAX_PAGE_BYTES) {
      throw source.refusal(
          "a page of the Parquet file passes the limit of " + Words.size(MAX_PAGE_BYTES));
    }
    // A column holds its dictionary, with an object for each entry, and one page.
    long entries =
        header.isSetDictionary_page_header() ? header.dictionary_page_header.num_values : 0;
    long size = header.uncompressed_page_size;
    source
        .heap()
        .needs(
            List.of(chunk.getPath(), entries > 0),
            header.compressed_page_size + size + ENTRY_BYTES * Math.min(entries, size));
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    byte[] body = in.readNBytes(header.compressed_page_size);
    CRC32 sum = new CRC32();
    sum.update(body);
    if (body.length < header.compressed_page_size
        || (header.isSetCrc() && header.crc != (int) sum.getValue())) {
      throw new IOException("a page is not whole");
    }
    return body;
  }

  private byte[] unpack(byte[] packed, int size) throws IOException {
    if (size == 0) {
      return new byte[0];
    }
    byte[] bytes =
        switch (chunk.getCodec()) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> codecs.fromSnappy(packed, size);
          case ZSTD -> codecs.fromZstd(packed, size);
          case GZIP -> {
            try (InputStream unpacking = new GZIPInputStream(new ByteArrayInputStream(packed))) {
              yield unpacking.readNBytes(size + 1);
            }
          }
          case LZ4_RAW -> Codecs.fromLz4(packed, size);
          case LZ4 -> Codecs.fromHadoopLz4(packed, size);
          default ->
              throw source.refusal(
                  "Parquet's compression %s cannot be read; write the file with snappy, zstd, gzip or lz4"
                      .formatted(chunk.getCodec()));
        };
    if (bytes.length != size) {
      throw new IOException("a page does not unpack to its size");
    }
    return bytes;
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding encoding) {
    return Encoding.valueOf(encoding.name());
  }
}
