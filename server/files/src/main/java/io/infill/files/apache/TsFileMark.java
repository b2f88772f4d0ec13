package io.infill.files.apache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.infill.files.source.ParquetFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Tells a TsFile by its first bytes, without loading Apache's library. */
public final class TsFileMark {
  private TsFileMark() {}

  /**
   * Returns whether a path is a TsFile, is named like one, or is a folder that holds no Parquet.
   */
  public static boolean isOn(Path path) throws IOException {
    if (Files.isRegularFile(path)) {
      int version = version(path);
      return (version >= 0 && version < '\t')
          || path.toString().toLowerCase(Locale.ROOT).endsWith(".tsfile");
    }
    return Files.isDirectory(path) && ParquetFolder.of(path).isEmpty();
  }

  /** Returns the format version of a TsFile, or -1 for any other file. */
  static int version(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(7), ISO_8859_1);
      return head.length() == 7 && head.startsWith("TsFile") ? head.charAt(6) : -1;
    }
  }
}
