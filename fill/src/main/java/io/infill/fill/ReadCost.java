package io.infill.fill;

/**
 * What a query has read so far, from caches or from disk.
 *
 * @param filesTotal the data files in its snapshot
 * @param filesUnpacked the files of which more than the in-memory time index was consulted
 * @param chunksRead the tiles that were opened, or in files of format 1 the chunks
 * @param pagesDecoded the pages that were decoded or searched
 * @param bytesRead the stored size of those tiles and chunks
 */
public record ReadCost(
    long filesTotal, long filesUnpacked, long chunksRead, long pagesDecoded, long bytesRead) {
  /** The cost of a result that reads no data. */
  public static final ReadCost NONE = new ReadCost(0, 0, 0, 0, 0);

  /** Returns the cost of this query and another on the same snapshot. */
  public ReadCost plus(ReadCost other) {
    return new ReadCost(
        Math.max(filesTotal, other.filesTotal),
        filesUnpacked + other.filesUnpacked,
        chunksRead + other.chunksRead,
        pagesDecoded + other.pagesDecoded,
        bytesRead + other.bytesRead);
  }
}
