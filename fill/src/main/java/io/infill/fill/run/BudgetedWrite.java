package io.infill.fill.run;

import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import io.infill.engine.reserved.StagedWrite;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A write of any size under a statement's limits: its memory and temporary files are the
 * statement's, and a timeout or KILL ends it. Closing gives them back.
 */
public final class BudgetedWrite implements StagedWrite {
  /** Fewer points are not worth a file, so the budget must have room for them. */
  private static final long LEAST_SPILL = 64 << 10;

  /** About how much text a batch takes in between two chances to make room. */
  private static final long PIECE_TEXT_BYTES = 256 << 10;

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

  /**
   * Cuts rows into pieces with little text. A join or a fill may repeat one long text in every row
   * of a chunk at no cost, but a batch copies each.
   */
  public static Chunks inPieces(Chunks rows) {
    return new Chunks() {
      private @Nullable Chunk chunk;
      private int next;

      @Override
      public @Nullable Chunk next() {
        if (chunk == null || next == chunk.size()) {
          chunk = rows.next();
          next = 0;
        }
        if (chunk == null) {
          return null;
        }
        int from = next;
        next = pieceEnd(chunk, from);
        return chunk.slice(from, next);
      }
    };
  }

  private static int pieceEnd(Chunk chunk, int from) {
    List<Vector> texts =
        IntStream.range(0, chunk.width()).mapToObj(chunk::column).filter(Vector::isText).toList();
    int end = texts.isEmpty() ? chunk.size() : from;
    for (long bytes = 0; end < chunk.size() && bytes < PIECE_TEXT_BYTES; end++) {
      for (Vector column : texts) {
        bytes += column.isNull(end) ? 0 : column.text(end).length;
      }
    }
    return end;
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
  public void prepare() {
    write.prepare();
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
