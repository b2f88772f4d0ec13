package io.infill.engine.inspect;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.store.DataFile;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.value.Statistics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The data files of a snapshot, and what is inside each, for people to look at. */
public final class FolderView {
  /** A stretch of time, ends included. */
  public record Span(long from, long to) {}

  /**
   * One data file.
   *
   * @param late whether it is an unsequence file
   * @param level how many merges its points have been through
   * @param runs where any of its series has points, in order
   */
  public record FileInfo(
      String name, boolean late, int level, long bytes, int series, long points, List<Span> runs) {}

  /** What a part of a file holds of a series. The least and the greatest are bits. */
  public record Figures(
      long count, long firstTime, long lastTime, long min, long max, double sum, long longestGap) {
    static Figures of(Statistics it) {
      return new Figures(
          it.count(), it.firstTime(), it.lastTime(), it.min(), it.max(), it.sum(), it.longestGap());
    }
  }

  /** Is told of a file's parts in their order. */
  public interface Visitor {
    void series(String path, DataType type, Figures figures);

    void chunk(int index, int storedBytes, Figures figures);

    void page(int index, String encodings, Figures figures);
  }

  private final DatabaseState state;

  /** Makes a view, which can be used while the snapshot is open. */
  public FolderView(Snapshot snapshot) {
    this.state = ((PinnedSnapshot) snapshot).state();
  }

  /** Returns the files, oldest first. */
  public List<FileInfo> files() {
    return state.files().files().stream().map(FolderView::describe).toList();
  }

  private static FileInfo describe(DataFile file) {
    return new FileInfo(
        file.entry().name(),
        file.lineage().late(),
        file.lineage().merges(),
        file.entry().length(),
        file.reader().seriesCount(),
        file.reader().pointCount(),
        union(file.index()));
  }

  private static List<Span> union(TimeIndex index) {
    List<Span> runs = new ArrayList<>();
    for (int entry = 0; entry < index.entryCount(); entry++) {
      for (int run = 0; run < index.runCount(entry); run++) {
        runs.add(new Span(index.runStart(entry, run), index.runEnd(entry, run)));
      }
    }
    runs.sort(Comparator.comparingLong(Span::from));
    List<Span> joined = new ArrayList<>();
    for (Span run : runs) {
      Span last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && run.from <= last.to) {
        joined.set(joined.size() - 1, new Span(last.from, Math.max(last.to, run.to)));
      } else {
        joined.add(run);
      }
    }
    return joined;
  }

  /** Walks a file's series, the tiles or chunks that hold each, and if asked their pages. */
  public void visit(String name, boolean pages, Visitor visitor) {
    DataFile file =
        state.files().files().stream()
            .filter(candidate -> candidate.entry().name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InfillException(
                        InfillException.Kind.INVALID, "The database has no data file " + name));
    DiskFailures.run(
        "read", name, () -> new FileParts(state.catalog(), pages, visitor).visit(file));
  }
}
