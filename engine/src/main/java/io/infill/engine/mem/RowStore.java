package io.infill.engine.mem;

import io.infill.engine.collect.Heap;
import io.infill.engine.collect.IdMap;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The punctual rows of one memtable, in the order of their arrival. Values go to shared slabs, and
 * each bundle lists its rows in {@linkplain RowTrack tracks}.
 *
 * <p>It only grows, under one {@link MemtableEdit} at a time. A reader has a {@link Mark} and
 * ignores the rows beyond it, so it needs no lock and never sees half a batch.
 */
final class RowStore {
  private static final int SLAB_BITS = 10;
  private static final int SLAB = 1 << SLAB_BITS;
  private static final int BLOCK_BITS = 4;
  private static final int BLOCK = 1 << BLOCK_BITS;

  // About what these take of the heap.
  private static final int BLOCK_BYTES = 256;
  private static final int TRACK_BYTES = 88;
  private static final int TEXT_BYTES = 8;

  /** How far the store reached at one moment. */
  record Mark(int slots, int texts) {
    static final Mark START = new Mark(0, 0);
  }

  /** Neighbouring bundles, so that memory follows the ids in use and not the highest. */
  private static final class Block {
    final @Nullable RowTrack[] tracks = new RowTrack[BLOCK];

    /** The latest time of each bundle that is kept outside the store. */
    final long[] elsewhere = new long[BLOCK];

    /** Where the slots of its latest row end, so that a cut can pass it. */
    int end;

    Block() {
      Arrays.fill(elsewhere, Long.MIN_VALUE);
    }
  }

  private volatile IdMap<Block> blocks = IdMap.empty();
  private volatile long[][] slabs = new long[0][];
  private volatile byte[][] texts = new byte[0][];

  // Only the writer sees these.
  private int end;
  private int textCount;
  private long otherBytes;

  Mark mark() {
    return new Mark(end, textCount);
  }

  long bytes() {
    return (long) Long.BYTES * end + otherBytes;
  }

  /** Returns the first track of a bundle. */
  @Nullable RowTrack tracks(int bundle) {
    Block block = blocks.get(bundle >>> BLOCK_BITS);
    return block == null ? null : block.tracks[bundle & (BLOCK - 1)];
  }

  /** Returns the bundles that have tracks, in order. */
  IntStream bundles() {
    return blocks.entries().stream()
        .flatMapToInt(
            entry ->
                IntStream.range(0, BLOCK)
                    .filter(at -> entry.value().tracks[at] != null)
                    .map(at -> (entry.id() << BLOCK_BITS) | at));
  }

  /** Returns the array in which a row's slots lie, from {@link #start} on. */
  long[] slab(long slots) {
    return slabs[RowTrack.address(slots) >>> SLAB_BITS];
  }

  static int start(long slots) {
    return RowTrack.address(slots) & (SLAB - 1);
  }

  long slot(long slots, int lane) {
    return slab(slots)[start(slots) + Bundle.below(RowTrack.lanes(slots), lane)];
  }

  byte[] text(long slot) {
    return texts[(int) slot];
  }

  /** Returns the last place up to one at which a lane has a value, or -1. */
  int lastWith(long[] entries, int place, int lane) {
    long slots = place < 0 ? 0 : entries[2 * place + 1];
    if (((RowTrack.present(slots) >>> lane) & 1) != 0) {
      return place;
    }
    return ((RowTrack.lanes(slots) >>> lane) & 1) == 0 ? -1 : (int) slot(slots, lane);
  }

  /** Appends a row, unless it is not the latest of its lanes in this memtable. */
  boolean tryAdd(BundleRow row, long lastDeletion) {
    Block block = blockOf(row.bundle);
    int at = row.bundle & (BLOCK - 1);
    RowTrack track = null;
    for (RowTrack other = block.tracks[at]; other != null; other = other.next) {
      if ((other.lanes & row.lanes) != 0) {
        if (track != null) {
          return false;
        }
        track = other;
      }
    }
    if (row.time <= block.elsewhere[at]) {
      return false;
    }
    if (track == null) {
      track = block.tracks[at] = new RowTrack(block.tracks[at]);
      otherBytes += TRACK_BYTES;
    }
    int count = track.count();
    if (count == 0) {
      track.start(row.text, lastDeletion);
    } else if (row.time <= Math.max(track.deletedThrough, track.entries[2 * count - 2])) {
      return false;
    }
    append(track, count, row);
    block.end = end;
    return true;
  }

  private void append(RowTrack track, int count, BundleRow row) {
    int lanes = track.lanes | row.lanes;
    if (lanes != track.lanes) {
      track.lanes = lanes;
    }
    long[] entries = track.entries;
    if (2 * count == entries.length) {
      entries = Arrays.copyOf(entries, 2 * (count + Math.max(4, count / 2)));
      otherBytes += (long) Long.BYTES * (entries.length - 2 * count);
      track.entries = entries;
    }
    long slots = RowTrack.slots(allocate(Integer.bitCount(lanes)), row.lanes, lanes);
    long[] slab = slab(slots);
    int slot = start(slots);
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Bundle.first(left);
      if (((row.lanes >>> lane) & 1) == 0) {
        slab[slot++] = lastWith(entries, count - 1, lane);
      } else {
        slab[slot++] = row.text ? keep(row.texts[lane]) : row.values[lane];
      }
    }
    entries[2 * count] = row.time;
    entries[2 * count + 1] = slots;
    track.setCount(count + 1);
  }

  private int allocate(int slots) {
    int address = (end & (SLAB - 1)) + slots > SLAB ? (end | (SLAB - 1)) + 1 : end;
    int slab = address >>> SLAB_BITS;
    if (slab == slabs.length) {
      slabs = Arrays.copyOf(slabs, 2 * slab + 1);
    }
    long[][] all = slabs;
    if (all[slab] == null) {
      all[slab] = new long[SLAB];
    }
    end = Math.addExact(address, slots);
    return address;
  }

  private int keep(byte[] text) {
    if (textCount == texts.length) {
      texts = Arrays.copyOf(texts, 2 * textCount + 8);
    }
    byte[][] all = texts;
    all[textCount] = text;
    otherBytes += TEXT_BYTES + Heap.ofBytes(text.length);
    return textCount++;
  }

  /** Keeps rows through a time out, since the points kept elsewhere would override them. */
  void noteElsewhere(int bundle, long time) {
    long[] latest = blockOf(bundle).elsewhere;
    latest[bundle & (BLOCK - 1)] = Math.max(latest[bundle & (BLOCK - 1)], time);
  }

  /** Keeps rows through a time out of the tracks so far, where a deletion would hide them. */
  void noteDeleted(int bundle, long time) {
    for (RowTrack track = tracks(bundle); track != null; track = track.next) {
      track.deletedThrough = Math.max(track.deletedThrough, time);
    }
  }

  private Block blockOf(int bundle) {
    Block block = blocks.get(bundle >>> BLOCK_BITS);
    if (block == null) {
      block = new Block();
      blocks = blocks.with(bundle >>> BLOCK_BITS, block);
      otherBytes += BLOCK_BYTES;
    }
    return block;
  }

  /** Forgets the rows beyond a mark, which a refused batch left and no reader can see. */
  void cutAt(Mark mark) {
    if (end == mark.slots) {
      return;
    }
    for (IdMap.Entry<Block> entry : blocks.entries()) {
      if (entry.value().end <= mark.slots) {
        continue;
      }
      for (RowTrack first : entry.value().tracks) {
        for (RowTrack track = first; track != null; track = track.next) {
          track.setCount(track.countBelow(mark.slots));
        }
      }
    }
    for (int text = mark.texts; text < textCount; text++) {
      otherBytes -= TEXT_BYTES + Heap.ofBytes(texts[text].length);
    }
    Arrays.fill(texts, mark.texts, textCount, null);
    Arrays.fill(slabs, (mark.slots + SLAB - 1) >>> SLAB_BITS, slabs.length, null);
    textCount = mark.texts;
    end = mark.slots;
  }
}
