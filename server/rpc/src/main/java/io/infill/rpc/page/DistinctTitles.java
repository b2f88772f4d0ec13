package io.infill.rpc.page;

import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Most clients find a column by its title, so a title that repeats is sent once. Should its columns
 * differ, the query fails: the client would show one in place of the other.
 */
public final class DistinctTitles {
  private final List<String> titles;
  private final Map<String, Integer> indexes = new HashMap<>();

  /** Numbers the titles in the order in which they first appear. */
  public DistinctTitles(List<String> titles) {
    this.titles = titles;
    for (String title : titles) {
      indexes.putIfAbsent(title, indexes.size());
    }
  }

  /** Returns whether any title repeats. */
  public boolean hasRepeats() {
    return indexes.size() < titles.size();
  }

  /** Returns the column that is sent for each title. */
  public Map<String, Integer> indexes() {
    return indexes;
  }

  /** Returns the same, once for each column of the query. */
  public List<Integer> indexesInOrder() {
    return titles.stream().map(indexes::get).toList();
  }

  /** Returns a writer that passes on only the first column of each title. */
  public PageWriter before(PageWriter writer) {
    return (batch, from, to) -> {
      List<Cells> kept = new ArrayList<>();
      for (int c = 0; c < titles.size(); c++) {
        int index = indexes.getOrDefault(titles.get(c), 0);
        if (index == kept.size()) {
          kept.add(batch.column(c));
        } else if (!areSame(kept.get(index), batch.column(c), from, to)) {
          throw new InfillException(
              InfillException.Kind.INVALID,
              "Two different columns are called %s, and this client tells columns apart by name"
                  .formatted(titles.get(c)));
        }
      }
      writer.add(new Batch(batch.size(), batch.hasTime() ? batch.times() : null, kept), from, to);
    };
  }

  private static boolean areSame(Cells a, Cells b, int from, int to) {
    boolean same = a.type() == b.type();
    for (int row = from; same && row < to; row++) {
      if (a.isNull(row) || b.isNull(row)) {
        same = a.isNull(row) && b.isNull(row);
      } else if (a.type().isBytes()) {
        same = Arrays.equals(a.bytes(row), b.bytes(row));
      } else {
        same = a.bits(row) == b.bits(row);
      }
    }
    return same;
  }
}
