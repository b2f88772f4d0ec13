package io.infill.files.format;

import io.infill.engine.DataType;
import io.infill.files.report.Words;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.ParquetFolder;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.api.PrimitiveConverter;

/** A Parquet file, read a page of each column at a time. A row's line is its number. */
public final class Parquet implements CellGrid {
  /** Before a column's name, the key of its type in the file's metadata. */
  public static final String TYPE_KEY = "infill.type.";

  private static final String KIND = "Parquet file";

  private final SourceFile source;
  private final List<BlockMetaData> groups;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private final List<String> titles = new ArrayList<>();
  private final List<String> lists = new ArrayList<>();

  private Parquet(SourceFile source, ParquetMetadata footer) {
    this.source = source;
    this.groups = footer.getBlocks();
    for (ColumnDescriptor column : footer.getFileMetaData().getSchema().getColumns()) {
      String name = String.join(".", column.getPath());
      if (column.getMaxRepetitionLevel() > 0) {
        lists.add(column.getPath()[0]);
        continue;
      }
      // Our own export says which types it had, and those titles ask for no guesses.
      String type = footer.getFileMetaData().getKeyValueMetaData().get(TYPE_KEY + name);
      titles.add(type == null ? name : name + "(" + type + ")");
      columns.add(new ParquetColumn(column));
    }
  }

  static List<CellGrid> grids(Input input) throws IOException {
    SourceFile source = input.source();
    Optional<ParquetFolder> folder = source.folder();
    if (folder.isPresent()) {
      return List.of(new ParquetParts(source, folder.get()));
    }
    return source.head().startsWith(ParquetFolder.MARK) ? List.of(of(source)) : List.of();
  }

  static Parquet of(SourceFile source) {
    return Library.call(source, KIND, () -> new Parquet(source, Footer.of(source.file())));
  }

  // A class of its own, so that other formats do not load the library.
  private static final class Footer {
    static ParquetMetadata of(Path file) throws IOException {
      ParquetReadOptions options =
          ParquetReadOptions.builder(new PlainParquetConfiguration()).build();
      try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(file), options)) {
        return reader.getFooter();
      }
    }
  }

  @Override
  public GridRows rows() {
    return new Groups();
  }

  @Override
  public Optional<List<String>> titles() {
    return Optional.of(titles);
  }

  @Override
  public Optional<DataType> type(int column) {
    return columns.get(column).type();
  }

  @Override
  public boolean spellsNumbers(int column) {
    return columns.get(column).isNumber();
  }

  @Override
  public List<String> remarks() {
    return lists.isEmpty()
        ? List.of()
        : List.of(
            "Left out %s, which hold lists."
                .formatted(Words.some(lists.stream().distinct().toList())));
  }

  @Override
  public String describe() {
    return "Parquet";
  }

  private final class Groups extends GridRows {

    private final List<ColumnReader> readers = new ArrayList<>();
    private final Codecs codecs = new Codecs();
    private int group;
    private long left;

    @Override
    public boolean next() {
      return Library.call(source, KIND, this::read);
    }

    private boolean read() throws IOException {
      while (left <= 0) {
        if (group == groups.size() || columns.isEmpty()) {
          return false;
        }

        open(groups.get(group++));
      }
      left--;
      row.begin(row.line() + 1);
      for (int i = 0; i < readers.size(); i++) {
        columns.get(i).read(readers.get(i), row);
      }
      return true;
    }

    private void open(BlockMetaData block) throws IOException {
      left = block.getRowCount();
      readers.clear();
      Map<List<String>, ColumnChunkMetaData> chunks = new HashMap<>();
      block.getColumns().forEach(chunk -> chunks.put(chunk.getPath().toList(), chunk));
      for (int i = 0; i < columns.size() && left > 0; i++) {
        ColumnDescriptor column = columns.get(i).descriptor();
        ColumnChunkMetaData chunk = chunks.get(List.of(column.getPath()));
        if (chunk == null || chunk.getValueCount() != left) {
          throw new IOException("a column has fewer or more values than there are rows");
        }
        readers.add(
            new ColumnReaderImpl(
                column,
                new ParquetPages(source, chunk, codecs),
                new PrimitiveConverter() {},
                null));
      }
    }

    @Override
    public void close() {}
  }
}
