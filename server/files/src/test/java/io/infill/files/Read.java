package io.infill.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.files.options.ReadOption;
import io.infill.files.options.ReadOptions;
import io.infill.files.source.SourceFile;
import io.infill.files.store.ScratchStore;
import io.infill.files.store.SqlStore;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.fill.text.ValueText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What importing a file into a new database, below root.d, stores and says. */
public record Read(String points, String notes) {
  /** Reads a text in which ~ stands for a line end; options are spelled as on the command line. */
  public static Read of(String text, String... options) {
    return of(text.replace('~', '\n').getBytes(UTF_8), options);
  }

  public static Read of(byte[] file, String... flags) {
    try (SourceFile source = SourceFile.spool("file", new ByteArrayInputStream(file))) {
      return of(source, flags);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Read of(Path file, String... flags) throws IOException {
    try (SourceFile source = SourceFile.open(file, InputStream.nullInputStream())) {
      return of(source, flags);
    }
  }

  private static Read of(SourceFile source, String... flags) throws IOException {
    ReadOptions options = ReadOptions.none();
    ZoneId zone = ZoneOffset.UTC;
    for (String flag : flags) {
      String[] parts = flag.substring(2).split("=", 2);
      if (parts[0].equals("zone")) {
        zone = ZoneId.of(parts[1]);
      } else {
        options = options.with(ReadOption.named(parts[0]).orElseThrow(), parts[1]);
      }
    }
    StringBuilder notes = new StringBuilder();
    Import read = Import.read(source, options, note -> notes.append(note).append('\n'));
    try (ScratchStore store = ScratchStore.open(read.precision(), zone)) {
      read.load(store, new Target.Device(SeriesPath.parse("root.d")), Optional.empty());
      return new Read(points(store), notes.toString());
    }
  }

  /** Returns why a file is refused. */
  public static String refusal(String text, String... options) {
    return refusal(text.replace('~', '\n').getBytes(UTF_8), options);
  }

  public static String refusal(byte[] file, String... options) {
    return assertThrows(InfillException.class, () -> of(file, options)).getMessage();
  }

  /** Spells each series as "name: time=value ...", with times in UTC and without trailing zeros. */
  public static String points(SqlStore store) {
    Map<String, String> series = new TreeMap<>();
    try (Rows rows = store.execute("select * from root.**").orElseThrow()) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int i = 0; i < batch.columns().size(); i++) {
          String name = rows.columns().get(i).name().replace("root.d.", "").replace("`", "");
          for (int row = 0; row < batch.size(); row++) {
            if (!batch.column(i).isNull(row)) {
              String time =
                  store
                      .precision()
                      .instant(batch.time(row))
                      .toString()
                      .replaceAll("(T00:00)?(:00)?Z", "");
              series.merge(
                  name,
                  time + "=" + value(batch.column(i), row),
                  (before, more) -> before + " " + more);
            }
          }
        }
      }
    }
    return series.entrySet().stream()
        .map(one -> one.getKey() + ": " + one.getValue())
        .collect(Collectors.joining("; "));
  }

  private static String value(Cells cells, int row) {
    DataType type = cells.type();
    if (type.isBytes()) {
      return "'" + ValueText.format(type, cells.bytes(row)) + "'";
    }
    String text = ValueText.format(type, cells.bits(row));
    return type == DataType.DOUBLE
        ? text.replaceAll("\\.0$", "")
        : type == DataType.BOOLEAN ? text : text + "(" + type + ")";
  }

  /** Returns the points without their times. */
  public String values() {
    return points.replaceAll("(?<= )\\d[^ =]*=", "");
  }
}
