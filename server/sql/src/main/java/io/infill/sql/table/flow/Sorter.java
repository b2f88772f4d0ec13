package io.infill.sql.table.flow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** A stable sort in bounded memory: sorted runs go to the temporary file, and are merged. */
public final class Sorter {
  private static final int LEAST_BUFFER = 1024;

  private final Work work;
  private final Comparator<@Nullable Object[]> order;
  private final long limit;
  private final List<RowStream> runs = new ArrayList<>();
  private final List<@Nullable Object[]> buffer = new ArrayList<>();
  private long bytes;

  /** Makes a sorter that may drop the rows that come after the first {@code limit}. */
  public Sorter(Work work, Comparator<@Nullable Object[]> order, long limit) {
    this.work = work;
    this.order = order;
    this.limit = limit;
  }

  /** Returns a stream in order; the work starts when its first row is asked for. */
  public static RowStream sort(
      Work work, RowStream rows, Comparator<@Nullable Object[]> order, long limit) {
    return RowStream.each(List.of(rows), all -> new Sorter(work, order, limit).add(all).sorted());
  }

  /** Returns about how many bytes of memory a row takes. */
  public static long weight(@Nullable Object[] row) {
    return SpillFile.weight(row);
  }

  public Sorter add(RowStream rows) {
    for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
      buffer.add(row);
      bytes += weight(row);
      if (bytes > work.memory()) {
        spill();
      } else if (buffer.size() >= LEAST_BUFFER && buffer.size() / 2 >= limit) {
        sortBuffer();
        bytes = buffer.stream().mapToLong(Sorter::weight).sum();
      }
    }
    return this;
  }

  public RowStream sorted() {
    sortBuffer();
    runs.add(RowStream.of(buffer));
    return merge(runs, order);
  }

  private void sortBuffer() {
    work.run().check();
    buffer.sort(order);
    buffer.subList((int) Math.min(limit, buffer.size()), buffer.size()).clear();
  }

  private void spill() {
    sortBuffer();
    List<SpillFile.Block> blocks = new ArrayList<>();
    for (int from = 0, to = 0; from < buffer.size(); from = to) {
      for (long held = 0; to < buffer.size() && held < SpillFile.BLOCK_BYTES; ) {
        held += weight(buffer.get(to++));
      }
      blocks.add(work.spill().write(buffer.subList(from, to)));
    }
    runs.add(RowStream.each(blocks, this::load));
    buffer.clear();
    bytes = 0;
  }

  private RowStream load(SpillFile.Block block) {
    work.run().check();
    return RowStream.of(work.spill().read(block));
  }

  /** Merges streams that are each in order. Among equal rows, earlier streams come first. */
  public static RowStream merge(List<RowStream> streams, Comparator<@Nullable Object[]> order) {
    if (streams.size() == 1) {
      return streams.get(0);
    }
    List<Peek> heads = streams.stream().map(Peek::new).toList();
    PriorityQueue<Integer> queue =
        new PriorityQueue<>(
            Comparator.comparing((Integer i) -> heads.get(i).peek(), order)
                .thenComparingInt(i -> i));
    for (int i = 0; i < heads.size(); i++) {
      if (heads.get(i).peek() != null) {
        queue.add(i);
      }
    }
    return () -> {
      Integer first = queue.poll();
      if (first == null) {
        return null;
      }
      @Nullable Object[] row = heads.get(first).next();
      if (heads.get(first).peek() != null) {
        queue.add(first);
      }
      return row;
    };
  }
}
