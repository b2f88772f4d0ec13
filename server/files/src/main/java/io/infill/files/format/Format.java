package io.infill.files.format;

import io.infill.files.source.CellGrid;
import java.io.IOException;
import java.util.List;

/** A kind of file. */
@FunctionalInterface
public interface Format {
  /** The formats that a file shows by its first bytes or lines, in the order they are asked. */
  List<Format> MARKED =
      List.of(
          Workbook::grids, Parquet::grids, JsonDocument::grids, JsonLines::grids, InfluxCsv::grids);

  /** What any other text is taken for. */
  Format DELIMITED = Delimited::grids;

  /** What it is taken for if no separator gives a table. */
  Format ALIGNED = Aligned::grids;

  /** Returns each way to read the file in this format, or none if it has another. */
  List<CellGrid> grids(Input input) throws IOException;
}
