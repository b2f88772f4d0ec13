package io.infill.engine.store;

import io.infill.engine.io.Directory;
import io.infill.engine.io.Failures;
import io.infill.tsfile.Lane;
import io.infill.tsfile.Output;
import io.infill.tsfile.PageCutter;
import io.infill.tsfile.TsFileWriter;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes pages, ordered by bundle and then time, into as many files as their size asks for. Closing
 * lets go of the files, which deletes those that no file set has taken up by then.
 */
public final class FileSink implements PageCutter.Sink, Closeable {
  /** Where and how files are written. */
  public record Target(Directory directory, FilePool pool, LongSupplier numbers, int pagePoints) {}

  private record Unfinished(long number, Output output) {}

  private final Target target;
  private final FileEntry.Lineage lineage;
  private final long fileBytes;
  private final int idLimit;
  private final List<DataFile> finished = new ArrayList<>();
  private BooleanSupplier stopping = () -> false;
  private @Nullable Unfinished current;
  private @Nullable TsFileWriter writer;
  private long finishedBytes;

  /** Starts on the series of a database whose ids lie below a limit. */
  public FileSink(Target target, FileEntry.Lineage lineage, long fileBytes, int idLimit) {
    this.target = target;
    this.lineage = lineage;
    this.fileBytes = fileBytes;
    this.idLimit = idLimit;
  }

  /** Returns something to hand series to. */
  public PageCutter newCutter() {
    return new PageCutter(this, target.pagePoints);
  }

  /** Makes the next page fail once the database is closing. */
  public void stopWhen(BooleanSupplier closing) {
    stopping = closing;
  }

  @Override
  public int pagePoints(int lanes) {
    return writer == null ? TsFileWriter.firstPagePoints(lanes) : writer.pagePoints(lanes);
  }

  @Override
  public void writePage(int bundle, Lane[] lanes, int mask) throws IOException {
    if (stopping.getAsBoolean()) {
      throw Failures.closed("The database");
    }
    if (unfinishedBytes() >= fileBytes) {
      finishFile();
    }
    if (writer == null) {
      long number = target.numbers.getAsLong();
      Output output = target.directory.create(FileEntry.nameOf(number, lineage.late()));
      current = new Unfinished(number, output);
      writer = new TsFileWriter(output, target.pagePoints, lineage.late(), idLimit);
    }
    writer.writePage(bundle, lanes, mask);
  }

  public long finishedBytes() {
    return finishedBytes;
  }

  public long unfinishedBytes() {
    return writer == null ? 0 : writer.size();
  }

  /** Syncs what is written and returns the files, which are held until this sink is closed. */
  public List<DataFile> finish() throws IOException {
    finishFile();
    return finished;
  }

  private void finishFile() throws IOException {
    Unfinished file = current;
    if (file != null && writer != null) {
      writer.finish();
      finishedBytes += writer.size();
      file.output.sync();
      file.output.close();
      finished.add(DataFile.adopt(file.number, lineage, target.pool));
      current = null;
      writer = null;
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
