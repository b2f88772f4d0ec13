package io.infill.engine.check;

import io.infill.engine.FolderCheck.Loss;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileSink;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.FormatException;
import io.infill.tsfile.Input;
import io.infill.tsfile.Points;
import io.infill.tsfile.SeriesMetadata;
import io.infill.tsfile.TimeIndex;
import io.infill.tsfile.TsFileReader;
import io.infill.tsfile.ValueType;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Goes through a damaged data file, to name what is lost and to copy what is not. */
final class Salvage {
  private final FileEntry entry;
  private final @Nullable FileSink sink;
  private final List<Loss> losses = new ArrayList<>();
  private final Points points = new Points();

  private Salvage(FileEntry entry, @Nullable FileSink sink) {
    this.entry = entry;
    this.sink = sink;
  }

  static List<Loss> run(FileEntry entry, Input input, Catalog catalog, @Nullable FileSink sink)
      throws IOException {
    Salvage salvage = new Salvage(entry, sink);
    TsFileReader reader = null;
    TimeIndex index = null;
    try {
      TsFileReader opened = TsFileReader.open(input);
      if (opened.fingerprint() == entry.fingerprint()) {
        reader = opened;
        index = opened.readTimeIndex();
      }
    } catch (FormatException | NoSuchFileException expected) {
      // Already reported. The manifest still knows the file's extent.
    }
    int lastId = Math.min(entry.extent().lastId(), catalog.nextId() - 1);
    for (int id = entry.extent().firstId(); id <= lastId; id++) {
      SeriesHandle series = catalog.find(id);
      if (series != null && (index == null || index.find(id) >= 0)) {
        salvage.series(series, reader, index);
      }
    }
    return salvage.losses;
  }

  private void series(SeriesHandle series, @Nullable TsFileReader reader, @Nullable TimeIndex index)
      throws IOException {
    if (reader == null) {
      loseAll(series, index);
      return;
    }
    SeriesMetadata metadata;
    try {
      metadata = reader.series(series.id());
    } catch (FormatException e) {
      loseAll(series, index);
      return;
    }
    if (metadata == null) {
      return;
    }
    if (sink != null) {
      sink.startSeries(series.id(), metadata.type());
    }
    for (int chunk = 0; chunk < metadata.chunkCount(); chunk++) {
      try {
        copy(reader.chunk(metadata, chunk), metadata.type());
      } catch (FormatException e) {
        losses.add(new Loss(series.path(), metadata.firstTime(chunk), metadata.lastTime(chunk)));
      }
    }
  }

  private void copy(Chunk chunk, ValueType type) throws IOException {
    boolean text = type == ValueType.TEXT;
    for (int page = 0; page < chunk.pageCount(); page++) {
      chunk.decode(page, points);
      if (sink != null) {
        sink.append(
            points.times, text ? null : points.values, text ? points.texts : null, 0, points.count);
      }
    }
  }

  private void loseAll(SeriesHandle series, @Nullable TimeIndex index) {
    if (index == null) {
      losses.add(new Loss(series.path(), entry.extent().minTime(), entry.extent().maxTime()));
    } else {
      int at = index.find(series.id());
      losses.add(
          new Loss(series.path(), index.runStart(at, 0), index.runEnd(at, index.runCount(at) - 1)));
    }
  }
}
