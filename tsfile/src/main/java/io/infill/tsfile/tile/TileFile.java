package io.infill.tsfile.tile;

import io.infill.tsfile.file.Framing;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.Compression;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.util.function.IntPredicate;

/**
 * A data file of version 2: {@linkplain Tile tiles}, a list of their series, their index, and the
 * time index.
 */
public final class TileFile extends TsFileReader {
  private final int tileIndexLength;
  private final int seriesListLength;

  public TileFile(FileInput in, long fileLength, long rootOffset, ByteReader root) {
    super(in, fileLength, rootOffset, root);
    tileIndexLength = root.getIndex();
    seriesListLength = root.getIndex();
    root.expectEnd();
  }

  @Override
  public IntPredicate readSeriesIds() throws IOException {
    return readSeriesList();
  }

  SeriesList readSeriesList() throws IOException {
    long offset = timeIndexOffset - tileIndexLength - seriesListLength;
    return new SeriesList(Framing.readFields(in, fileLength, offset, seriesListLength));
  }

  public TileIndex readTileIndex() throws IOException {
    long offset = timeIndexOffset - tileIndexLength;
    TileIndex index =
        new TileIndex(name(), Framing.readFields(in, fileLength, offset, tileIndexLength));
    // The blocks must fill the file, or some bytes would have no checksum.
    if (index.offset(index.count()) != offset - seriesListLength) {
      throw corrupt("its blocks do not fill it");
    }
    return index;
  }

  /** Reads a tile into a new array. */
  public byte[] readTile(TileIndex index, int tile) throws IOException {
    return readTile(index, tile, Framing.NO_ROOM);
  }

  /** Reads a tile, into an array of the caller's if that is large enough. */
  public byte[] readTile(TileIndex index, int tile, byte[] room) throws IOException {
    int storedBytes = index.storedBytes(tile);
    byte[] bytes = Framing.readBlock(in, fileLength, index.offset(tile), storedBytes, room);
    int length = storedBytes - Framing.CHECKSUM_BYTES;
    if (index.plainBytes(tile) != 0) {
      bytes = Compression.decompress(name(), bytes, length, index.plainBytes(tile));
      length = index.plainBytes(tile);
    }
    Tile.check(name(), bytes, length);
    return bytes;
  }

  @Override
  public void verify() throws IOException {
    new TileVerifier(this).run();
  }
}
