package io.infill.files.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.files.cells.Formulas;
import io.infill.files.cells.NumberCell;
import io.infill.files.export.CsvWriter;
import io.infill.files.report.Printable;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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

  void add(long line, String reason, GridRows rows) throws IOException {
    if (out == null) {
      out = Files.newBufferedWriter(file, UTF_8, StandardOpenOption.CREATE_NEW);
      Optional<String> header = sheet.headerLine(this::text, Rejects::join);
      if (header.isPresent()) {
        out.append(header.get()).append('\n');
      }
    }
    if (!sheet.grid().isJsonLines()) {
      // The reason quotes a cell, which must not open a quote or a cell of its own here.
      String plain = Printable.line(reason).replaceAll("[\",;|]", " ");
      out.append("# line ").append(Long.toString(line)).append(": ").append(plain).append('\n');
    }
    out.append(text(rows)).append('\n');
  }

  /** A row of a file that has no lines, or whose titles take several, is written as CSV. */
  private String text(GridRows rows) {
    String raw = rows.raw();
    return raw != null && (sheet.isVerbatim() || rows.row().flaw() != null)
        ? raw
        : join(rows.row().texts());
  }

  private static String join(List<String> cells) {
    NumberCell number = new NumberCell();
    return cells.stream()
        .map(
            cell ->
                cell.isEmpty()
                    ? ""
                    : CsvWriter.cell(
                        number.scan(Row.cellOf(cell)) == NumberCell.Shape.NONE
                            ? Formulas.guard(cell)
                            : cell))
        .collect(Collectors.joining(","));
  }

  @Override
  public void close() throws IOException {
    if (out != null) {
      out.close();
    }
  }
}
