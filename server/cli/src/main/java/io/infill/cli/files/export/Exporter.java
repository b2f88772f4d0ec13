package io.infill.cli.files.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.cli.console.Console;
import io.infill.cli.console.Printable;
import io.infill.cli.files.apache.TsFileExport;
import io.infill.cli.files.load.Progress;
import io.infill.engine.InfillException;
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

/** Streams a result to a file, or to standard output for the name "-". */
public final class Exporter {
  private static final int BUFFER = 1 << 16;

  private final Console console;
  private final FileFormat format;
  private final Spelling spelling;

  /** Prepares to write one format. */
  public Exporter(Console console, FileFormat format, Spelling spelling) {
    this.console = console;
    this.format = format;
    this.spelling = spelling;
  }

  /** Returns whether a name stands for standard output. */
  public static boolean isStandardOutput(Path file) {
    return file.toString().equals("-");
  }

  /** Writes all the rows, and returns their number. */
  public long export(Rows rows, Path file) throws IOException {
    boolean isGzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    if (format == FileFormat.TSFILE && (isGzip || isStandardOutput(file))) {
      throw new InfillException(
          InfillException.Kind.INVALID, "A TsFile needs a plain file, such as out.tsfile");
    }
    if (isStandardOutput(file)) {
      Writer out = writer(console.out());
      return copy(
          rows, text(console.isTerminal(Console.Stream.OUT) ? tamed(out) : out, rows), false);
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
    return new CsvExport(out, separator, spelling, rows.hasTime(), rows.columns());
  }

  private long copy(Rows rows, ResultWriter writer, boolean showsProgress) throws IOException {
    long count = 0;
    try (Progress progress = new Progress(console)) {
      progress.begin("Writing", "rows", () -> Double.NaN);
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        writer.write(batch);
        count += batch.size();
        if (showsProgress) {
          progress.show(count);
        }
      }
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
