package io.infill.files.source;

import de.siegmar.fastcsv.reader.CloseableIterator;
import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** FastCSV's records as the import's rows. It lies in this package to fill them without strings. */
final class FastCsvRows extends GridRows {
  private final CloseableIterator<Row> records;

  FastCsvRows(Reader reader) {
    records = CsvReader.builder().build(new Handler(), reader).iterator();
  }

  @Override
  public boolean next() {
    boolean hasNext = records.hasNext();
    if (hasNext) {
      records.next();
    }
    return hasNext;
  }

  @Override
  public void close() throws IOException {
    records.close();
  }

  private final class Handler extends CsvCallbackHandler<Row> {
    // The library may move its buffer within a record, so cells are copied.
    private char[] chars = new char[1 << 12];
    private int used;

    @Override
    protected void beginRecord(long line) {
      row.begin(line);
      used = 0;
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean isQuoted) {
      if (used + length > chars.length) {
        chars = Arrays.copyOf(chars, 2 * (used + length));
      }
      System.arraycopy(buffer, offset, chars, used, length);
      row.addSlice(chars, used, used + length, isQuoted);
      used += length;
    }

    @Override
    protected RecordType getRecordType() {
      return row.size() == 0 ? RecordType.EMPTY : RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return row.size();
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {}

    @Override
    protected void setEmpty() {}

    @Override
    protected Row buildRecord() {
      return row;
    }
  }
}
