package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Numbered batches of one writer, made so that the number of the last fixes the whole state. Each
 * appends to two series and overwrites an old point in both, and some delete a stretch.
 */
record Ledger(int writer) {
  private static final List<String> NAMES = List.of("x", "y");
  private static final int DELETE_EVERY = 16;
  private static final int KEPT = 48;

  private String device() {
    return "root.load.w" + writer;
  }

  /** Writes a batch; the numbers start at 1. */
  void write(Database database, long number) {
    WriteBatch batch = WriteBatch.create();
    for (String name : NAMES) {
      batch.columns(device(), new long[] {0, number}).add(name, new long[] {number, number});
      if (number % DELETE_EVERY == 0 && number > KEPT) {
        batch.delete(List.of(database.series(device() + "." + name)), 1, number - KEPT);
      }
    }
    database.write(batch);
  }

  long verify(Database database) {
    try (Snapshot snapshot = database.snapshot()) {
      return verify(snapshot);
    }
  }

  /** Requires that a snapshot holds exactly the batches up to some number, and returns that. */
  long verify(Snapshot snapshot) {
    List<String> first = points(snapshot, NAMES.get(0));
    long last = first.isEmpty() ? 0 : Long.parseLong(first.get(0).split("=", -1)[1]);
    List<String> expected = new ArrayList<>();
    if (last > 0) {
      expected.add("0=" + last);
      long deleted = Math.max(0, last - last % DELETE_EVERY - KEPT);
      LongStream.rangeClosed(deleted + 1, last).forEach(time -> expected.add(time + "=" + time));
    }
    assertThat(first).isEqualTo(expected);
    assertThat(points(snapshot, NAMES.get(1))).isEqualTo(expected);
    return last;
  }

  private List<String> points(Snapshot snapshot, String name) {
    List<String> points = new ArrayList<>();
    snapshot
        .findSeries(device() + "." + name)
        .ifPresent(series -> Model.scan(snapshot, series, (t, v) -> points.add(t + "=" + v)));
    return points;
  }
}
