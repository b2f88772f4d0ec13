package io.infill.sql.path;

import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Query;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Refusals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of ALIGN BY DEVICE: one query for each device in turn, all on one snapshot. */
final class DeviceRows implements Rows {
  /** Makes the query of a device, when its turn comes. */
  interface Queries {
    Query of(DeviceColumns.Device device, Snapshot snapshot);
  }

  private final DeviceColumns table;
  private final List<Column> columns;
  private final List<DeviceColumns.Device> devices;
  private final Queries queries;
  private final Execution run;
  private final Snapshot snapshot;
  private final boolean hasTime;
  private long toSkip;
  private long toGive;
  private int device;
  private Rows current;
  private ReadCost earlierCost = ReadCost.NONE;
  private boolean ended;
  private @Nullable RuntimeException failure;

  /** Starts the first device's query at once, so that a bad one is refused before any row. */
  DeviceRows(
      DeviceColumns table,
      List<DeviceColumns.Device> devices,
      Queries queries,
      long offset,
      long limit,
      Execution run,
      Snapshot snapshot) {
    this.table = table;
    this.columns = table.columns();
    this.devices = devices;
    this.queries = queries;
    this.run = run;
    toSkip = offset;
    toGive = limit;
    current = start(snapshot);
    hasTime = current.hasTime();
    this.snapshot = snapshot.retain();
  }

  private Rows start(Snapshot held) {
    long wanted = toSkip + Math.min(toGive, Long.MAX_VALUE - toSkip);
    return run.query(queries.of(devices.get(device), held).limit(wanted), held);
  }

  @Override
  public boolean hasTime() {
    return hasTime;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    if (failure != null) {
      throw failure;
    }
    try {
      return ended ? null : advance();
    } catch (RuntimeException e) {
      release();
      failure = e;
      throw e;
    }
  }

  private @Nullable Batch advance() {
    while (toGive > 0) {
      Batch batch = current.next();
      if (batch == null && device + 1 == devices.size()) {
        break;
      } else if (batch == null) {
        device++;
        Rows following = start(snapshot);
        earlierCost = cost();
        current.close();
        current = following;
      } else if (batch.size() <= toSkip) {
        toSkip -= batch.size();
      } else {
        Batch kept = toSkip == 0 ? batch : tail(batch, (int) toSkip);
        toSkip = 0;
        toGive -= kept.size();
        return table.widen(kept, devices.get(device));
      }
    }
    release();
    return null;
  }

  private static Batch tail(Batch batch, int from) {
    int size = batch.size() - from;
    List<Cells> kept = new ArrayList<>();
    for (Cells cells : batch.columns()) {
      Cells copy = new Cells(cells.type(), size);
      for (int row = 0; row < size; row++) {
        copy.copy(row, cells, from + row);
      }
      kept.add(copy);
    }
    return new Batch(
        size, batch.hasTime() ? Arrays.copyOfRange(batch.times(), from, batch.size()) : null, kept);
  }

  @Override
  public void cancel() {
    run.cancel();
  }

  @Override
  public ReadCost cost() {
    return earlierCost.plus(current.cost());
  }

  @Override
  public void close() {
    failure = Refusals.closed();
    release();
  }

  private void release() {
    ended = true;
    current.close();
    snapshot.close();
  }
}
