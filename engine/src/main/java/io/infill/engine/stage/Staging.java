package io.infill.engine.stage;

import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.reserved.StagedWrite;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a staged write. Other writes go on beside the first and the third.
 *
 * <ol>
 *   <li>The batch is checked against a copy of the schema, and its points are sorted into runs.
 *   <li>Its series get their real ids, which for new ones are only reserved.
 *   <li>The runs are merged into data files under those ids.
 *   <li>What others have written is flushed, and one manifest brings in the files and the schema,
 *       as if they were the flush of the next log. If the ids no longer hold, it goes back to 2.
 * </ol>
 *
 * <p>Until that manifest, no file of the write is named anywhere, so the next open deletes them.
 * The monitor lets a closing database wait until no file is being written.
 */
public final class Staging implements StagedWrite {
  /** After so many plans that others have upset, they wait while the files are written. */
  private static final int SHARED_ATTEMPTS = 2;

  private final StageSite site;
  private final PendingBatch batch;
  private final Budget budget;
  private @Nullable StagedPoints points;
  private @Nullable StagedFiles files;
  private boolean closed;

  public Staging(StageSite site, PendingBatch batch, Budget budget) {
    this.site = site;
    this.batch = batch;
    this.budget = budget;
  }

  @Override
  public synchronized void makeRoom() {
    site.requireOpen();
    if (closed) {
      throw DiskFailures.closed("The write");
    }
    if (points == null) {
      // The log's record and the memtable each take a copy.
      long bytes = batch.heapBytes() + 2 * batch.bytes();
      if (bytes <= StagedPoints.MOST_BYTES && budget.tryHoldPoints(bytes)) {
        return;
      }
      site.enter(this);
      points = new StagedPoints(site, batch, budget);
    }
    if (files == null) {
      points.take(batch);
    } else if (batch.heapBytes() > 0) {
      throw new IllegalStateException("The write was complete already");
    }
  }

  @Override
  public synchronized long overwritten(Predicate<String> devices, Predicate<String> measurements) {
    StagedFiles written = complete();
    return written == null
        ? batch.overwritten(devices, measurements)
        : written.overwritten(devices, measurements);
  }

  /** Returns the data files, or null if the batch is small enough for the log. */
  private @Nullable StagedFiles complete() {
    makeRoom();
    if (points != null && files == null) {
      points.spill();
      write(site.alone(this::plan));
    }
    return files;
  }

  private IdPlan plan() {
    return new IdPlan(site, Objects.requireNonNull(points));
  }

  private void write(IdPlan plan) {
    if (files != null) {
      files.close();
    }
    files = new StagedFiles(site, Objects.requireNonNull(points), plan);
    files.write();
  }

  @Override
  public synchronized void prepare() {
    if (complete() != null) {
      site.flush();
    }
  }

  @Override
  public synchronized void commit() {
    if (complete() == null) {
      budget.check();
      site.write(batch);
    } else {
      // Most of it beforehand, so that other writes wait less.
      site.flush();
      for (int failed = 1; !site.alone(this::install); failed++) {
        if (failed < SHARED_ATTEMPTS) {
          write(site.alone(this::plan));
        } else if (site.alone(this::writeAndInstall)) {
          break;
        }
      }
    }
    close();
  }

  private boolean writeAndInstall() {
    write(plan());
    return install();
  }

  private boolean install() {
    StagedFiles written = Objects.requireNonNull(files);
    site.flushAlone();
    Draft draft = written.plan().realize();
    if (draft != null) {
      budget.check();
      site.install(draft, written.files(), written.pointCount());
    }
    return draft != null;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (files != null) {
      files.close();
      files = null;
    }
    if (points != null) {
      points.close();
      points = null;
    }
    site.leave(this);
  }
}
