package io.infill.fill.run;

import io.infill.fill.vector.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A list of chunks that are kept in memory while the budget allows, and else in the temporary file.
 */
public final class Spool {
  private static final int ENTRY_BYTES = 64;

  private record Entry(@Nullable Chunk chunk, SpillFile.@Nullable Block block, long bytes) {}

  private final Context context;
  private final Memory memory;
  private final boolean onDisk;
  private final List<@Nullable Entry> entries = new ArrayList<>();
  private int first;
  private long bytes;

  public Spool(Context context) {
    this(context, false);
  }

  /** With {@code onDisk}, no chunk is kept in memory. */
  public Spool(Context context, boolean onDisk) {
    this.context = context;
    this.onDisk = onDisk;
    memory = context.memory("the list of its temporary rows");
  }

  public int size() {
    return entries.size() - first;
  }

  public void add(Chunk rows) {
    long weight = ENTRY_BYTES + rows.bytes();
    if (!onDisk && memory.tryHold(bytes + weight)) {
      entries.add(new Entry(rows.compact(), null, weight));
      bytes += weight;
    } else {
      entries.add(new Entry(null, context.spill().write(rows), ENTRY_BYTES));
      bytes += ENTRY_BYTES;
      memory.hold(bytes);
    }
  }

  public Chunk get(int index) {
    Entry entry = Objects.requireNonNull(entries.get(first + index));
    if (entry.chunk != null) {
      return entry.chunk;
    }
    context.check();
    return context.spill().read(Objects.requireNonNull(entry.block));
  }

  /** Removes and returns the first chunk, if there is one. */
  public @Nullable Chunk poll() {
    if (size() == 0) {
      return null;
    }
    Chunk chunk = get(0);
    bytes -= Objects.requireNonNull(entries.set(first++, null)).bytes;
    memory.hold(bytes);
    if (2 * first >= entries.size()) {
      entries.subList(0, first).clear();
      first = 0;
    }
    return chunk;
  }

  public void clear() {
    entries.clear();
    first = 0;
    bytes = 0;
    memory.release();
  }
}
