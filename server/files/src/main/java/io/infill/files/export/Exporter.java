package io.infill.files.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.files.report.Printable;
import io.infill.files.report.Progress;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import java.io.BufferedWriter;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/** Streams a result to a file or a stream. */
public final class Exporter {
  private static final int BUFFER = 1 << 16;

  private final Progress progress;
  private final FileFormat format;
  private final Spelling spelling;

  /** Prepares to write one format. */
  public Exporter(FileFormat format, Spelling spelling, Progress progress) {
    this.progress = progress;
    this.format = format;
    this.spelling = spelling;
  }

  /** Writes all the rows to a stream, which stays open, and returns their number. */
  public long export(Rows rows, OutputStream stream, boolean isTerminal) throws IOException {
    if (format.isBinary()) {
      throw needsPlainFile();
    }
    Writer out = writer(stream);
    return copy(rows, text(isTerminal ? tamed(out) : out, rows), false);
  }

  private InfillException needsPlainFile() {
    return new InfillException(
        InfillException.Kind.INVALID,
        format == FileFormat.TSFILE
            ? "A TsFile needs a plain file, such as out.tsfile"
            : "Parquet needs a plain file, such as out.parquet");
  }

  /** Writes all the rows to a file, which appears when it is whole, and returns their number. */
  public long export(Rows rows, Path file) throws IOException {
    boolean isGzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    if (format.isBinary() && isGzip) {
      throw needsPlainFile();
    }
    try (OutputFile output = new OutputFile(file)) {
      long count = save(rows, output.draft(), isGzip);
      output.publish();
      return count;
    }
  }

  private long save(Rows rows, Path file, boolean isGzip) throws IOException {
    if (format == FileFormat.TSFILE) {
      try (TsFileExport writer = new TsFileExport(file, rows)) {
        return copy(rows, writer, true);
      }
    } else if (format == FileFormat.PARQUET) {
      try (ParquetExport writer = new ParquetExport(file, rows, spelling)) {
        return copy(rows, writer, true);
      }
    }
    try (OutputStream plain = Files.newOutputStream(file);
        Writer out = writer(isGzip ? new GZIPOutputStream(plain, BUFFER) : plain)) {
      return copy(rows, text(out, rows), true);
    }
  }

  private ResultWriter text(Writer out, Rows rows) throws IOException {
    if (format == FileFormat.JSONL) {
      return new JsonExport(out, spelling, rows.columns());
    }
    char separator = format == FileFormat.TSV ? '\t' : ',';
    return new CsvWriter(out, separator, spelling, rows.hasTime(), rows.columns());
  }

  private long copy(Rows rows, ResultWriter writer, boolean showsProgress) throws IOException {
    long count = 0;
    try {
      progress.begin("Writing", "rows", () -> Double.NaN);
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        writer.write(batch);
        count += batch.size();
        if (showsProgress) {
          progress.show(count);
        }
      }
    } finally {
      progress.pause();
    }
    writer.finish();
    return count;
  }

  private static Writer writer(OutputStream out) {
    return new BufferedWriter(new OutputStreamWriter(out, UTF_8), BUFFER);
  }

  /** Keeps stored control characters from reaching a terminal. */
  private static Writer tamed(Writer terminal) {
    return new FilterWriter(terminal) {
      @Override
      public void write(char[] chars, int offset, int length) throws IOException {
        out.write(Printable.lines(new String(chars, offset, length)));
      }

      @Override
      public void write(String text, int offset, int length) throws IOException {
        write(text.toCharArray(), offset, length);
      }
    };
  }
}
