package io.infill.engine.mem;

import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One series' values among the rows of a memtable. It can be bound again and again. */
public final class RowPoints implements MemoryPoints {
  private static final long[] NO_ENTRIES = {};

  private @Nullable RowStore store;
  private long[] entries = NO_ENTRIES;
  private int count;
  private int lane;
  private boolean text;
  private long appliedDeletion;

  /** Turns to a series; false if it has no rows. */
  public boolean bind(Memtable memtable, int id) {
    RowTrack track = memtable.rows.tracks(Bundle.of(id));
    while (track != null && (track.lanes & Bundle.bit(id)) == 0) {
      track = track.next;
    }
    count = track == null ? 0 : track.countBelow(memtable.rowMark.slots());
    if (track == null || count == 0) {
      return false;
    }
    store = memtable.rows;
    entries = track.entries;
    lane = Bundle.lane(id);
    text = track.text;
    appliedDeletion = track.appliedDeletion;
    return true;
  }

  /** Lets go of the memtable. */
  public void unbind() {
    store = null;
    entries = NO_ENTRIES;
  }

  /** Returns the last deletion that none of these points is subject to. */
  public long appliedDeletion() {
    return appliedDeletion;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public long time(int place) {
    return entries[2 * place];
  }

  @Override
  public int floor(long time) {
    if (time < time(0) || time >= time(count - 1)) {
      return time < time(0) ? -1 : count - 1;
    }
    int found = 0;
    for (int candidates = count; candidates > 1; ) {
      int half = candidates >>> 1;
      found += time(found + half) <= time ? half : 0;
      candidates -= half;
    }
    return found;
  }

  @Override
  public void lookup(long time, boolean wantNext, Neighbours out) {
    RowStore rows = Objects.requireNonNull(store);
    int floor = floor(time);
    int previous = rows.lastWith(entries, floor, lane);
    out.hasPrevious = previous >= 0;
    if (previous >= 0) {
      long slot = rows.slot(entries[2 * previous + 1], lane);
      out.previousTime = time(previous);
      out.previousValue = text ? 0 : slot;
      out.previousText = text ? rows.text(slot) : null;
    }
    int next =
        wantNext && (previous < 0 || time(previous) != time) ? firstWith(rows, floor + 1) : count;
    out.hasNext = next < count;
    if (next < count) {
      long slot = rows.slot(entries[2 * next + 1], lane);
      out.nextTime = time(next);
      out.nextValue = text ? 0 : slot;
      out.nextText = text ? rows.text(slot) : null;
    }
  }

  /** Returns the first place from one on that has a value, or the count. */
  private int firstWith(RowStore rows, int from) {
    int low = from;
    int high = from < count && has(from) ? from : count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rows.lastWith(entries, middle, lane) < from) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean has(int place) {
    return ((RowTrack.present(entries[2 * place + 1]) >>> lane) & 1) != 0;
  }

  @Override
  public void copy(int from, int to, PointBuffer into) {
    RowStore rows = Objects.requireNonNull(store);
    int size = 0;
    for (int place = from; place < to; place++) {
      if (has(place)) {
        long slot = rows.slot(entries[2 * place + 1], lane);
        into.times[size] = time(place);
        if (text) {
          into.texts[size++] = rows.text(slot);
        } else {
          into.values[size++] = slot;
        }
      }
    }
    into.count = size;
  }
}
