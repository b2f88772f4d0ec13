package io.infill.tsfile.write;

import io.infill.tsfile.encoding.StatisticsCodec;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.ValueType;

/** Encodes a {@link TileIndex}. */
public final class TileIndexWriter {
  private final ByteWriter tiles = new ByteWriter();
  private final ByteWriter totals = new ByteWriter();
  private int count;
  private int lastBundle;
  private long lastTime;

  void addTile(TileIndex.Bounds bounds, int storedBytes, int plainBytes) {
    tiles.putVarint(storedBytes);
    tiles.putVarint(plainBytes);
    tiles.putVarint(bounds.firstBundle() - lastBundle);
    tiles.putVarint(bounds.lastBundle() - bounds.firstBundle());
    tiles.putSignedVarint(bounds.firstTime() - lastTime);
    tiles.putSignedVarint(bounds.lastTime() - bounds.firstTime());
    tiles.putVarint(bounds.lanes());
    lastBundle = bounds.lastBundle();
    lastTime = bounds.lastTime();
    count++;
  }

  void addTotal(int id, ValueType type, Statistics statistics) {
    totals.putVarint(id);
    totals.putByte(ValueColumn.TYPES.indexOf(type));
    totals.putSignedVarint(statistics.firstTime());
    StatisticsCodec.write(totals, type, statistics);
  }

  ByteWriter finish() {
    ByteWriter block = new ByteWriter();
    block.putVarint(count);
    block.putAll(tiles);
    block.putAll(totals);
    return block;
  }
}
