package io.infill.fill.window;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.estimate.Readings;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.TimeOff;
import io.infill.fill.request.Measure;
import io.infill.fill.time.IndexSpan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The results of one aggregate on the whole of a grid, for an estimate to learn from. */
public final class WindowReadings implements Readings {
  private final PointReader run;
  private final WindowGrid grid;
  private final Series series;
  private final Fold fold;
  private final DataType type;

  public WindowReadings(PointSource source, Measure measure, WindowGrid windows) {
    run = source.run();
    series = source.series();
    grid = windows.uncut();
    fold = Fold.of(source.anyTime(), measure, List.of(measure.aggregate()), grid, 1);
    type = measure.aggregate().resultType(source.series().type());
  }

  @Override
  public @Nullable Barrier barrier() {
    return Barrier.between(grid, TimeOff.of(run, series));
  }

  @Override
  public DataType type() {
    return type;
  }

  @Override
  public void read(long from, long to, boolean backward, int most, Known into) {
    IndexSpan span = grid.placedIn(from, to);
    Known results = new Known(List.of(type), true, backward);
    WindowFeed feed = new WindowFeed(run, grid, fold, results, span, span, 0);
    for (boolean more = !span.isEmpty(); more && results.size < most; more = feed.extend()) {
      feed.pace(most - results.size);
    }
    for (int i = 0; i < Math.min(most, results.size); i++) {
      long place = grid.place(results.keys[i]);
      // At the ends of time, several windows are pressed into one place.
      if (place >= from && place <= to && (i == 0 || place != grid.place(results.keys[i - 1]))) {
        int entry = into.add(place, place);
        into.values[0][entry] = results.values[0][i];
      }
    }
    fold.release();
  }
}
