package io.infill.engine.folder;

import io.infill.engine.DataType;
import io.infill.engine.collect.Order;
import io.infill.engine.read.StoredTypes;
import io.infill.engine.schema.Catalog;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import io.infill.tsfile.write.PageCutter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Points in the order of their arrival, which are sorted only when they are written. */
final class BulkRows {
  /** What an array and its owner take besides the elements. */
  private static final int OVERHEAD = 48;

  private static final int LANES_AT = 1;
  private static final int VALUES_AT = 2;

  /** The rows of one bundle: a time, a mask of lanes, and for each lane bits or a text's place. */
  private static final class Rows {
    long[] cells = new long[0];
    int size;
    int count;
    int lastRow;
  }

  private final List<byte[]> texts = new ArrayList<>();
  private @Nullable Rows[] byBundle = new Rows[0];
  private long bytes;
  private long largestBundle;

  /** Returns the memory that they take, with what sorting the largest bundle will. */
  long bytes() {
    return bytes + 3 * largestBundle;
  }

  void add(int id, long time, byte[] text) {
    add(id, time, texts.size());
    texts.add(text);
    bytes += OVERHEAD + text.length;
  }

  void add(int id, long time, long bits) {
    Rows rows = rowsOf(Bundle.of(id));
    if (rows.cells.length - rows.size <= VALUES_AT) {
      grow(rows);
    }
    long[] cells = rows.cells;
    int bit = Bundle.bit(id);
    if (rows.count == 0 || cells[rows.lastRow] != time || cells[rows.lastRow + LANES_AT] >= bit) {
      rows.lastRow = rows.size;
      rows.size += VALUES_AT;
      rows.count++;
      cells[rows.lastRow] = time;
    }
    cells[rows.lastRow + LANES_AT] |= bit;
    cells[rows.size++] = bits;
  }

  private Rows rowsOf(int bundle) {
    if (bundle >= byBundle.length) {
      byBundle = Arrays.copyOf(byBundle, 2 * bundle + 1);
    }
    Rows rows = byBundle[bundle];
    if (rows == null) {
      rows = new Rows();
      byBundle[bundle] = rows;
      bytes += OVERHEAD;
    }
    return rows;
  }

  private void grow(Rows rows) {
    int more = Math.max(Bundle.LANES, rows.cells.length / 2);
    rows.cells = Arrays.copyOf(rows.cells, rows.cells.length + more);
    bytes += (long) Long.BYTES * more;
    largestBundle = Math.max(largestBundle, (long) Long.BYTES * rows.cells.length);
  }

  /** Writes all in order. Of two points with the same series and time, the later one counts. */
  void write(Catalog catalog, PageCutter pages) throws IOException {
    DataType[] types = new DataType[Bundle.LANES];
    for (int bundle = 0; bundle < byBundle.length; bundle++) {
      Rows rows = byBundle[bundle];
      if (rows != null) {
        byBundle[bundle] = null;
        catalog.types(bundle, types);
        PointBuffer[] lanes = sorted(rows);
        for (int lane = 0; lane < Bundle.LANES; lane++) {
          PointBuffer points = lanes[lane];
          if (points.count > 0) {
            ValueType type = StoredTypes.of(types[lane]);
            pages.add(Bundle.id(bundle, lane), type, typed(points, type), 0, points.count, 0);
          }
        }
        pages.writeBundle();
      }
    }
  }

  private static PointBuffer[] sorted(Rows rows) {
    long[] cells = rows.cells;
    long[] times = new long[rows.count];
    int[] starts = new int[rows.count];
    int[] counts = new int[Bundle.LANES];
    for (int row = 0, at = 0; row < rows.count; row++) {
      times[row] = cells[at];
      starts[row] = at;
      int mask = (int) cells[at + LANES_AT];
      for (int left = mask; left != 0; left &= left - 1) {
        counts[Bundle.first(left)]++;
      }
      at += VALUES_AT + Integer.bitCount(mask);
    }
    int[] order = Order.strictlyAscends(times) ? null : Order.of(times);
    PointBuffer[] lanes = new PointBuffer[Bundle.LANES];
    for (int lane = 0; lane < Bundle.LANES; lane++) {
      lanes[lane] = new PointBuffer();
      // Lanes with the very same array of times are encoded faster.
      lanes[lane].times = order == null && counts[lane] == rows.count ? times : lanes[lane].times;
      lanes[lane].reserve(ValueType.INT64, counts[lane]);
    }
    for (int row = 0; row < rows.count; row++) {
      int start = starts[order == null ? row : order[row]];
      long time = cells[start];
      int at = start + VALUES_AT;
      for (int left = (int) cells[start + LANES_AT]; left != 0; left &= left - 1) {
        PointBuffer points = lanes[Bundle.first(left)];
        boolean repeated = points.count > 0 && points.times[points.count - 1] == time;
        int place = repeated ? points.count - 1 : points.count++;
        points.times[place] = time;
        points.values[place] = cells[at++];
      }
    }
    return lanes;
  }

  private PointBuffer typed(PointBuffer points, ValueType type) {
    if (type == ValueType.TEXT) {
      points.texts = new byte[points.count][];
      Arrays.setAll(points.texts, i -> texts.get((int) points.values[i]));
    }
    return points;
  }
}
