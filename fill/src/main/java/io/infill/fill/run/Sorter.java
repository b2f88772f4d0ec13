package io.infill.fill.run;

import io.infill.engine.DataType;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.RowCursor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stable sort within the budget: sorted runs go to the temporary file, and are merged. */
public final class Sorter {
  /** What sorting takes for each row: its number and its code, twice, and the order. */
  private static final int BYTES_TO_SORT = 32;

  private static final int MOST_MERGED = 32;
  private static final int LEAST_KEPT = 32;

  private final Context context;
  private final List<DataType> types;
  private final Ordering order;
  private final long limit;
  private final Buffer buffer;
  private final Memory memory;
  private final List<Spool> runs = new ArrayList<>();
  private long chunkBytes;
  private @Nullable Chunk last;

  /** Makes a sorter that may drop the rows that come after the first {@code limit}. */
  public Sorter(Context context, List<DataType> types, Ordering order, long limit) {
    this.context = context;
    this.types = types;
    this.order = order;
    this.limit = limit;
    buffer = new Buffer(types);
    memory = context.memory("sorting");
  }

  /** Returns a row after which none can be among the first, once that is known. */
  public @Nullable Chunk last() {
    return last;
  }

  public void add(Chunk rows) {
    context.check();
    buffer.add(rows);
    if (buffer.size() >= LEAST_KEPT && buffer.size() / 2 >= limit && limit > 0) {
      Chunk all = buffer.take();
      Chunk kept = all.select(order.sort(all, context::check), (int) limit).compact();
      last = kept.slice(kept.size() - 1, kept.size());
      buffer.add(kept);
    }
    if (!memory.tryHold(buffer.bytes() + (long) buffer.size() * BYTES_TO_SORT)) {
      spill(sortBuffer(buffer.take()));
    }
  }

  /** Returns all the rows in order; nothing may be added afterwards. */
  public Chunks sorted() {
    if (runs.isEmpty()) {
      long kept = buffer.bytes() + (long) buffer.size() * Integer.BYTES;
      Chunks rows = sortBuffer(buffer.take());
      memory.hold(kept);
      return rows.then(memory::release);
    }
    spill(sortBuffer(buffer.take()));
    // Each run that is merged holds one chunk.
    int width = MOST_MERGED;
    while (width > 2 && !memory.tryHold(Math.min(width, runs.size()) * chunkBytes)) {
      width /= 2;
    }
    memory.hold(Math.min(width, runs.size()) * chunkBytes);
    while (runs.size() > width) {
      List<Spool> shorter = List.copyOf(runs);
      runs.clear();
      for (int from = 0; from < shorter.size(); from += width) {
        spill(merge(shorter.subList(from, Math.min(shorter.size(), from + width))));
      }
    }
    return merge(runs).then(memory::release);
  }

  private Chunks sortBuffer(Chunk all) {
    return Buffer.inOrder(all, order.sort(all, context::check), (int) Math.min(limit, all.size()));
  }

  private Chunks merge(List<Spool> some) {
    return RowCursor.merge(some.stream().<Chunks>map(run -> run::poll).toList(), types, order);
  }

  private void spill(Chunks sorted) {
    Spool run = new Spool(context, true);
    sorted.forEach(
        chunk -> {
          chunkBytes = Math.max(chunkBytes, chunk.bytes());
          run.add(chunk);
        });
    runs.add(run);
  }
}
