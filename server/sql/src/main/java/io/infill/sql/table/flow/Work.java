package io.infill.sql.table.flow;

import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.Query;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one running statement holds: its snapshot, its open queries and its temporary file. */
public final class Work implements AutoCloseable {
  /** About how many bytes of rows one step keeps in memory before it uses the temporary file. */
  public static final long DEFAULT_MEMORY = 16 << 20;

  private final Execution run;
  private final Snapshot snapshot;
  private final long memory;
  private final Set<Rows> open = new HashSet<>();
  private final SpillFile spill = new SpillFile();
  private ReadCost finished;

  /** Takes over a hold on a snapshot. */
  public Work(Execution run, Snapshot snapshot, long memory) {
    this.run = run;
    this.snapshot = snapshot;
    this.memory = memory;
    finished = new ReadCost(snapshot.fileCount(), 0, 0, 0, 0);
  }

  /** Makes a row from one of a batch; null leaves it out. */
  @FunctionalInterface
  public interface RowMaker {
    @Nullable Object @Nullable [] make(Batch batch, int row);
  }

  public Execution run() {
    return run;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public long memory() {
    return memory;
  }

  SpillFile spill() {
    return spill;
  }

  /** Runs a typed query on the snapshot. */
  public RowStream query(Query query, RowMaker maker) {
    Rows rows = run.query(query, snapshot);
    open.add(rows);
    return RowStream.chain(
        () -> {
          Batch batch = rows.next();
          if (batch == null) {
            finish(rows);
            return null;
          }
          return new RowStream() {
            private int index;

            @Override
            public @Nullable Object @Nullable [] next() {
              @Nullable Object[] row = null;
              while (row == null && index < batch.size()) {
                row = maker.make(batch, index++);
              }
              return row;
            }
          };
        });
  }

  private void finish(Rows rows) {
    finished = finished.plus(rows.cost());
    open.remove(rows);
    rows.close();
  }

  ReadCost cost() {
    return open.stream().map(Rows::cost).reduce(finished, ReadCost::plus);
  }

  @Override
  public void close() {
    Set.copyOf(open).forEach(this::finish);
    snapshot.close();
    spill.close();
  }
}
