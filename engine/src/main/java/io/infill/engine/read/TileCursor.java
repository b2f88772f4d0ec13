package io.infill.engine.read;

import io.infill.engine.io.DiskFailures;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import org.jspecify.annotations.Nullable;

/** A cursor over one series in one file. Its unit is the whole file, then a tile, then a page. */
final class TileCursor extends SourceCursor {
  private final TiledFile file;
  private final TileIndex tiles;
  private final int id;
  private final BlockSource blocks;
  private PageReader reader = new PageReader();

  /** The statistics of the whole file, for as long as that is the unit. */
  private @Nullable Statistics total;

  private int tile = -1;
  private boolean tileDone;
  private byte @Nullable [] bytes;
  private int page;

  TileCursor(TiledFile file, int id, BlockSource blocks, Buffers buffers) {
    super(Rank.of(file.file().lineage()), file.file().lineage().appliedDeletion(), buffers);
    this.file = file;
    this.tiles = file.index();
    this.id = id;
    this.blocks = blocks;
    TileIndex.Total all = tiles.total(id);
    total = all == null || all.type() != buffers.type() ? null : all.statistics();
  }

  @Override
  boolean seekUnit(long key) {
    if (total != null) {
      setUnit(total.firstTime(), total.lastTime(), key);
      return key <= unitEnd;
    }
    try {
      return (bytes != null && seekPage(bytes, key)) || seekTile(key);
    } catch (FormatException e) {
      throw DiskFailures.of(e);
    }
  }

  private boolean seekTile(long key) {
    long time = buffers.key(key);
    int floor = tiles.floor(id, time);
    if (buffers.descending()) {
      tile = tiles.lastWith(id, tileDone ? Math.min(floor, tile - 1) : floor);
    } else {
      tile = tiles.firstWith(id, tileDone ? Math.max(floor, tile + 1) : floor);
      if (tile >= 0 && tiles.latest(tile, id) < time) {
        tile = tiles.firstWith(id, tile + 1);
      }
    }
    bytes = null;
    tileDone = false;
    if (tile >= 0) {
      setUnit(tiles.earliest(tile, id), tiles.latest(tile, id), key);
    }
    return tile >= 0;
  }

  private boolean seekPage(byte[] held, long key) {
    long time = buffers.key(key);
    int bundle = Bundle.of(id);
    int step = buffers.descending() ? -1 : 1;
    int floor = Tile.floorPage(held, bundle, time);
    for (page = step < 0 ? floor : Math.max(0, floor);
        page >= 0 && page < Tile.pageCount(held) && step * (Tile.bundle(held, page) - bundle) <= 0;
        page += step) {
      if (reader.open(file.reader().name(), held, page, id)) {
        reader.require(buffers.type());
        setUnit(reader.firstTime(), reader.lastTime(), key);
        if (key <= unitEnd) {
          return true;
        }
      }
    }
    tileDone = true;
    return false;
  }

  @Override
  boolean refine() {
    if (total != null) {
      total = null;
      return seekUnit(head);
    }
    if (bytes == null) {
      long key = head;
      bytes = blocks.tile(file, tile, id);
      tileDone = bytes == null;
      boolean found = seekUnit(key);
      boolean large =
          bytes != null && bytes.length > Buffers.KEPT_BYTES && Tile.pageCount(bytes) == 1;
      return found && (!large || copyOut());
    }
    PointBuffer decoded = buffers.takeIfDecoded(bytes, page);
    return setPoints(decoded != null ? decoded : decode(buffers.take(bytes, page)));
  }

  /** Decodes the only page of a tile at once, so that the other lanes need not stay in memory. */
  private boolean copyOut() {
    PointBuffer decoded = decode(buffers.take(this, tile));
    reader = new PageReader();
    bytes = null;
    tileDone = true;
    return setPoints(decoded);
  }

  private PointBuffer decode(PointBuffer into) {
    try {
      reader.decode(into);
    } catch (FormatException e) {
      throw DiskFailures.of(e);
    }
    blocks.countPage();
    return buffers.orient(into);
  }

  @Override
  int largestBlock() {
    int largest = 0;
    int first = tiles.firstWith(id, tiles.floor(id, Long.MIN_VALUE));
    for (int at = first; at >= 0; at = tiles.firstWith(id, at + 1)) {
      largest = Math.max(largest, tiles.loadedBytes(at));
    }
    return largest;
  }

  @Override
  @Nullable Statistics statistics() {
    try {
      return total != null || bytes == null ? total : reader.statistics();
    } catch (FormatException e) {
      throw DiskFailures.of(e);
    }
  }
}
