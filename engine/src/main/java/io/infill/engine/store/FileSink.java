package io.infill.engine.store;

import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.tsfile.io.FileOutput;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.write.PageCutter;
import io.infill.tsfile.write.TsFileWriter;
import io.infill.tsfile.write.WriteLane;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes pages, ordered by bundle and then time, into as many files as their size asks for. Closing
 * lets go of the files, which deletes those that no file set has taken up by then.
 *
 * <p>A page is read whole, and in one file all lanes of one time share a page. So a row of long
 * texts is parted among <em>strands</em>: files that are written side by side, at most one for each
 * lane. For the same reason some lanes of a bundle may come after all pages of the others.
 */
public final class FileSink implements PageCutter.Sink, Closeable {
  /** Where and how files are written. */
  public record Target(Directory directory, FilePool pool, LongSupplier numbers, int pagePoints) {}

  /** Is told how many points each page has of a series. */
  public interface PointCounter {
    void add(int id, int points);
  }

  /** The most text that the lanes of a page have together, unless there is just one. */
  private static final int SHARED_TEXT_BYTES = 1 << 20;

  private record Unfinished(long number, FileOutput output) {}

  private final Target target;
  private final FileEntry.Lineage lineage;
  private final long fileBytes;
  private final int idLimit;
  private final List<DataFile> finished = new ArrayList<>();
  private final List<Strand> strands = new ArrayList<>(List.of(new Strand()));
  private Runnable beforePage = () -> {};
  private @Nullable PointCounter counter;
  private boolean fineIndex;
  private long finishedBytes;

  /** Starts on the series of a database whose ids lie below a limit. */
  public FileSink(Target target, FileEntry.Lineage lineage, long fileBytes, int idLimit) {
    this.target = target;
    this.lineage = lineage;
    this.fileBytes = fileBytes;
    this.idLimit = idLimit;
    fineIndex = lineage.late();
  }

  /** Returns something to hand series to. */
  public PageCutter newCutter() {
    return new PageCutter(this, target.pagePoints);
  }

  /** Sets what runs before each page, and may stop the writing by throwing. */
  public void beforeEachPage(Runnable check) {
    beforePage = check;
  }

  /** Gives even late files the small time index of a sequence file, as they will only be merged. */
  public void keepIndexSmall() {
    fineIndex = false;
  }

  public void countWith(PointCounter pointCounter) {
    counter = pointCounter;
  }

  @Override
  public int pagePoints(int lanes) {
    TsFileWriter writer = strands.get(0).writer;
    return writer == null ? TsFileWriter.firstPagePoints(lanes) : writer.pagePoints(lanes);
  }

  @Override
  public void writePage(int bundle, WriteLane[] lanes, int mask) throws IOException {
    beforePage.run();
    int part = 0;
    long partBytes = 0;
    for (int left = mask; left != 0; left &= left - 1) {
      if (counter != null) {
        counter.add(Bundle.id(bundle, Bundle.first(left)), lanes[Bundle.first(left)].count());
      }
      long bytes = lanes[Bundle.first(left)].textBytes();
      if (part != 0 && partBytes + bytes > SHARED_TEXT_BYTES) {
        writePart(bundle, lanes, part);
        part = 0;
        partBytes = 0;
      }
      part |= Integer.lowestOneBit(left);
      partBytes += bytes;
    }
    writePart(bundle, lanes, part);
  }

  /** Gives a page to the first strand that has not come so far yet. */
  private void writePart(int bundle, WriteLane[] lanes, int mask) throws IOException {
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (int left = mask; left != 0; left &= left - 1) {
      first = Math.min(first, lanes[Bundle.first(left)].firstTime());
      last = Math.max(last, lanes[Bundle.first(left)].lastTime());
    }
    int free = 0;
    while (free < strands.size() && strands.get(free).hasReached(bundle, first)) {
      free++;
    }
    if (free == strands.size()) {
      strands.add(new Strand());
    }
    strands.get(free).write(bundle, lanes, mask, last);
  }

  public long finishedBytes() {
    return finishedBytes;
  }

  public long unfinishedBytes() {
    long bytes = 0;
    for (Strand strand : strands) {
      bytes += strand.size();
    }
    return bytes;
  }

  /** Syncs what is written and returns the files, which are held until this sink is closed. */
  public List<DataFile> finish() throws IOException {
    for (Strand strand : strands) {
      strand.finishFile();
    }
    return finished;
  }

  @Override
  public void close() throws IOException {
    finished.forEach(DataFile::release);
    finished.clear();
    DiskFailures.closeAll(strands);
  }

  /** Pages in ascending order, in one file after another. */
  private final class Strand implements Closeable {
    private @Nullable Unfinished current;
    private @Nullable TsFileWriter writer;
    private int lastBundle = -1;
    private long lastTime;

    boolean hasReached(int bundle, long time) {
      return bundle == lastBundle && time <= lastTime;
    }

    long size() {
      return writer == null ? 0 : writer.size();
    }

    void write(int bundle, WriteLane[] lanes, int mask, long last) throws IOException {
      if (size() >= fileBytes) {
        finishFile();
      }
      if (writer == null) {
        long number = target.numbers.getAsLong();
        FileOutput output = target.directory.create(FileEntry.nameOf(number, lineage.late()));
        current = new Unfinished(number, output);
        writer = new TsFileWriter(output, target.pagePoints, fineIndex, idLimit);
      }
      writer.writePage(bundle, lanes, mask);
      lastBundle = bundle;
      lastTime = last;
    }

    void finishFile() throws IOException {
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
}
