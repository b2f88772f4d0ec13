package io.infill.tsfile;

/** Collects encoded pages, and lays them out as a {@link Chunk}. */
final class ChunkBuilder {
  private static final int FULL_BYTES = 16 << 10;

  private final ByteWriter pages = new ByteWriter();
  private final Statistics[] statistics = new Statistics[Chunk.MAX_PAGES];
  private final int[] ends = new int[Chunk.MAX_PAGES];
  private final ByteWriter chunk = new ByteWriter();
  private int pageCount;

  /** Where to write a page, before calling {@link #endPage}. */
  ByteWriter pages() {
    return pages;
  }

  void endPage(Statistics ofPage) {
    statistics[pageCount] = ofPage;
    ends[pageCount++] = pages.size();
  }

  boolean isEmpty() {
    return pageCount == 0;
  }

  boolean isFull() {
    return pageCount == Chunk.MAX_PAGES || pages.size() >= FULL_BYTES;
  }

  Statistics statistics(ValueType type) {
    Tally tally = new Tally(type);
    for (int page = 0; page < pageCount; page++) {
      tally.add(statistics[page]);
    }
    return tally.toStatistics();
  }

  /** Returns the chunk's bytes, valid until the next call, and starts a new chunk. */
  ByteWriter finish(ValueType type) {
    chunk.clear();
    chunk.extend(pageCount * Chunk.ENTRY_BYTES);
    for (int page = 0; page < pageCount; page++) {
      int entry = page * Chunk.ENTRY_BYTES;
      int start = page == 0 ? 0 : ends[page - 1];
      chunk.setLong(entry, statistics[page].firstTime());
      chunk.setInt(entry + 8, chunk.size());
      chunk.putBytes(pages.array(), start, ends[page] - start);
      chunk.setInt(entry + 12, chunk.size());
      if (pageCount > 1) {
        StatisticsCodec.write(chunk, type, statistics[page]);
      }
    }
    pages.clear();
    pageCount = 0;
    return chunk;
  }
}
