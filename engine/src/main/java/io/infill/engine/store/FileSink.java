package io.infill.engine.store;

import io.infill.engine.io.Directory;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.Output;
import io.infill.tsfile.TsFileWriter;
import io.infill.tsfile.ValueType;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes points, ordered by series and then time, into as many files as their size asks for.
 * Closing lets go of the files, which deletes those that no file set has taken up by then.
 */
public final class FileSink implements Closeable {
  /** A hole in a sequence file costs one file too many; scattered late data would cost them all. */
  private static final int SEQUENCE_RUNS = 8;

  private static final int LATE_RUNS = 512;

  /** How many pages go in between two looks at the file's size. */
  private static final int SLICE_PAGES = 16;

  /** Where and how files are written. */
  public record Target(Directory directory, FilePool pool, LongSupplier numbers, int pagePoints) {}

  private record Unfinished(long number, Output output, TsFileWriter writer) {}

  private final Target target;
  private final FileEntry.Lineage lineage;
  private final long fileBytes;
  private final List<DataFile> finished = new ArrayList<>();
  private @Nullable Unfinished current;
  private int series;
  private ValueType type = ValueType.BOOLEAN;
  private long step;
  private boolean seriesStarted;

  public FileSink(Target target, FileEntry.Lineage lineage, long fileBytes) {
    this.target = target;
    this.lineage = lineage;
    this.fileBytes = fileBytes;
  }

  public void startSeries(int id, ValueType valueType) {
    series = id;
    type = valueType;
    step = 0;
    seriesStarted = false;
  }

  /** Tells how far apart the series' points usually are; see {@link TsFileWriter#expectStep}. */
  public void expectStep(long usual) {
    step = usual;
  }

  public void append(
      long[] times, long @Nullable [] values, byte @Nullable [][] texts, int from, int to)
      throws IOException {
    int slice = SLICE_PAGES * target.pagePoints;
    for (int at = from; at < to; at += slice) {
      writer().append(times, values, texts, at, Math.min(to, at + slice));
    }
  }

  public void appendPage(Chunk chunk, int page) throws IOException {
    writer().appendPage(chunk, page);
  }

  /** Syncs what is written and returns the files, which are held until this sink is closed. */
  public List<DataFile> finish() throws IOException {
    finishFile();
    return finished;
  }

  private TsFileWriter writer() throws IOException {
    if (current != null && current.writer.size() >= fileBytes) {
      finishFile();
    }
    Unfinished file = current;
    if (file == null) {
      long number = target.numbers.getAsLong();
      boolean late = lineage.late();
      Output output = target.directory.create(FileEntry.nameOf(number, late));
      int runs = late ? LATE_RUNS : SEQUENCE_RUNS;
      file =
          new Unfinished(number, output, new TsFileWriter(output, target.pagePoints, runs, late));
      current = file;
      seriesStarted = false;
    }
    if (!seriesStarted) {
      file.writer.startSeries(series, type);
      if (step != 0) {
        file.writer.expectStep(step);
      }
      seriesStarted = true;
    }
    return file.writer;
  }

  private void finishFile() throws IOException {
    Unfinished file = current;
    if (file != null) {
      file.writer.finish();
      file.output.sync();
      file.output.close();
      finished.add(DataFile.adopt(file.number, lineage, target.pool));
      current = null;
    }
  }

  @Override
  public void close() throws IOException {
    finished.forEach(DataFile::release);
    finished.clear();
    Unfinished file = current;
    current = null;
    if (file != null) {
      try {
        file.output.close();
      } finally {
        target.pool.delete(FileEntry.nameOf(file.number, lineage.late()));
      }
    }
  }
}
