package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.infill.files.report.Words;
import io.infill.files.source.SourceFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/** What one pass over the parts of a workbook shows, and the file that its library can read. */
record WorkbookFile(Path path, Set<Sign> signs) {
  private static final long FREE_BYTES = 16 << 20;
  private static final int MAX_SWELLING = 200;
  private static final long MAX_HELD_BYTES = 64 << 20;

  /** A short text takes about three times its XML, as a string. */
  private static final int HEAP_A_BYTE = 3;

  private static final int OVERLAP = 32;
  private static final int LONGEST_TAG = 256;
  private static final Pattern ISO_CELL =
      Pattern.compile("(<(?:\\w+:)?c\\s(?:[^<>]*\\s)?t=)[\"']d[\"']");

  /** What the library does not tell, with the XML that shows it. */
  enum Sign {
    STYLES("cellXfs"),
    ISO_DATES(" t=\"d\""),
    FORMULAS("</f>", ":f>"),
    TEXT_RESULTS(" t=\"str\""),
    STALE_RESULTS(" fullCalcOnLoad=\"1\"", " fullCalcOnLoad=\"true\""),
    FROM_1904(" date1904=\"1\"", " date1904=\"true\"");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> spellings;

    Sign(String... spellings) {
      this.spellings = List.of(spellings);
    }
  }

  static WorkbookFile of(SourceFile source) throws IOException {
    try (ZipFile zip = ZipFile.builder().setPath(source.file()).get()) {
      if (zip.getEntry("[Content_Types].xml") == null) {
        throw source.refusal(
            "this zip archive is no xlsx workbook; unpack it, or save it as xlsx or CSV");
      }
      Set<Sign> signs = scan(zip, source);
      return new WorkbookFile(
          signs.contains(Sign.ISO_DATES)
              ? withDatesAsText(zip, source.newScratchFile())
              : source.file(),
          signs);
    }
  }

  boolean has(Sign sign) {
    return signs.contains(sign);
  }

  ReadableWorkbook open() throws IOException {
    return new ReadableWorkbook(path.toFile(), new ReadingOptions(has(Sign.STYLES), true));
  }

  /** A zip's directory may lie about sizes, so each part is unpacked and counted. */
  private static Set<Sign> scan(ZipFile zip, SourceFile source) throws IOException {
    long allowed = FREE_BYTES + MAX_SWELLING * Files.size(source.file());
    Set<Sign> signs = EnumSet.noneOf(Sign.class);
    byte[] buffer = new byte[1 << 16];
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      // Sheets stream, but the library holds the shared texts and the styles.
      boolean isHeld = entry.getName().matches("(?i).*(sharedStrings|styles|workbook)[^/]*");
      long size = 0;
      String text = "";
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
          } else if (isHeld) {
            source.heap().needs(entry.getName(), HEAP_A_BYTE * size);
          }
          text =
              text.substring(Math.max(0, text.length() - OVERLAP))
                  + new String(buffer, 0, count, ISO_8859_1).replace('\'', '"');
          for (Sign sign : Sign.values()) {
            if (!signs.contains(sign) && sign.spellings.stream().anyMatch(text::contains)) {
              signs.add(sign);
            }
          }
        }
      }
      allowed -= size;
    }
    return signs;
  }

  /** The library refuses cells of the type date, whose ISO 8601 we can read as text. */
  private static Path withDatesAsText(ZipFile zip, Path copy) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        try (InputStream in = zip.getInputStream(entry)) {
          retype(in, out);
        }
      }
    }
    return copy;
  }

  private static void retype(InputStream in, OutputStream out) throws IOException {
    byte[] buffer = new byte[1 << 16];
    String rest = "";
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      String text = rest + new String(buffer, 0, count, ISO_8859_1);
      int open = text.lastIndexOf('<');
      int end = open >= 0 && text.length() - open < LONGEST_TAG ? open : text.length();
      out.write(retype(text.substring(0, end)));
      rest = text.substring(end);
    }
    out.write(retype(rest));
  }

  private static byte[] retype(String xml) {
    return ISO_CELL.matcher(xml).replaceAll("$1\"str\"").getBytes(ISO_8859_1);
  }
}
