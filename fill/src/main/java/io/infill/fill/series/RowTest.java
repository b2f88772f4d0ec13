package io.infill.fill.series;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Batch;
import io.infill.fill.Condition;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An expression on series as the condition of a typed query. The expression's column 0 is the time,
 * and the series follow.
 *
 * <p>A typed query tests each of its columns' points on its own, and reads every series of the
 * condition each time. Where that would be many times many, the verdicts are kept by their time
 * instead, and the series are read once.
 */
public final class RowTest implements Condition.Test {
  private static final int MOST_READ_AGAIN = 64;

  /** The columns ask about the same few times one after another, so old verdicts are of no use. */
  private static final int MOST_KEPT_BYTES = 512 << 10;

  private final Context context;
  private final Expr test;
  private final List<Series> series;

  private @Nullable KeyTable judged;
  private final BitSet verdicts = new BitSet();
  private @Nullable Batch batch;
  private Vector holds = Literal.FALSE.value();

  private RowTest(Context context, Expr test, List<Series> series) {
    this.context = context;
    this.test = test;
    this.series = series;
  }

  /** Returns the condition for one query with so many columns. */
  public static Condition of(Context context, Expr test, List<Series> series, int columns) {
    if (test.equals(Literal.TRUE)) {
      return Condition.always();
    }
    RowTest condition = new RowTest(context, test, series);
    boolean shared = columns > 1 && (long) columns * series.size() > MOST_READ_AGAIN;
    condition.judged = shared ? new KeyTable(List.of(DataType.TIMESTAMP)) : null;
    return Condition.test(shared ? List.of() : series, condition);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The rows of a batch are asked for together.
  public boolean holds(Batch rows, int row) {
    if (rows != batch) {
      holds = judged == null ? evaluate(rows) : recall(judged, rows);
      batch = rows;
    }
    return holds.isTrue(row);
  }

  private Vector evaluate(Batch rows) {
    context.check();
    Vector[] columns = new Vector[1 + series.size()];
    columns[0] = Vector.of(DataType.TIMESTAMP, rows.times());
    for (int i = 1; i < columns.length; i++) {
      columns[i] = Fronts.inner(rows.column(i - 1)).slice(0, rows.size());
    }
    return test.eval(new Chunk(rows.size(), columns));
  }

  private Vector recall(KeyTable kept, Batch rows) {

    KeyTable known =
        kept.bytes() < MOST_KEPT_BYTES ? kept : new KeyTable(List.of(DataType.TIMESTAMP));
    judged = known;
    Vector[] times = {Vector.of(DataType.TIMESTAMP, rows.times())};
    long[] fresh =
        IntStream.range(0, rows.size())
            .filter(row -> known.find(times, row) < 0)
            .mapToLong(rows::time)
            .toArray();
    if (fresh.length > 0) {
      Rows read =
          QueryRows.start(
              context, Fronts.inner(Query.select(series.toArray(Series[]::new)).at(fresh)), null);
      for (Batch values = read.next(); values != null; values = read.next()) {
        Vector results = evaluate(values);
        Vector[] own = {Vector.of(DataType.TIMESTAMP, values.times())};
        for (int row = 0; row < values.size(); row++) {
          verdicts.set(known.add(own, row), results.isTrue(row));
        }
      }
      read.close();
    }
    long[] out = new long[rows.size()];
    Arrays.setAll(out, row -> verdicts.get(known.find(times, row)) ? 1 : 0);
    return Vector.of(DataType.BOOLEAN, out);
  }
}
