package io.infill.tsfile.value;

/** The points of one series in ascending time, a piece at a time. */
public interface PointStream {
  /** Moves to the next piece; false at the end. */
  boolean nextPoints();

  /** Returns the buffer of the piece; read-only, and valid until the next move. */
  PointBuffer points();

  /** Returns the index in {@link #points} of the piece's first point. */
  int start();

  /** Returns the index after its last. */
  int end();
}
