package io.infill.files.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.files.report.Printable;
import io.infill.files.sheet.Sheet;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The file of skipped rows: the header and each row as it was, fit to correct and import. */
final class Rejects implements Closeable {
  private final Sheet sheet;
  private final Path file;
  private @Nullable Writer out;

  Rejects(Sheet sheet, Path file) {
    this.sheet = sheet;
    this.file = file;
  }

  void add(long line, String reason, String raw) throws IOException {
    if (out == null) {
      out = Files.newBufferedWriter(file, UTF_8, StandardOpenOption.CREATE_NEW);
      Optional<String> header = sheet.rawHeader();
      if (header.isPresent()) {
        out.append(header.get()).append('\n');
      }
    }
    if (!sheet.isJson()) {
      // The reason quotes a cell, which must not open a quote or a cell of its own here.
      String plain = Printable.line(reason).replaceAll("[\",;|]", " ");
      out.append("# line ").append(Long.toString(line)).append(": ").append(plain).append('\n');
    }
    out.append(raw).append('\n');
  }

  @Override
  public void close() throws IOException {
    if (out != null) {
      out.close();
    }
  }
}
