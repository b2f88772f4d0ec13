package io.infill.tsfile.tile;

import io.infill.tsfile.encoding.StatisticsCodec;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.file.Framing;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.ValueType;
import io.infill.tsfile.write.TileIndexWriter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's tiles lie, and which bundles and times each starts and ends with. For series with
 * a long history in the file it also has the statistics of all of it. Immutable.
 */
public final class TileIndex {
  /** Where a lookup gets its tiles. An array need only last until the next call. */
  public interface Tiles {
    byte[] tile(int index);

    /** Is told of each page that a lookup reads. */
    void countPage();
  }

  /** The start of a tile's first page, the end of its last, and the lanes of all its pages. */
  public record Bounds(int firstBundle, long firstTime, int lastBundle, long lastTime, int lanes) {}

  /** All the points that a file has of one series. */
  public record Total(int id, ValueType type, Statistics statistics) {}

  private static final int MIN_ENTRY_BYTES = 7;

  private final String fileName;
  private final int count;
  private final int[] firstBundles;
  private final int[] lastBundles;
  private final long[] firstTimes;
  private final long[] lastTimes;
  private final char[] lanes;

  /** Where each tile starts, and then where the last one ends. */
  private final long[] offsets;

  private final int[] plainBytes;

  // Totals stay encoded: few queries ask, and parsed they would outweigh the rest.
  private final byte[] totals;
  private final int[] totalIds;
  private final int[] totalStarts;

  /** Parses what {@link TileIndexWriter} wrote. */
  TileIndex(String fileName, ByteReader in) {
    this.fileName = fileName;
    count = in.getSize();
    if (count > in.remaining() / MIN_ENTRY_BYTES) {
      throw in.corrupt("the tile index is cut short");
    }
    firstBundles = new int[count];
    lastBundles = new int[count];
    firstTimes = new long[count];
    lastTimes = new long[count];
    lanes = new char[count];
    offsets = new long[count + 1];
    plainBytes = new int[count];
    offsets[0] = Framing.SIGNATURE_BYTES;
    for (int tile = 0; tile < count; tile++) {
      readEntry(in, tile);
    }
    totals = in.getBytes(in.remaining());
    IntStream.Builder ids = IntStream.builder();
    IntStream.Builder starts = IntStream.builder();
    for (ByteReader rest = totalsFrom(0); rest.remaining() > 0; ) {
      starts.add(totals.length - rest.remaining());
      ids.add(readTotal(rest).id());
    }
    totalIds = ids.build().toArray();
    totalStarts = starts.build().toArray();
  }

  private ByteReader totalsFrom(int start) {
    return new ByteReader(fileName, totals, start, totals.length);
  }

  private static Total readTotal(ByteReader in) {
    int id = in.getIndex();
    int code = in.getByte();
    if (code >= ValueColumn.TYPES.size()) {
      throw in.corrupt("series " + id + " has an unknown type");
    }
    ValueType type = ValueColumn.TYPES.get(code);
    return new Total(id, type, StatisticsCodec.read(in, type, in.getSignedVarint()));
  }

  private void readEntry(ByteReader in, int tile) {
    offsets[tile + 1] = offsets[tile] + in.getIndex();
    plainBytes[tile] = in.getIndex();
    firstBundles[tile] = in.getIndexAfter(tile == 0 ? 0 : lastBundles[tile - 1]);
    lastBundles[tile] = in.getIndexAfter(firstBundles[tile]);
    firstTimes[tile] = (tile == 0 ? 0 : lastTimes[tile - 1]) + in.getSignedVarint();
    lastTimes[tile] = firstTimes[tile] + in.getSignedVarint();
    lanes[tile] = (char) in.getIndex();
    boolean overlaps =
        tile > 0
            && firstBundles[tile] == lastBundles[tile - 1]
            && firstTimes[tile] <= lastTimes[tile - 1];
    if (overlaps || lastBundles[tile] > Bundle.LAST || loadedBytes(tile) > Tile.MAX_BYTES) {
      throw in.corrupt("it has a tile that is too large or out of order");
    }
  }

  public int count() {
    return count;
  }

  /** The bytes that a tile takes in the file. */
  public int storedBytes(int tile) {
    return (int) (offsets[tile + 1] - offsets[tile]);
  }

  /** The bytes that it takes once it is read. */
  public int loadedBytes(int tile) {
    return Math.max(storedBytes(tile), plainBytes[tile]);
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    return (int)
        Math.min(Integer.MAX_VALUE, 256 + 38L * count + 8L * totalIds.length + totals.length);
  }

  public @Nullable Total total(int id) {
    int found = Arrays.binarySearch(totalIds, id);
    return found < 0 ? null : readTotal(totalsFrom(totalStarts[found]));
  }

  /** A time that no point of a series in a tile is before. */
  public long earliest(int tile, int id) {
    return firstBundles[tile] == Bundle.of(id) ? firstTimes[tile] : Long.MIN_VALUE;
  }

  /** A time that none is after. */
  public long latest(int tile, int id) {
    return lastBundles[tile] == Bundle.of(id) ? lastTimes[tile] : Long.MAX_VALUE;
  }

  /** The last tile that starts with an earlier bundle, or with this one by a time; or -1. */
  public int floor(int id, long time) {
    int bundle = Bundle.of(id);
    int found = -1;
    for (int candidates = count + 1; candidates > 1; ) {
      int half = candidates >>> 1;
      int other = firstBundles[found + half];
      int after =
          other == bundle ? Bits.belowMask(time, firstTimes[found + half]) : (bundle - other) >> 31;
      found += half & ~after;
      candidates -= half;
    }
    return found;
  }

  /** The last tile up to one, itself at most a {@link #floor}, that may have a series; or -1. */
  public int lastWith(int id, int from) {
    for (int tile = from; tile >= 0 && lastBundles[tile] >= Bundle.of(id); tile--) {
      if ((lanes[tile] & Bundle.bit(id)) != 0) {
        return tile;
      }
    }
    return -1;
  }

  /** The first tile from one on that may have a series; or -1. */
  public int firstWith(int id, int from) {
    int bundle = Bundle.of(id);
    for (int tile = Math.max(0, from); tile < count && firstBundles[tile] <= bundle; tile++) {
      if (lastBundles[tile] >= bundle && (lanes[tile] & Bundle.bit(id)) != 0) {
        return tile;
      }
    }
    return -1;
  }

  /**
   * Finds a series' latest point at or before a time. If {@code wantNext} is set and no point lies
   * exactly at the time, it also finds the earliest point after it.
   */
  public void lookup(
      Tiles tiles,
      PageReader page,
      int id,
      ValueType type,
      long time,
      boolean wantNext,
      Neighbours out) {
    out.hasPrevious = false;
    out.hasNext = false;
    int floor = floor(id, time);
    for (int tile = lastWith(id, floor); tile >= 0; tile = lastWith(id, tile - 1)) {
      lookupIn(tiles, tile, page, id, type, time, wantNext && tile == floor, out);
      if (out.hasPrevious) {
        break;
      }
    }
    for (int tile = floor; wantNext && lacksNext(time, out); ) {
      tile = firstWith(id, tile + 1);
      if (tile < 0) {
        break;
      }
      lookupIn(tiles, tile, page, id, type, time, true, out);
    }
  }

  private void lookupIn(
      Tiles tiles,
      int index,
      PageReader page,
      int id,
      ValueType type,
      long time,
      boolean wantNext,
      Neighbours out) {
    byte[] tile = tiles.tile(index);
    int bundle = Bundle.of(id);
    int floor = Tile.floorPage(tile, bundle, time);
    for (int at = floor; at >= 0 && !out.hasPrevious && Tile.bundle(tile, at) == bundle; at--) {
      if (page.open(fileName, tile, at, id)) {
        page.require(type);
        page.lookup(time, wantNext && at == floor, out);
        tiles.countPage();
      }
    }
    for (int at = floor + 1; wantNext && lacksNext(time, out); at++) {
      if (at == Tile.pageCount(tile) || Tile.bundle(tile, at) != bundle) {
        break;
      }
      if (page.open(fileName, tile, at, id)) {
        page.require(type);
        page.lookup(time, true, out);
        tiles.countPage();
      }
    }
  }

  private static boolean lacksNext(long time, Neighbours found) {
    return !found.hasNext && !(found.hasPrevious && found.previousTime == time);
  }

  public Bounds bounds(int tile) {
    return new Bounds(
        firstBundles[tile], firstTimes[tile], lastBundles[tile], lastTimes[tile], lanes[tile]);
  }

  int totalCount() {
    return totalIds.length;
  }

  long offset(int tile) {
    return offsets[tile];
  }

  /** A tile's length once decompressed, or 0 if it is not compressed. */
  int plainBytes(int tile) {
    return plainBytes[tile];
  }
}
