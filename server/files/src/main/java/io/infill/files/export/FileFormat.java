package io.infill.files.export;

import io.infill.engine.InfillException;
import java.nio.file.Path;
import java.util.Locale;

/** The formats that a result can be saved in. */
public enum FileFormat {
  CSV,
  TSV,
  JSONL,
  PARQUET,
  TSFILE;

  /** Returns the format that a file's name suggests; CSV if it suggests none. */
  public static FileFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "tsv", "tab" -> TSV;
      case "jsonl", "ndjson", "json" -> JSONL;
      case "parquet" -> PARQUET;
      case "tsfile" -> TSFILE;
      case "xlsx", "xls", "ods", "zip" ->
          throw new InfillException(
              InfillException.Kind.UNSUPPORTED,
              "Infill cannot write "
                  + file
                  + "; its formats are .csv, .tsv, .jsonl, .parquet and .tsfile");
      default -> CSV;
    };
  }

  boolean isBinary() {
    return this == PARQUET || this == TSFILE;
  }
}
