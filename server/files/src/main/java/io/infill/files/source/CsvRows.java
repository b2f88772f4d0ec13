package io.infill.files.source;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;

/** The records of a CSV file. */
public final class CsvRows implements Rows {
  private final RecentLines text;
  private final char separator;
  private final Row row = new Row();
  private Iterator<Row> records;
  private boolean isSpoiled;

  /** Reads cells that one character separates. */
  public CsvRows(Reader reader, char separator) {
    this.text = new RecentLines(reader);
    this.separator = separator;
    this.records = parser(0, text);
  }

  private Iterator<Row> parser(long linesBefore, Reader from) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowUnclosedQuote(false)
        .trimWhitespacesAroundQuotes(true)
        .maxBufferSize(Row.MAX_CHARS / 2)
        .build(new Filler(linesBefore), from)
        .iterator();
  }

  @Override
  public boolean next() throws IOException {
    if (isSpoiled) {
      isSpoiled = false;
      text.resumeAfterFirstLine();
      records = parser(row.line(), text);
    }
    try {
      if (!records.hasNext()) {
        return false;
      }
      records.next();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      isSpoiled = true;
      if (readsWithBackslashes()) {
        return true;
      }
      row.spoil(
          String.valueOf(e.getMessage()).contains("buffer size")
              ? "a quote is not closed, or a cell passes " + Row.MAX_CHARS / 2 + " characters"
              : "a quote is not closed, or text follows the closing quote");
    }
    return true;
  }

  /** Tries the row's first line again as IoTDB writes it, with a backslash before a quote. */
  private boolean readsWithBackslashes() throws IOException {
    String line = text.text(1);
    if (!line.contains("\\\"")) {
      return false;
    }
    try {
      parser(row.line() - 1, new StringReader(line.replace("\\\"", "\"\""))).next();
      return true;
    } catch (CsvParseException stillMalformed) {
      return false;
    }
  }

  @Override
  public Row row() {
    return row;
  }

  @Override
  public String raw() throws IOException {
    int lines = 1;
    for (int i = 0; i < row.size() && !isSpoiled; i++) {
      String cell = row.cell(i).text();
      for (int at = 0; at < cell.length(); at++) {
        lines += RecentLines.endsLine(at == 0 ? 0 : cell.charAt(at - 1), cell.charAt(at)) ? 1 : 0;
      }
    }
    return text.text(lines);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private final class Filler extends AbstractBaseCsvCallbackHandler<Row> {
    private final long linesBefore;

    Filler(long linesBefore) {
      this.linesBefore = linesBefore;
    }

    @Override
    protected void handleBegin(long line) {
      row.begin(linesBefore + line);
      text.keepFrom(linesBefore + line);
    }

    @Override
    protected void handleField(int index, char[] chars, int offset, int length, boolean quoted) {
      row.add(chars, offset, length, quoted);
    }

    @Override
    protected Row buildRecord() {
      return row;
    }
  }
}
