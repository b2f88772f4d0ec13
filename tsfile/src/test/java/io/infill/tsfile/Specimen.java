package io.infill.tsfile;

import io.infill.tsfile.file.Framing;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesEntryCursor;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A small valid file, with the means to damage it behind the checksums and to read all of it. */
final class Specimen {
  private final byte[] bytes;

  /** The offset and length of each block. */
  private final List<int[]> blocks = new ArrayList<>();

  private Specimen(byte[] bytes) {
    this.bytes = bytes;
    int start = Framing.SIGNATURE_BYTES;
    for (int end = start + 1; end < bytes.length - Framing.SIGNATURE_BYTES; end++) {
      if (Bits.getInt(bytes, end) == Framing.checksum(start, bytes, start, end - start)) {
        blocks.add(new int[] {start, end - start});
        start = end + Framing.CHECKSUM_BYTES;
        end = start;
      }
    }
  }

  /** A series of each type, in encodings that vary with the seed, and one that LZ4 shrinks. */
  static Specimen random(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    List<Series> series = new ArrayList<>();
    for (ValueType type : ValueType.values()) {
      series.add(Series.random(random, series.size(), type, 1 + random.nextInt(100)));
    }
    Series repetitive = new Series(9, ValueType.TEXT, new long[] {1, 2});
    Arrays.fill(repetitive.texts, new byte[1200]);
    series.add(repetitive);
    series.add(series.get(0).sibling(random, 10, ValueType.DOUBLE));
    series.addAll(Series.device(random, 1, 2, 30));
    return new Specimen(MemoryFile.of(series, 70, true).bytes());
  }

  static Specimen ofVersion1() throws IOException {
    try (InputStream in = Specimen.class.getResourceAsStream("version-1.infill")) {
      return new Specimen(in.readAllBytes());
    }
  }

  byte[] bytes() {
    return bytes.clone();
  }

  /** Makes the checksums of a changed copy right again. */
  byte[] reseal(byte[] changed) {
    for (int[] block : blocks) {
      int checksum = Framing.checksum(block[0], changed, block[0], block[1]);
      Bits.setInt(changed, block[0] + block[1], checksum);
    }
    return changed;
  }

  /** Calls every reading method, going on past each clear error. Returns how many there were. */
  static int readAll(byte[] bytes) throws IOException {
    Reading reading = new Reading();
    reading.attempt(() -> reading.readFile(TsFiles.open(MemoryFile.of(bytes))));
    return reading.errors;
  }

  private interface Step {
    void run() throws IOException;
  }

  private static final class Reading {
    private final PointBuffer points = new PointBuffer();
    private final Neighbours neighbours = new Neighbours();
    private int errors;

    void attempt(Step step) throws IOException {
      try {
        step.run();
      } catch (FormatException e) {
        if (!e.getMessage().contains(MemoryFile.NAME)) {
          throw new AssertionError("the error does not name the file", e);
        }
        errors++;
      }
    }

    void readFile(TsFileReader reader) throws IOException {
      attempt(reader::verify);
      attempt(() -> reader.readTimeIndex().coarsen(350).coarsen(200).find(3));
      if (reader instanceof TileFile tiles) {
        readTiles(tiles);
      } else {
        readChunks((ChunkFile) reader);
      }
    }

    private void readTiles(TileFile file) throws IOException {
      TileIndex index = file.readTileIndex();
      for (int tile = 0; tile < index.count(); tile++) {
        byte[] bytes = file.readTile(index, tile);
        for (int at = 0; at < Math.min(100, Tile.pageCount(bytes)); at++) {
          for (int lane = 0; lane < Bundle.LANES; lane++) {
            int place = at;
            int id = Bundle.id(Tile.bundle(bytes, at), lane);
            attempt(() -> readPage(bytes, place, id));
          }
        }
      }
    }

    private void readPage(byte[] tile, int at, int id) throws IOException {
      PageReader page = new PageReader();
      if (page.open(MemoryFile.NAME, tile, at, id)) {
        attempt(() -> page.decode(points));
        attempt(page::statistics);
        attempt(page::describe);
        for (long time :
            new long[] {
              page.firstTime() - 1, page.firstTime() / 2 + page.lastTime() / 2, Long.MAX_VALUE
            }) {
          attempt(() -> page.lookup(time, true, neighbours));
        }
      }
    }

    private void readChunks(ChunkFile reader) throws IOException {
      attempt(() -> reader.series(4));
      SeriesEntryCursor cursor = reader.seriesCursor();
      for (SeriesMetadata next = cursor.next(); next != null; next = cursor.next()) {
        SeriesMetadata series = next;
        for (int i = 0; i < series.chunkCount(); i++) {
          int index = i;
          attempt(() -> readChunk(reader.chunk(series, index)));
        }
      }
    }

    private void readChunk(SeriesChunk chunk) throws IOException {
      for (int i = 0; i < chunk.pageCount(); i++) {
        int page = i;
        long first = chunk.firstTime(page);
        attempt(() -> chunk.decode(page, points));
        attempt(() -> chunk.statistics(page));
        attempt(() -> chunk.describe(page));
        attempt(() -> chunk.lookup(first - 1, true, neighbours));
        attempt(() -> chunk.lookup(first + 1, true, neighbours));
        attempt(() -> chunk.lookup(first / 2 + chunk.lastTime(page) / 2, true, neighbours));
      }
      chunk.lookup(Long.MAX_VALUE, true, neighbours);
    }
  }
}
