package io.infill.fill;

import io.infill.engine.TimePrecision;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads a result as records of your own.
 *
 * <pre>{@code
 * record Reading(Instant time, String meter, Double kw) {}
 *
 * try (Stream<Reading> readings = session.stream("select * from meters", Reading.class)) {
 *   readings.forEach(System.out::println);
 * }
 * }</pre>
 *
 * <p>Each component takes the column of its name, whatever the letter case and the underscores, so
 * {@code peakKw} takes {@code peak_kw}. A column that is titled by a path also goes by its last
 * level, and the time of rows that {@linkplain Rows#hasTime have one} by {@code time}. Other
 * columns are ignored.
 *
 * <table>
 *   <caption>What a component takes</caption>
 *   <tr><th>Component</th><th>Column</th></tr>
 *   <tr><td>{@code boolean}</td><td>BOOLEAN</td></tr>
 *   <tr><td>{@code int}, {@code long}</td><td>an integer in range; a {@code long} also ticks</td></tr>
 *   <tr><td>{@code float}</td><td>any number in range, rounded</td></tr>
 *   <tr><td>{@code double}</td><td>any number that it holds exactly</td></tr>
 *   <tr><td>{@code String}</td><td>TEXT, STRING</td></tr>
 *   <tr><td>{@code byte[]}</td><td>BLOB, TEXT, STRING</td></tr>
 *   <tr><td>{@code Instant}</td><td>TIMESTAMP, or an INT64 of ticks</td></tr>
 *   <tr><td>{@code LocalDate}</td><td>DATE</td></tr>
 * </table>
 *
 * <p>A primitive refuses a null; its box takes one. A missing column, or one of a type that cannot
 * fit, is refused before any row is read. In a named module, the record must be public in an
 * exported package, or its package open to {@code io.infill.fill}.
 */
public final class Records {
  private Records() {}

  /**
   * Streams the rest of some rows, one batch at a time. The stream owns them: they are closed when
   * it ends, fails or is closed.
   *
   * @param precision that of the database that the rows are from
   */
  public static <R extends Record> Stream<R> stream(
      Rows rows, Class<R> type, TimePrecision precision) {
    try {
      return StreamSupport.stream(new Walk<>(rows, new RecordMaker<>(type, rows, precision)), false)
          .onClose(rows::close);
    } catch (RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  private static final class Walk<R extends Record> extends Spliterators.AbstractSpliterator<R> {
    private final Rows rows;
    private final RecordMaker<R> maker;
    private @Nullable Batch batch;
    private int row;
    private long number;
    private boolean ended;

    Walk(Rows rows, RecordMaker<R> maker) {
      super(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL);
      this.rows = rows;
      this.maker = maker;
    }

    @Override
    public boolean tryAdvance(Consumer<? super R> action) {
      boolean goesOn = false;
      try {
        if (!ended && (batch == null || row == batch.size())) {
          batch = rows.next();
          row = 0;
          ended = batch == null;
        }
        if (batch != null) {
          action.accept(maker.make(batch, row++, ++number));
          goesOn = true;
        }
        return goesOn;
      } finally {
        if (!goesOn) {
          // After a failure, the next call finds the rows closed.
          batch = null;
          rows.close();
        }
      }
    }
  }
}
