package io.infill.tsfile.tile;

import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Exactly which series a file has, which its time index says only of a small database. It is runs
 * of consecutive bundles that have the same lanes. Immutable.
 */
public final class SeriesList implements IntPredicate {
  /** Encodes a list from its bundles, given in order. */
  public static final class Writer {
    private final ByteWriter block = new ByteWriter();
    private int written;
    private int first;
    private int count;
    private int lanes;

    public void add(int bundle, int mask) {
      if (bundle != first + count || mask != lanes) {
        endRun();
        first = bundle;
        lanes = mask;
      }
      count++;
    }

    private void endRun() {
      if (count > 0) {
        block.putVarint(first - written);
        block.putVarint(count);
        block.putVarint(lanes);
        written = first + count;
        count = 0;
      }
    }

    public ByteWriter finish() {
      endRun();
      block.putByte(0);
      return block;
    }
  }

  private final int[] firsts;
  private final int[] ends;
  private final int[] lanes;
  private int runs;

  SeriesList(ByteReader in) {
    firsts = new int[in.remaining() / 3 + 1];
    ends = new int[firsts.length];
    lanes = new int[firsts.length];
    for (; in.remaining() > 1; runs++) {
      firsts[runs] = in.getIndexAfter(runs == 0 ? 0 : ends[runs - 1]);
      ends[runs] = in.getIndexAfter(firsts[runs]);
      lanes[runs] = in.getIndex();
      if (ends[runs] == firsts[runs]) {
        throw in.corrupt("its list of series has an empty run");
      }
    }
  }

  @Override
  public boolean test(int id) {
    int found = Arrays.binarySearch(firsts, 0, runs, Bundle.of(id));
    int run = found >= 0 ? found : -found - 2;
    return run >= 0 && Bundle.of(id) < ends[run] && (lanes[run] & Bundle.bit(id)) != 0;
  }

  long count() {
    return IntStream.range(0, runs)
        .mapToLong(run -> (long) (ends[run] - firsts[run]) * Integer.bitCount(lanes[run]))
        .sum();
  }
}
