package io.infill.http.console.data;

import io.infill.fill.silence.Coverage;
import io.infill.fill.silence.Silences;
import io.infill.fill.silence.TickRange;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** What all of some devices lack, and the rows of those that lack most. Only these are kept. */
public final class GapMap {
  /** One device's line of the map. */
  public record Row(Device device, Coverage coverage, double share) {}

  private static final Comparator<Row> WORST_FIRST =
      Comparator.comparingDouble((Row row) -> -row.share).thenComparing(row -> row.device.name());

  private final PriorityQueue<Row> kept = new PriorityQueue<>(WORST_FIRST.reversed());
  private final Coverage total;
  private final int rows;
  private int withGaps;
  private int silent;
  private int unjudged;

  private GapMap(TickRange span, int columns, int rows) {
    total = new Coverage(span, columns);
    this.rows = rows;
  }

  /** Reads the devices. Each core takes a run of neighbours, which share their pages. */
  public static GapMap of(
      Silences silences, List<Device> devices, TickRange span, int columns, int rows) {
    return devices.parallelStream()
        .collect(
            () -> new GapMap(span, columns, rows),
            (map, device) -> map.add(device, silences.of(device.series(), span, columns)),
            GapMap::join);
  }

  private void add(Device device, Coverage coverage) {
    Row row = new Row(device, coverage, coverage.share());
    total.add(coverage);
    withGaps += row.share > 0 ? 1 : 0;
    silent += coverage.isSilent() ? 1 : 0;
    unjudged += coverage.isJudged() ? 0 : 1;
    offer(row);
  }

  private void join(GapMap other) {
    total.add(other.total);
    withGaps += other.withGaps;
    silent += other.silent;
    unjudged += other.unjudged;
    other.kept.forEach(this::offer);
  }

  private void offer(Row row) {
    kept.add(row);
    if (kept.size() > rows) {
      kept.remove();
    }
  }

  /** Returns the rows, the worst first. */
  public List<Row> worst() {
    return kept.stream().sorted(WORST_FIRST).toList();
  }

  /** Returns the sum of all devices, also of those without a row. */
  public Coverage total() {
    return total;
  }

  /** Returns how many devices lack anything. */
  public int withGaps() {
    return withGaps;
  }

  /** Returns how many have fallen silent by the end of the span. */
  public int silent() {
    return silent;
  }

  /** Returns how many have too few points to tell, or had not begun. */
  public int unjudged() {
    return unjudged;
  }
}
