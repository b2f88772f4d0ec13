package io.infill.engine.inspect;

import io.infill.engine.DataType;
import io.infill.engine.inspect.FolderView.Figures;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.DataFile;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesEntryCursor;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Walks the series of a data file of either format, and their chunks or tiles and pages. */
final class FileParts {
  private final Catalog catalog;
  private final boolean pages;
  private final FolderView.Visitor visitor;

  private record PagePart(String encodings, Statistics statistics) {}

  private record TilePart(
      int index, int storedBytes, Statistics statistics, List<PagePart> pages) {}

  FileParts(Catalog catalog, boolean pages, FolderView.Visitor visitor) {
    this.catalog = catalog;
    this.pages = pages;
    this.visitor = visitor;
  }

  void visit(DataFile file) throws IOException {
    if (file.reader() instanceof ChunkFile chunks) {
      visitChunks(file, chunks);
    } else {
      visitTiles(file, (TileFile) file.reader());
    }
  }

  private void series(int id, ValueType stored, Statistics statistics) {
    SeriesHandle handle = catalog.find(id);
    visitor.series(
        handle == null ? "(dropped series " + id + ")" : handle.path(),
        handle == null ? DataType.valueOf(stored.name()) : handle.type(),
        Figures.of(statistics));
  }

  private void visitChunks(DataFile file, ChunkFile reader) throws IOException {
    SeriesEntryCursor cursor = reader.seriesCursor();
    for (SeriesMetadata series = cursor.next(); series != null; series = cursor.next()) {
      if (file.spans(series.id())) {
        series(series.id(), series.type(), series.statistics());
        for (int index = 0; index < series.chunkCount(); index++) {
          visitor.chunk(index, series.storedBytes(index), Figures.of(series.statistics(index)));
          SeriesChunk chunk = pages ? reader.chunk(series, index) : null;
          for (int page = 0; chunk != null && page < chunk.pageCount(); page++) {
            visitor.page(page, chunk.describe(page), Figures.of(chunk.statistics(page)));
          }
        }
      }
    }
  }

  private void visitTiles(DataFile file, TileFile reader) throws IOException {
    TileIndex index = reader.readTileIndex();
    TimeIndex ids = file.exactIndex();
    TileReads reads = new TileReads(reader, index);
    for (int entry = 0; entry < ids.entryCount(); entry++) {
      for (long id = ids.firstId(entry); id <= ids.lastId(entry); id++) {
        reads.visitSeries((int) id);
      }
    }
  }

  private final class TileReads {
    private final TileFile reader;
    private final TileIndex index;
    private final PageReader page = new PageReader();
    private final PointBuffer points = new PointBuffer();
    private int heldTile = -1;
    private byte[] held = {};

    TileReads(TileFile reader, TileIndex index) {
      this.reader = reader;
      this.index = index;
    }

    void visitSeries(int id) throws IOException {
      List<TilePart> parts = new ArrayList<>();
      int first = index.firstWith(id, index.floor(id, Long.MIN_VALUE));
      for (int tile = first; tile >= 0; tile = index.firstWith(id, tile + 1)) {
        List<PagePart> found = pagesOf(tile, id);
        if (!found.isEmpty()) {
          Statistics all = sum(found.stream().map(PagePart::statistics));
          parts.add(new TilePart(tile, index.storedBytes(tile), all, found));
        }
      }
      if (parts.isEmpty()) {
        return;
      }
      series(id, page.type(), sum(parts.stream().map(TilePart::statistics)));
      for (TilePart part : parts) {
        visitor.chunk(part.index, part.storedBytes, Figures.of(part.statistics));
        for (int at = 0; pages && at < part.pages.size(); at++) {
          visitor.page(at, part.pages.get(at).encodings, Figures.of(part.pages.get(at).statistics));
        }
      }
    }

    private List<PagePart> pagesOf(int tile, int id) throws IOException {
      if (tile != heldTile) {
        held = reader.readTile(index, tile);
        heldTile = tile;
      }
      List<PagePart> found = new ArrayList<>();
      for (int at = 0; at < Tile.pageCount(held); at++) {
        if (page.open(reader.name(), held, at, id)) {
          page.decode(points);
          StatisticsBuilder tally = new StatisticsBuilder(page.type());
          tally.add(points.times, points.values, 0, points.count);
          found.add(new PagePart(page.describe(), tally.toStatistics()));
        }
      }
      return found;
    }

    private Statistics sum(Stream<Statistics> parts) {
      StatisticsBuilder tally = new StatisticsBuilder(page.type());
      parts.forEachOrdered(tally::add);
      return tally.toStatistics();
    }
  }
}
