package io.infill.tsfile.write;

import io.infill.tsfile.encoding.FloatEncoder;
import io.infill.tsfile.encoding.IntegerEncoder;
import io.infill.tsfile.encoding.StatisticsCodec;
import io.infill.tsfile.encoding.TextEncoder;
import io.infill.tsfile.encoding.TimeEncoder;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.io.Bitmap;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.ValueBits;
import io.infill.tsfile.value.ValueType;
import org.jspecify.annotations.Nullable;

/** Encodes lanes as a {@link PageReader}. It holds the scratch space, so a writer keeps one. */
final class PageEncoder {
  private final SharedTimes shared;
  private final TimeEncoder times;
  private final IntegerEncoder integers;
  private final FloatEncoder floats;
  private final TextEncoder texts;
  private final ByteWriter parts = new ByteWriter();
  private final ByteWriter head = new ByteWriter();
  private final int[] lengths = new int[2 * Bundle.LANES];

  PageEncoder(int maxPoints) {
    int maxRows = Math.min(PageReader.MAX_POINTS, 2 * maxPoints);
    shared = new SharedTimes(maxRows);
    times = new TimeEncoder(maxRows);
    integers = new IntegerEncoder(maxPoints);
    floats = new FloatEncoder(maxPoints, integers);
    texts = new TextEncoder(maxPoints, integers);
  }

  /**
   * Puts a page into an empty buffer.
   *
   * @param first the earliest time in any lane
   * @param statistics those of each lane, or null for a page without any
   */
  void write(
      WriteLane[] lanes, int mask, long first, Statistics @Nullable [] statistics, ByteWriter out) {
    shared.find(lanes, mask);
    boolean mixed = shared.size() > 1;
    for (int left = mask; left != 0; left &= left - 1) {
      mixed |= lanes[Bundle.first(left)].count() != shared.column(0).count;
    }
    int count = 0;
    for (; count < shared.size(); count++) {
      lengths[count] = writeTimes(shared.column(count), first);
    }
    for (int left = mask; left != 0; left &= left - 1) {
      int lane = Bundle.first(left);
      int start = parts.extend(1);
      if (mixed) {
        writeRows(lanes[lane], shared.columnOf(lane));
      }
      if (statistics != null) {
        writeStatistics(lanes[lane].type, statistics[lane], first);
      }
      int kind = writeValues(lane, lanes[lane]);
      parts.array()[start] = (byte) kind;
      lengths[count++] = parts.size() - start;
    }
    int longest = 0;
    for (int part = 0; part < count; part++) {
      longest |= lengths[part];
    }
    int lengthBytes = Bits.toBytes(Bits.width(longest));
    int header = PageReader.header(mask, shared.size(), lengthBytes, statistics != null, mixed);
    head.clear();
    head.putLowBytes(header, PageReader.HEADER_BYTES);
    for (int part = 0; part < count; part++) {
      head.putLowBytes(lengths[part], lengthBytes);
    }
    parts.prepend(head);
    out.take(parts);
  }

  private int writeTimes(SharedTimes.Column column, long first) {
    long offset = column.times[column.from] - first;
    int offsetBytes = Bits.toBytes(Bits.width(offset));
    int start = parts.size();
    parts.putLowBytes(column.count - 1, PageReader.TIMES_HEADER_BYTES);
    parts.putLowBytes(offset, offsetBytes);
    int encoding = times.write(column.times, column.from, column.count, parts);
    parts.array()[start + 2] = (byte) (encoding | (offsetBytes << 4));
    return parts.size() - start;
  }

  /** Says which time column a lane has, and which of its rows. */
  private void writeRows(WriteLane lane, int index) {
    SharedTimes.Column column = shared.column(index);
    if (lane.count() == column.count) {
      parts.putByte(index);
      return;
    }
    parts.putByte(index | PageReader.SOME_ROWS);
    int bitmap = Bitmap.append(parts, column.count);
    for (int i = lane.from, row = 0; i < lane.to; row++) {
      if (column.times[column.from + row] == lane.times[i]) {
        Bitmap.set(parts.array(), bitmap, row);
        i++;
      }
    }
  }

  private void writeStatistics(ValueType type, Statistics statistics, long first) {
    int start = parts.extend(1);
    parts.putVarint(statistics.firstTime() - first);
    StatisticsCodec.write(parts, type, statistics);
    parts.array()[start] = (byte) (parts.size() - start - 1);
  }

  /** Returns the column's kind. */
  private int writeValues(int place, WriteLane lane) {
    if (lane.type == ValueType.TEXT) {
      return ValueColumn.kind(
          lane.type, texts.write(lane.texts, lane.from, lane.count(), parts), 0);
    }
    if (ValueBits.isFloating(lane.type)) {
      boolean single = lane.type == ValueType.FLOAT;
      int encoding = floats.write(place, single, lane.values, lane.from, lane.count(), parts);
      return ValueColumn.kind(lane.type, encoding, floats.exponent());
    }
    integers.write(lane.values, lane.from, lane.count(), parts);
    return ValueColumn.kind(lane.type, ValueColumn.INTEGERS, 0);
  }
}
