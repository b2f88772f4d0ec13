package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Slot;
import io.infill.fill.read.PointJudge;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Suspicion;
import io.infill.fill.run.Context;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.Values;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A suspicion as an expression on rows. Its arguments are the value, the time, and the tags that
 * tell whose series it is. It is null where the value is.
 */
public final class SuspectExpr {
  private static final int FIRST_TAG = 2;

  /** A scan merges the rows of at most so many devices. */
  private static final int MOST_KEPT = 32;

  /** A judge with its own reader, since any thread may have the next rows of its series. */
  private record Seat(PointReader run, Series series, PointJudge judge) {}

  private final Context context;
  private final Suspicion suspicion;
  private final Function<List<@Nullable Object>, @Nullable Series> seriesOf;

  /** The least recently used comes first. Guarded by this. */
  private final List<Seat> idle = new ArrayList<>();

  private SuspectExpr(
      Context context,
      Suspicion suspicion,
      Function<List<@Nullable Object>, @Nullable Series> seriesOf) {
    this.context = context;
    this.suspicion = suspicion;
    this.seriesOf = seriesOf;
  }

  /** Tests the points of a series. */
  public static Expr of(Suspicion suspicion, Series series, Expr value, Expr time) {
    return late(
        suspicion,
        series,
        List.of(value, time),
        run -> {
          Series own = run.series().apply(series);
          return tags -> own;
        });
  }

  /** Tests a field in rows that start with the columns of a table. */
  public static Expr of(Suspicion suspicion, Table table, int field) {
    List<Expr> args =
        Lists.joined(List.of(field, table.time()), table.tags()).stream()
            .<Expr>map(column -> new Slot(column, table.types().get(column)))
            .toList();
    return late(
        suspicion,
        List.of(table.name(), field),
        args,
        run -> {
          Snapshot snapshot = run.context().snapshot();
          return tags ->
              TableDevice.find(snapshot, table, tags).map(it -> it.series(field)).orElse(null);
        });
  }

  private static Expr late(
      Suspicion suspicion,
      Object subject,
      List<Expr> args,
      Function<Bindings, Function<List<@Nullable Object>, @Nullable Series>> finder) {
    Object detail = List.of(suspicion, subject);
    return new Late(
        suspicion.name(),
        DataType.BOOLEAN,
        args,
        detail,
        (run, bound) ->
            Call.ofVectors(
                suspicion.name(),
                DataType.BOOLEAN,
                bound,
                detail,
                new SuspectExpr(run.context(), suspicion, finder.apply(run))::test));
  }

  private Vector test(Vector[] args, int rows) {
    Vector out = Vector.allocate(DataType.BOOLEAN, rows);
    Vector[] tags = Arrays.copyOfRange(args, FIRST_TAG, args.length);
    for (int start = 0, end; start < rows; start = end) {
      end = KeyTable.runEnd(tags, start, rows);
      Series series = seriesOf.apply(Values.read(tags, start));
      Seat seat = series == null ? null : take(series);
      for (int row = start; row < end; row++) {
        if (!args[0].isNull(row)) {
          out.set(row, seat != null && seat.judge.holds(args[1].bits(row)) ? 1 : 0);
        }
      }
      if (seat != null) {
        giveBack(seat);
      }
    }
    return out;
  }

  private synchronized Seat take(Series series) {
    for (int i = idle.size() - 1; i >= 0; i--) {
      if (idle.get(i).series.equals(series)) {
        return idle.remove(i);
      }
    }
    PointReader run = idle.size() < MOST_KEPT ? new PointReader(context) : idle.remove(0).run;
    return new Seat(run, series, PointJudge.of(suspicion, PointSource.of(run, series)));
  }

  private synchronized void giveBack(Seat seat) {
    idle.add(seat);
  }
}
