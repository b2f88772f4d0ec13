package io.infill.fill.run;

import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.reserved.StagedWrite;
import java.util.function.Predicate;

/**
 * A write of any size under a statement's limits: its memory and temporary files are the
 * statement's, and a timeout or KILL ends it. Closing gives them back.
 */
public final class BudgetedWrite implements StagedWrite {
  /** Fewer points are not worth a file, so the budget must have room for them. */
  private static final long LEAST_SPILL = 64 << 10;

  private final Context context;
  private final Memory points;
  private final Memory rest;
  private final StagedWrite write;
  private long disk;

  public BudgetedWrite(Context context, WriteBatch batch) {
    this.context = context;
    points = context.memory("the points that it writes");
    rest = context.memory("the series that it writes to");
    write = ((Reserved.Owner) context.database()).stage(batch, new Limits());
  }

  private final class Limits implements Budget {
    @Override
    public boolean tryHoldPoints(long bytes) {
      if (bytes > LEAST_SPILL) {
        return points.tryHold(bytes);
      }
      points.hold(bytes);
      return true;
    }

    @Override
    public void holdRest(long bytes) {
      rest.hold(bytes);
    }

    @Override
    public void holdDisk(long bytes) {
      resizeDisk(bytes);
    }

    @Override
    public void check() {
      context.check();
    }
  }

  private void resizeDisk(long bytes) {
    context.stage(bytes - disk);
    disk = bytes;
  }

  @Override
  public void makeRoom() {
    write.makeRoom();
  }

  @Override
  public long overwritten(Predicate<String> devices, Predicate<String> measurements) {
    return write.overwritten(devices, measurements);
  }

  @Override
  public void commit() {
    write.commit();
  }

  @Override
  public void close() {
    write.close();
    points.release();
    rest.release();
    resizeDisk(0);
  }
}
