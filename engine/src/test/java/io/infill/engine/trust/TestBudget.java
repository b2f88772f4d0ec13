package io.infill.engine.trust;

import io.infill.engine.reserved.StagedWrite;

/** Gives a staged write a fixed room for points, and notes what it holds. */
public final class TestBudget implements StagedWrite.Budget {
  private final long room;
  Runnable atCheck = () -> {};
  long mostDisk;

  public TestBudget(long room) {
    this.room = room;
  }

  @Override
  public boolean tryHoldPoints(long bytes) {
    return bytes <= room;
  }

  @Override
  public void holdRest(long bytes) {}

  @Override
  public void holdDisk(long bytes) {
    mostDisk = Math.max(mostDisk, bytes);
  }

  @Override
  public void check() {
    atCheck.run();
  }
}
