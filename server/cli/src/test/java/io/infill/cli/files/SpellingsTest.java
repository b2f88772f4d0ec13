package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However a file is saved, it gives the data of the clean one. */
class SpellingsTest {
  private static final String HEADER = "timestamp,temp,site\n";
  private static final String FIRST = "2024-01-02 03:04:05";
  private static final String SECOND = "2024-01-13 14:00:00";
  private static final String BODY = FIRST + ",1234.5,Zürich\n" + SECOND + ",-0.25,São Paulo\n";
  private static final String CLEAN = HEADER + BODY;
  private static final String SEMICOLONS = CLEAN.replace(',', ';');
  private static final String EXPECTED =
      """
      Time,site(TEXT),temp(DOUBLE)
      2024-01-02T03:04:05,"Zürich",1234.5
      2024-01-13T14:00:00,"São Paulo",-0.25
      """;

  @TempDir Path folder;

  static Stream<Named<String>> texts() {
    return Stream.of(
            CLEAN,
            CLEAN.strip(),
            CLEAN.replace("\n", "\r\n") + "\u001a",
            CLEAN.replace('\n', '\r'),
            CLEAN.replace(',', '\t'),
            CLEAN.replace(',', '|'),
            CLEAN.replace(",", " , "),
            CLEAN.replace("\n", ",\n") + ",,,\n  \n",
            CLEAN.replaceAll("([^,\n]+)", "\"$1\""),
            SEMICOLONS.replaceAll("([^;\n]+)", " \"$1\""),
            SEMICOLONS.replace('.', ','),
            SEMICOLONS.replace("1234.5", "1.234,5").replace("0.25", "0,25"),
            SEMICOLONS.replace("1234.5", "1\u00a0234,5").replace("-0.25", "\u22120,25"),
            CLEAN.replace("1234.5", "\"1,234.5\"").replace("-0.25", "(0.25)"),
            "sep=;\n" + SEMICOLONS,
            "Time and temperature report\nDate,2020-09-26\nInterval,5\n\n" + CLEAN,
            "\"Quoted\" title\n# Exported: 2020-09-26\n" + CLEAN + "Total,1234.25,\n",
            "When,Values,\n" + HEADER + "UTC,°C,\n" + BODY,
            "# " + HEADER + "# a remark, with 5 commas,,,,\n" + BODY,
            HEADER + BODY.replace("ch\n", "ch\n\uFEFF" + HEADER),
            CLEAN.replace("timestamp", "Messung am"),
            CLEAN.replace("timestamp", ""),
            CLEAN.replaceAll("(?m)^(.*),(.*),(.*)$", "$3,$2,$1").replace("timestamp", "TIME"),
            "," + HEADER + BODY.replaceAll("(?m)^2", "7,2"),
            CLEAN.replace("timestamp", "Date,Time").replaceAll("(\\d) (\\d)", "$1,$2"),
            times("2024-01-02T04:04:05+01:00", "2024-01-13T14:00:00.000Z"),
            times("02/01/2024 03:04:05", "13/01/2024 14:00"),
            times("1/2/24 3:04:05 AM", "1/13/24 2:00 PM"),
            times("\"Jan 2, 2024 03:04:05\"", "13-Jan-2024 14:00"),
            times("1704164645", "1705154400"),
            times("1704164645000", "1.7051544E+12"),
            times("1704164645000000", "1705154400000000"),
            times("1704164645000000000", "1705154400000000000"),
            times("45293.1278356", "45304.5833333333"),
            times("20240102030405", "20240113140000"),
            "Time,root.x.y.temp,root.x.y.site\n" + BODY,
            "Time,Device,temp(DOUBLE),site(TEXT)\n" + BODY.replaceAll("(:\\d\\d),", "$1,root.x.y,"),
            """
            {"ts":"2024-01-02T03:04:05","temp":1234.5,"site":"Zürich"}

            {"site":"São Paulo","ts":"2024-01-13T14:00:00","temp":-0.25,"unused":null}
            """)
        .map(text -> Named.of(text.replaceAll("\\p{Cntrl}", " / "), text));
  }

  private static String times(String first, String second) {
    return CLEAN.replace(FIRST, first).replace(SECOND, second);
  }

  @ParameterizedTest
  @MethodSource("texts")
  void readsAnyLayout(String text) {
    Desk desk = new Desk(folder);
    ok(desk.load(text));
    assertThat(desk.all()).isEqualTo(EXPECTED);
  }

  @Test
  void readsAnyEncodingThatShows() throws IOException {
    List<byte[]> files =
        List.of(
            ("\uFEFF" + CLEAN).getBytes(UTF_8),
            ("\uFEFF" + CLEAN).getBytes(UTF_16LE),
            CLEAN.getBytes(UTF_16BE),
            CLEAN.getBytes(Charset.forName("windows-1252")),
            gzip(HEADER, BODY));
    for (int i = 0; i < files.size(); i++) {
      Desk desk = new Desk(folder).other("case" + i);
      Run run = ok(desk.load(desk.file("in", files.get(i))));
      assertThat(desk.all()).isEqualTo(EXPECTED);
      assertThat(run.err().contains("Windows-1252")).isEqualTo(i == 3);
    }
  }

  @Test
  void readsStandardInput() throws IOException {
    Desk desk = new Desk(folder);
    Object[] words = {"import", "--data", desk.database(), "--zone=UTC", "--device=root.a.b", "-"};
    assertThat(ok(Run.infillWith(gzip(CLEAN), Map.of(), words)).out()).contains("standard input");
    assertThat(desk.all()).isEqualTo(EXPECTED);
  }

  @Test
  void refusesDamagedGzip() throws IOException {
    Desk desk = new Desk(folder);
    byte[] cut = Arrays.copyOf(gzip(CLEAN), 60);
    desk.assertRefused(desk.load(desk.file("in.gz", cut)), "cut short");
  }

  private static byte[] gzip(String... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String member : members) {
      try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
        out.write(member.getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
