package io.infill.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String LINKS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /**
   * A cell is a word, a number, or a number after d:, t:, u: or c: for a date, a time, a unit or a
   * date if it is large.
   */
  static String sheet(String... rows) {
    StringBuilder xml = new StringBuilder("<worksheet xmlns='" + MAIN + "'><sheetData>");
    for (int row = 1; row <= rows.length; row++) {
      xml.append("<row r='").append(row).append("'>");
      char column = 'A';
      for (String cell : rows[row - 1].split(",", -1)) {
        String start = "<c r='" + column++ + row + "'";
        if (cell.matches("(.:)?-?[\\d.]+")) {
          xml.append(
              start
                  + " s='"
                  + ("dtuc".indexOf(cell.charAt(0)) + 1)
                  + "'><v>"
                  + cell.replaceAll(".:", "")
                  + "</v></c>");
        } else if (!cell.isEmpty()) {
          xml.append(
              start
                  + (cell.startsWith("#")
                      ? " t='e'><v>" + cell + "</v></c>"
                      : " t='inlineStr'><is><t>" + cell + "</t></is></c>"));
        }
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }

  static byte[] book(String properties, String... sheets) throws IOException {
    return zip(parts(properties, sheets));
  }

  private static Map<String, String> parts(String properties, String... sheets) {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder names = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 1; i <= sheets.length; i++) {
      parts.put("xl/worksheets/sheet" + i + ".xml", sheets[i - 1]);
      names.append("<sheet name='Tab %1$s' sheetId='%1$s' r:id='r%1$s'/>".formatted(i));
      links.append(
          "<Relationship Id='r%1$s' Type='%2$s/worksheet' Target='worksheets/sheet%1$s.xml'/>"
              .formatted(i, LINKS));
    }
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='%1$ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>"
            .formatted(type));
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns='%s' xmlns:r='%s'>%s<sheets>%s</sheets></workbook>"
            .formatted(MAIN, LINKS, properties, names));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='dd\\.mm\\.yyyy hh:mm'/><numFmt numFmtId='166' formatCode='[&gt;40000]yyyy-mm-dd;0.0'/><numFmt numFmtId='165' formatCode='[Red]0.0\" days\"'/></numFmts>"
            + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='20'/><xf numFmtId='165'/><xf numFmtId='166'/></cellXfs></styleSheet>");
    return parts;
  }

  private static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void aCellsFormatTellsDatesFromNumbers() throws IOException {
    String rows =
        sheet(
            "Report",
            "When,a,b",
            "d:45304.3756944444,u:1.234,#N/A",
            "d:45305,-9999,2",
            "d:45306,3",
            "Total,4,2");
    assertThat(Read.of(book("", rows)).points())
        .isEqualTo("a: 2024-01-13T09:01=1.234 2024-01-15=3; b: 2024-01-14=2");
    assertThat(Read.of(book("<workbookPr date1904='1'/>", rows)).points())
        .endsWith("b: 2028-01-15=2");
    assertThat(
            Read.of(book("", sheet("Date,Time,v", "d:45304,t:0,1", "d:45304,t:0.75,2"))).points())
        .isEqualTo("v: 2024-01-13=1 2024-01-13T18:00=2");
    assertThat(Read.of(book("", sheet("Date,t:0.25,t:0.5,t:1", "d:45304,1,,3"))).points())
        .isEqualTo("value: 2024-01-13T06:00=1 2024-01-14=3");
  }

  @Test
  void ofSeveralTablesTheUserPicksOne() throws IOException {
    String remarks = sheet("Logger,Cellar", "Read out,d:45304");
    String first = sheet("time,v", "d:45304,1", "d:45305,2");
    assertThat(Read.of(book("", remarks, first)).values()).isEqualTo("v: 1 2");
    byte[] both = book("", first, first.replace(">v<", ">w<"));
    assertThat(Read.refusal(both)).contains("--sheet 'Tab 1' or --sheet 'Tab 2'");
    assertThat(Read.of(both, "--sheet=Tab 2").values()).isEqualTo("w: 1 2");
    assertThat(Read.of(both, "--sheet=1").values()).isEqualTo("v: 1 2");
    assertThat(Read.refusal(both, "--sheet=3")).contains("'Tab 1', 'Tab 2'");
  }

  @Test
  void refusesAZipThatSwellsOrIsDamaged() throws IOException {
    assertThat(Read.refusal(book("", " ".repeat(30 << 20)))).contains("swells past the limit");
    byte[] whole = book("", sheet("time,v", "d:45304,1"));
    assertThat(Read.refusal(Arrays.copyOf(whole, whole.length / 2))).contains("damaged");
    assertThat(
            Read.refusal(book("", sheet("time,v", "d:45304,1").replace("</sheetData>", "<row>"))))
        .contains("damaged");
  }

  @Test
  void readsDatesInIso8601() throws IOException {
    String[] rows =
        IntStream.rangeClosed(0, 3000)
            .mapToObj(i -> i == 0 ? "time,v" : "d:" + i + ",1")
            .toArray(String[]::new);
    String iso =
        Pattern.compile("s='1'><v>(\\d+)<")
            .matcher(sheet(rows))
            .replaceAll(
                cell ->
                    "t='d'><v>"
                        + Instant.ofEpochSecond(1_705_104_000L + Long.parseLong(cell.group(1)))
                        + "<");
    assertThat(Read.of(book("", iso)).points().split(" ", -1))
        .hasSize(3001)
        .endsWith("2024-01-13T00:50=1");
  }

  @Test
  void needsNoStyles() throws IOException {
    Map<String, String> parts = parts("", sheet("when,v", "2024-01-13,1"));
    parts.remove("xl/styles.xml");
    assertThat(Read.of(zip(parts)).points()).isEqualTo("v: 2024-01-13=1");
    parts.put("[Content_Types].xml", "<Types/>");
    assertThat(Read.of(zip(parts)).points()).isEqualTo("v: 2024-01-13=1");
  }

  @Test
  void plainSerialsCountFromTheWorkbooksFirstDay() throws IOException {
    String from1904 = "<workbookPr date1904='true'/>";
    assertThat(Read.of(book(from1904, sheet("date,v", "43842.5,43842"))).points())
        .isEqualTo("v: 2024-01-13T12:00=43842");
    assertThat(Read.of(book(from1904, sheet("Date,Time,v", "43842,t:0.25,1"))).points())
        .isEqualTo("v: 2024-01-13T06:00=1");
    assertThat(Read.of(book(from1904, sheet("date,v", "43842,1", "date,w", "43843,2"))).points())
        .isEqualTo("v: 2024-01-13=1; w: 2024-01-14=2");
  }

  @Test
  void aConditionPicksTheFormatAndEscapesAreUndone() throws IOException {
    assertThat(
            Read.of(book("", sheet("time,v,a_x0020_b", "c:45304,c:12.5,x_x000D_y_x005F_x000D_")))
                .points())
        .isEqualTo("a b: 2024-01-13='x\ry_x000D_'; v: 2024-01-13=12.5");
  }

  @Test
  void aFormulaThatWasNeverCalculatedIsNoValue() throws IOException {
    String rows = sheet("time,v", "d:45304,1", "d:45305,7");
    String stale = "<calcPr fullCalcOnLoad='1'/>";
    for (byte[] book :
        List.of(
            book("", rows.replace("<v>7</v>", "<f>B2*2</f>")),
            book("", rows.replace("<v>7</v>", "<f>B2*2</f><v/>")),
            book(stale, rows.replace("<v>7</v>", "<f>B2*2</f><v>0</v>")))) {
      assertThat(Read.of(book).values()).isEqualTo("v: 1");
      assertThat(Read.of(book).notes()).contains("never calculated", "once in column 'v'");
    }
    assertThat(Read.of(book("", rows.replace("<v>7</v>", "<f>B2-1</f><v>0</v>"))))
        .returns("v: 1 0", Read::values)
        .returns("", Read::notes);
    assertThat(Read.of(book("", rows.replace("s='0'><v>7</v>", "t='str'><f>T(1)</f><v></v>"))))
        .returns("v: 1", Read::values)
        .returns("", Read::notes);
    assertThat(Read.of(book(stale, rows.replace("<v>7</v>", "<f>B2*7</f><v>7</v>"))).notes())
        .contains("out of date");
  }

  @Test
  void anEntityNeverReadsAnotherFile(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "private");
    byte[] book =
        book(
            "",
            "<!DOCTYPE worksheet [<!ENTITY x SYSTEM '"
                + other.toUri()
                + "'>]>"
                + sheet("time,v", "d:45304,&x;"));
    assertThat(Read.refusal(book)).contains("damaged").doesNotContain("private");
  }
}
