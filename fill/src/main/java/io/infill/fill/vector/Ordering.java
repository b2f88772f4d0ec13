package io.infill.fill.vector;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An order of rows by some of their columns. NaN sorts after every number. */
public record Ordering(List<Key> keys) {
  private static final int LEAST_FOR_RADIX = 64;
  private static final int DIGITS = 256;

  /** One column of an order. */
  public record Key(int column, boolean descending, boolean nullsFirst) {
    public int compare(Vector some, int row, Vector others, int otherRow) {
      if (some.isNull(row) || others.isNull(otherRow)) {
        int order = Boolean.compare(some.isNull(row), others.isNull(otherRow));
        return nullsFirst ? -order : order;
      }
      int order = some.compare(row, others, otherRow);
      return descending ? -order : order;
    }
  }

  /** Returns the ascending order of the columns in [from, to). */
  public static Ordering ascending(int from, int to) {
    return new Ordering(IntStream.range(from, to).mapToObj(i -> new Key(i, false, false)).toList());
  }

  public int compare(Chunk some, int row, Chunk others, int otherRow) {
    for (int i = 0; i < keys.size(); i++) {
      Key key = keys.get(i);
      int order = key.compare(some.column(key.column), row, others.column(key.column), otherRow);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** Returns the numbers of some rows in this order; those that tie keep theirs. */
  public int[] sort(Chunk rows, Runnable check) {
    int size = rows.size();
    int[] order = new int[size];
    Arrays.setAll(order, row -> row);
    int sorted = 1;
    while (sorted < size && compare(rows, sorted - 1, rows, sorted) <= 0) {
      sorted++;
    }
    // Each pass is stable, so the first key goes last.
    for (int i = keys.size() - 1; i >= 0 && sorted < size; i--) {
      check.run();
      Key key = keys.get(i);
      if (!rows.column(key.column).isConstant()) {
        sortBy(key, rows.column(key.column), order, check);
      }
    }
    return order;
  }

  private static void sortBy(Key key, Vector column, int[] order, Runnable check) {
    int[] ranks = column.isText() ? ranks(column, order.length, check) : null;
    long flip = key.descending ? Long.MAX_VALUE : Long.MIN_VALUE;
    long[] codes = new long[order.length];
    int[] rows = new int[order.length];
    int count = 0;
    int nulls = 0;
    for (int row : order) {
      if (column.isNull(row)) {
        order[nulls++] = row;
      } else {
        codes[count] = (ranks == null ? column.code(row) : ranks[row]) ^ flip;
        rows[count++] = row;
      }
    }
    System.arraycopy(order, 0, order, key.nullsFirst ? 0 : count, nulls);
    System.arraycopy(sortUnsigned(codes, rows, count), 0, order, key.nullsFirst ? nulls : 0, count);
  }

  /** Returns for each row the place of its text among the distinct ones. */
  private static int[] ranks(Vector column, int size, Runnable check) {
    KeyTable distinct = new KeyTable(List.of(column.type()));
    Vector[] columns = {column};
    int[] ranks = new int[size];
    for (int row = 0; row < size; ) {
      int end = KeyTable.runEnd(columns, row, size);
      Arrays.fill(ranks, row, end, distinct.add(columns, row));
      row = end;
    }
    check.run();
    Vector texts = distinct.keys()[0];
    Integer[] ids = new Integer[distinct.size()];
    Arrays.setAll(ids, id -> id);
    Key ascending = new Key(0, false, false);
    Arrays.sort(ids, (a, b) -> ascending.compare(texts, a, texts, b));
    int[] rankOfId = new int[ids.length];
    for (int rank = 0; rank < ids.length; rank++) {
      rankOfId[ids[rank]] = rank;
    }
    Arrays.setAll(ranks, row -> rankOfId[ranks[row]]);
    return ranks;
  }

  private static int[] sortUnsigned(long[] codes, int[] rows, int count) {
    if (count < LEAST_FOR_RADIX) {
      insertionSort(codes, rows, count);
      return rows;
    }
    long differing = 0;
    for (int i = 1; i < count; i++) {
      differing |= codes[i] ^ codes[0];
    }
    long[] otherCodes = new long[count];
    int[] otherRows = new int[count];
    while (differing != 0) {
      int shift = Long.numberOfTrailingZeros(differing);
      differing &= ~((DIGITS - 1L) << shift);
      distribute(codes, rows, count, shift, otherCodes, otherRows);
      long[] spareCodes = codes;
      int[] spareRows = rows;
      codes = otherCodes;
      rows = otherRows;
      otherCodes = spareCodes;
      otherRows = spareRows;
    }
    return rows;
  }

  private static void distribute(
      long[] codes, int[] rows, int count, int shift, long[] toCodes, int[] toRows) {
    int[] starts = new int[DIGITS + 1];
    for (int i = 0; i < count; i++) {
      starts[((int) (codes[i] >>> shift) & (DIGITS - 1)) + 1]++;
    }
    for (int digit = 0; digit < DIGITS; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int i = 0; i < count; i++) {
      int to = starts[(int) (codes[i] >>> shift) & (DIGITS - 1)]++;
      toCodes[to] = codes[i];
      toRows[to] = rows[i];
    }
  }

  private static void insertionSort(long[] codes, int[] rows, int count) {
    for (int i = 1; i < count; i++) {
      long code = codes[i];
      int row = rows[i];
      int at = i;
      for (; at > 0 && Long.compareUnsigned(codes[at - 1], code) > 0; at--) {
        codes[at] = codes[at - 1];
        rows[at] = rows[at - 1];
      }
      codes[at] = code;
      rows[at] = row;
    }
  }
}
