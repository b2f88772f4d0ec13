package io.infill.files.format;

import static io.infill.query.text.ValueText.shown;

import io.infill.files.options.ReadOption;
import io.infill.files.report.Words;
import io.infill.files.source.Grid;
import io.infill.files.source.Rows;
import io.infill.files.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** One sheet of an xlsx workbook. */
record Workbook(Source source, int index, String name) implements Grid {
  private static final long FREE_BYTES = 16 << 20;
  private static final int MAX_SWELLING = 200;
  private static final long MAX_HELD_BYTES = 64 << 20;

  static List<Grid> grids(Input input) throws IOException {
    Source source = input.source();
    if (!source.head().startsWith("PK\3\4")) {
      return List.of();
    }
    List<Workbook> all = new ArrayList<>();
    List<Grid> chosen = new ArrayList<>();
    String named = input.options().sheet();
    Library.call(
        source,
        "workbook",
        () -> {
          checkSizes(source);
          try (ReadableWorkbook book = open(source)) {
            book.getSheets()
                .forEach(
                    sheet -> {
                      all.add(new Workbook(source, all.size(), sheet.getName()));
                      if (named == null
                          ? sheet.getVisibility() == SheetVisibility.VISIBLE
                          : named.equalsIgnoreCase(sheet.getName())) {
                        chosen.add(all.get(all.size() - 1));
                      }
                    });
          }
          return all;
        });
    if (chosen.isEmpty()) {
      all.stream()
          .filter(sheet -> named == null || named.equals(Integer.toString(sheet.index + 1)))
          .forEach(chosen::add);
    }
    if (chosen.isEmpty()) {
      throw source.refusal(
          named == null
              ? "the workbook has no sheet"
              : "--sheet %s is none of %s"
                  .formatted(shown(named), Words.some(all.stream().map(Workbook::name).toList())));
    }
    return chosen;
  }

  private static ReadableWorkbook open(Source source) throws IOException {
    return new ReadableWorkbook(source.file().toFile(), new ReadingOptions(true, true));
  }

  /** A zip's directory may lie about sizes, so each part is unpacked and counted. */
  private static void checkSizes(Source source) throws IOException {
    long allowed = FREE_BYTES + MAX_SWELLING * Files.size(source.file());
    byte[] buffer = new byte[1 << 16];
    try (ZipFile zip = ZipFile.builder().setPath(source.file()).get()) {
      if (zip.getEntry("[Content_Types].xml") == null) {
        throw source.refusal(
            "this zip archive is no xlsx workbook; unpack it, or save it as xlsx or CSV");
      }
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        // Sheets stream, but the library holds the shared texts and the styles.
        boolean isHeld = entry.getName().matches("(?i).*(sharedStrings|styles|workbook)[^/]*");
        long size = 0;
        try (InputStream in = zip.getInputStream(entry)) {
          for (int count = 0; count >= 0; count = in.read(buffer)) {
            size += count;
            if (size > allowed) {
              throw source.refusal(
                  "the workbook swells past the limit of %s and %s times its own size"
                      .formatted(Words.size(FREE_BYTES), MAX_SWELLING));
            } else if (isHeld && size > MAX_HELD_BYTES) {
              throw source.refusal(
                  "the workbook's part %s passes the limit of %s; save the sheet as CSV"
                      .formatted(shown(entry.getName()), Words.size(MAX_HELD_BYTES)));
            }
          }
        }
        allowed -= size;
      }
    }
  }

  @Override
  public Rows rows() throws IOException {
    return Library.call(
        source,
        "workbook",
        () -> {
          ReadableWorkbook book = open(source);
          try {
            return new WorkbookRows(source, book, index);
          } catch (IOException | RuntimeException e) {
            book.close();
            throw e;
          }
        });
  }

  @Override
  public Optional<String> flag() {
    return Optional.of(ReadOption.SHEET.with(name));
  }

  @Override
  public String describe() {
    return "xlsx, sheet " + shown(name);
  }
}
