package io.infill.tsfile;

import java.io.IOException;

/** Writes the blocks of series entries as they fill, and at the end the root that lists them. */
final class SeriesIndexWriter {
  private static final int BLOCK_BYTES = 4096;

  private final BlockOutput out;
  private final ByteWriter chunks = new ByteWriter();
  private final ByteWriter entryHead = new ByteWriter();
  private final ByteWriter block = new ByteWriter();
  private final ByteWriter blockList = new ByteWriter();

  private int chunkCount;
  private long firstChunkOffset;
  private long lastTime;

  private long baseTime;
  private int blockFirstId;
  private long nextId;

  private int blockCount;
  private int seriesCount;
  private long pointCount;

  SeriesIndexWriter(BlockOutput out) {
    this.out = out;
  }

  /** Notes the chunk that was just written. */
  void addChunk(ValueType type, Statistics statistics, int storedBytes, int plainBytes) {
    chunks.putVarint(storedBytes);
    chunks.putVarint(plainBytes);
    if (chunkCount++ == 0) {
      firstChunkOffset = out.position() - storedBytes;
      if (block.size() == 0) {
        baseTime = statistics.firstTime();
      }
      chunks.putSignedVarint(statistics.firstTime() - baseTime);
    } else {
      chunks.putVarint(statistics.firstTime() - lastTime);
    }
    StatisticsCodec.write(chunks, type, statistics);
    lastTime = statistics.lastTime();
    pointCount += statistics.count();
  }

  /** Makes an entry of the chunks since the last one, of which there must be some. */
  void endSeries(int id, ValueType type) throws IOException {
    if (block.size() == 0) {
      block.putSignedVarint(baseTime);
      blockFirstId = id;
      nextId = id;
    }
    entryHead.clear();
    entryHead.putByte(SeriesMetadata.TYPES.indexOf(type));
    entryHead.putVarint(chunkCount);
    entryHead.putVarint(firstChunkOffset);
    block.putVarint(id - nextId);
    block.putVarint((long) entryHead.size() + chunks.size());
    block.putAll(entryHead);
    block.putAll(chunks);
    nextId = id + 1L;
    seriesCount++;
    chunks.clear();
    chunkCount = 0;
    if (block.size() >= BLOCK_BYTES) {
      writeBlock();
    }
  }

  /** Writes the last block, the time index, the root and the footer. */
  void finish(ByteWriter timeIndex) throws IOException {
    if (block.size() > 0) {
      writeBlock();
    }
    ByteWriter root = new ByteWriter();
    root.putVarint(out.write(timeIndex));
    root.putInt(out.fingerprint());
    root.putVarint(pointCount);
    root.putVarint(seriesCount);
    root.putVarint(blockCount);
    root.putAll(blockList);
    out.finish(root);
  }

  private void writeBlock() throws IOException {
    blockList.putVarint(blockFirstId);
    blockList.putVarint(out.position());
    blockList.putVarint(out.write(block));
    blockCount++;
    block.clear();
  }
}
