package io.infill.files.export;

import io.infill.fill.Batch;
import java.io.IOException;

/** Writes the batches of one result to a file of some format. */
public interface ResultWriter {
  /** Writes the next rows. */
  void write(Batch batch) throws IOException;

  /** Ends the file. What it was written to stays open. */
  void finish() throws IOException;
}
