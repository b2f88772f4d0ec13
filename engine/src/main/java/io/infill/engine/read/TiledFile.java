package io.infill.engine.read;

import io.infill.engine.cache.Shelf;
import io.infill.engine.store.DataFile;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import java.io.IOException;

/** A data file with its tile index, and the shelf for its tiles. */
record TiledFile(DataFile file, TileFile reader, TileIndex index, Shelf<byte[]> tiles) {
  static TiledFile read(DataFile file) throws IOException {
    TileFile reader = (TileFile) file.reader();
    TileIndex index = reader.readTileIndex();
    return new TiledFile(file, reader, index, new Shelf<>(index.count()));
  }

  int weight() {
    return index.weight() + tiles.weight();
  }
}
