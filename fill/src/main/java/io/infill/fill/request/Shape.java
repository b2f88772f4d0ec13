package io.infill.fill.request;

import io.infill.engine.Series;
import io.infill.fill.Interpolation;
import io.infill.fill.Step;
import io.infill.fill.ops.Policy;
import io.infill.fill.time.Grid;
import java.time.ZoneId;

/** Which rows a query has. */
public sealed interface Shape {
  record Stored() implements Shape {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  record At(long[] times) implements Shape {}

  record TimesOf(Series series, long from, long to) implements Shape {}

  record Every(Grid grid, long from, long to) implements Shape {}

  /** See {@link io.infill.fill.Windows}. */
  record Windowed(
      long start,
      long end,
      Step width,
      Step step,
      ZoneId zone,
      long origin,
      boolean leftOpen,
      boolean skipEmpty)
      implements Shape {}

  /**
   * The windows from one index to another, which may lie outside their range. Each row has its
   * index in place of a time, and nothing is filled.
   *
   * @param after how far past their range the windows are cut
   */
  record Numbered(Windowed windows, Purpose purpose, long first, long last, long after)
      implements Shape {}

  /** Why windows are read. Unless they are shown, only those with data come. */
  enum Purpose {
    SHOWN,
    NEIGHBOURS,
    /** For an estimate to learn from. No range cuts them, and each run says which they are. */
    HISTORY
  }

  /** See {@link Interpolation}; the constant is that of its edges. */
  record Interpolated(
      long count,
      Interpolation.Unit unit,
      Interpolation.Function function,
      boolean outer,
      Edges edges,
      Policy constant,
      Interpolation.Align align,
      ZoneId zone)
      implements Shape {}

  /** The answers of each series to a question, in place of its values. */
  non-sealed interface Inquired extends Shape {}

  /** What grid times before the first value and after the last get. */
  enum Edges {
    DROP,
    EXTEND,
    CONSTANT
  }
}
