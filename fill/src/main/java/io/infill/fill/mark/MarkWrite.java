package io.infill.fill.mark;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.path.Companion;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointReader;
import io.infill.fill.run.BudgetedWrite;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * One statement that marks or unmarks, as an atomic write of any size.
 *
 * <p>It is planned on a snapshot while other writes go on. Then they wait, and it takes effect only
 * if the points that it {@linkplain Claim relies on} are still the same; so it neither takes away a
 * correction nor brings back what was deleted. Otherwise it is planned again, and the third time
 * the others wait throughout.
 */
public final class MarkWrite implements AutoCloseable {
  private static final int SHARED_ATTEMPTS = 2;

  /** Holds the time under which the latest statement was recorded, which the next one exceeds. */
  private static final String LATEST = "infill.marked";

  /** A series in the claims and the deletions, and one bound of a range in those and the engine. */
  private static final int SERIES_BYTES = 200;

  private static final int BOUND_BYTES = 48;

  final Excision.Allowance allowance = new Excision.Allowance();
  final PointReader storage;
  private final Context context;
  private final MarkNote.Act act;
  private final long writtenBefore;
  private final Map<Series, long[]> cuts = new LinkedHashMap<>();
  private final List<Claim> claims = new ArrayList<>();
  private final WriteBatch batch = Reserved.moving(cuts);
  private final BudgetedWrite write;
  private final Memory memory;
  private final long key;
  private boolean takesEffect;
  private long points;

  private MarkWrite(Context statement, MarkNote.Act act) {
    this.act = act;
    // Read first, so that a write which the snapshot lacks is sure to change it.
    writtenBefore = statement.database().stats().pointsWritten();
    try (Snapshot snapshot = statement.database().snapshot()) {
      context = statement.on(snapshot);
    }
    try {
      write = new BudgetedWrite(statement, batch);
    } catch (RuntimeException e) {
      context.close();
      throw e;
    }
    storage = new PointReader(context);
    memory = context.memory("the ranges that it marks");
    String latest = Reserved.metadata(context.snapshot(), LATEST);
    key = latest == null ? context.now() : Math.max(context.now(), Long.parseLong(latest) + 1);
  }

  /**
   * Plans a change and writes it. The plan may be called again, so it must only fill the write,
   * from what that write's context reads.
   *
   * @return how many readings were set aside or restored
   */
  public static long apply(Context statement, MarkNote.Act act, Consumer<MarkWrite> plan) {
    for (int attempt = 0; attempt < SHARED_ATTEMPTS; attempt++) {
      try (MarkWrite write = new MarkWrite(statement, act)) {
        if (write.planAndTry(plan)) {
          return write.points;
        }
      }
    }
    return ((Reserved.Owner) statement.database())
        .alone(
            () -> {
              try (MarkWrite write = new MarkWrite(statement, act)) {
                plan.accept(write);
                write.commit();
                return write.points;
              }
            });
  }

  private boolean planAndTry(Consumer<MarkWrite> plan) {
    try {
      plan.accept(this);
      if (!takesEffect) {
        return true;
      }
      write.prepare();
      return ((Reserved.Owner) context.database()).alone(this::commitIfCurrent);
    } catch (InfillException e) {
      // A series may have been dropped, or made again in another type. The last attempt will tell.
      boolean ofSchema =
          e.kind() == InfillException.Kind.NO_SUCH_SERIES
              || e.kind() == InfillException.Kind.TYPE_MISMATCH;
      if (ofSchema && !claims.isEmpty()) {
        return false;
      }
      throw e;
    }
  }

  private boolean commitIfCurrent() {
    Snapshot then = context.snapshot();
    try (Snapshot newest = context.database().snapshot();
        Snapshot now = ((PinnedSnapshot) newest).retainAt(then.now());
        Context later = context.on(now)) {
      if (context.database().stats().pointsWritten() != writtenBefore
          || Reserved.lastDeletion(now) != Reserved.lastDeletion(then)) {
        PointReader current = new PointReader(later);
        if (!Objects.equals(Reserved.metadata(now, LATEST), Reserved.metadata(then, LATEST))
            || !claims.stream().allMatch(claim -> claim.holds(storage, current))) {
          return false;
        }
      }
    }
    commit();
    return true;
  }

  private void commit() {
    if (takesEffect) {
      write.commit();
    }
  }

  /** Returns the context in which the plan must read. */
  public Context context() {
    return context;
  }

  /** Relies on the points of a series in some ranges; with none, only on its being there. */
  void claim(Series series, long[] ranges) {
    memory.add(SERIES_BYTES + (long) BOUND_BYTES * ranges.length);
    claims.add(new Claim(series, ranges));
  }

  /** Deletes some ranges of a series, before any point is added. At most once for each series. */
  void cut(Series series, long[] ranges) {
    claim(series, ranges);
    cuts.put(series, ranges);
  }

  /** Writes some points to a series, and empties their buffer. */
  void add(Series series, Known buffer) {
    add(series.device(), series.measurement(), series.type(), buffer);
  }

  /** Does the same for a companion of a series, which is created if need be. */
  void add(Series owner, Companion kind, DataType type, Known buffer) {
    add(Companion.twinOf(owner.device()), kind.nameFor(owner.measurement()), type, buffer);
  }

  private void add(String device, String measurement, DataType type, Known buffer) {
    if (buffer.size > 0) {
      WriteBatch.Columns columns = batch.columns(device, buffer.times, buffer.size);
      if (type.isBytes()) {
        columns.addBytes(measurement, type, buffer.texts[0]);
      } else {
        columns.addBits(measurement, type, buffer.values[0], null);
      }
      buffer.dropFrom(0);
      write.makeRoom();
    }
  }

  /** Records that the statement touched a series from one time to another. */
  void note(Series series, long start, long end, long count) {
    if (!takesEffect) {
      takesEffect = true;
      batch.putMetadata(LATEST, Long.toString(key));
    }
    points += count;
    byte[] note = new MarkNote(act, context.now(), start, end, count).encode();
    batch
        .row(Companion.twinOf(series.device()), key)
        .addBytes(Companion.RECORD.nameFor(series.measurement()), DataType.TEXT, note);
    write.makeRoom();
  }

  @Override
  public void close() {
    try (context) {
      write.close();
    }
  }
}
