package io.infill.engine;

/** Sizes now, and totals since the database was opened. Only Infill implements this interface. */
public interface DatabaseStats {
  /** Returns the number of series. */
  int series();

  /** Returns the number of files of data that arrived in time order. */
  int sequenceFiles();

  /** Returns the number of files of late data. */
  int unsequenceFiles();

  /** Returns the size of all data files. */
  long fileBytes();

  /** Returns the memory that unflushed writes take. */
  long memtableBytes();

  /** Returns the memory that the files' time indexes take. */
  long indexBytes();

  /** Returns the memory that the cache takes. */
  long cacheBytes();

  /** Returns the size of the late and the small files, which compaction has yet to settle. */
  long compactionBacklogBytes();

  /** Returns the points written. */
  long pointsWritten();

  /** Returns the bytes of data files that flushes wrote. */
  long bytesFlushed();

  /** Returns the bytes of data files that compactions wrote. */
  long bytesCompacted();

  /** Returns the bytes read from data files. */
  long bytesRead();

  /** Returns an estimate, from a sample, of the reads that the cache answered. */
  long cacheHits();

  /** Returns the reads that went to a file. */
  long cacheMisses();
}
