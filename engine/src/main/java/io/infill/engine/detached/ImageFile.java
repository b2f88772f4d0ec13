package io.infill.engine.detached;

import io.infill.engine.InfillException;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A data file of an image: its line in the image's manifest, and where it really is. */
public final class ImageFile {
  /** The series ids and the times in which points lie, ends included. */
  public record FileSpan(int firstId, int lastId, long minTime, long maxTime) {
    /** Returns whether it spans any of some ids. */
    public boolean meets(BitSet ids) {
      int first = ids.nextSetBit(firstId);
      return first >= 0 && first <= lastId;
    }
  }

  /** Where a file has points, by ascending ids, and how many it has of a series on average. */
  public record PointMap(List<FileSpan> bands, double pointsPerSeries) {}

  /** A file in a folder or, with its content, one that was made from the folder's logs. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record FileSource(FolderOrigin origin, String file, long length, byte @Nullable [] content)
      implements Serializable {
    String name() {
      return origin.location() + '/' + (content == null ? file : "logs");
    }

    FileInput open(ObjectStore store) throws IOException {
      return content == null
          ? new StoreDirectory(store, origin.location()).open(file, length)
          : LinkedDirectory.input(name(), content);
    }
  }

  final FileEntry entry;
  final FileSource place;

  ImageFile(FileEntry entry, FileSource place) {
    this.entry = entry;
    this.place = place;
  }

  public FileSpan span() {
    FileEntry.Extent all = entry.extent();
    return new FileSpan(all.firstId(), all.lastId(), all.minTime(), all.maxTime());
  }

  /** Returns the same file with another standing among all writes. */
  ImageFile as(long number, FileEntry.Lineage lineage) {
    return new ImageFile(
        new FileEntry(
            number, lineage, entry.length(), entry.fingerprint(), entry.sparse(), entry.extent()),
        place);
  }

  /** Reads its footer and its time index. */
  public PointMap readMap(ObjectStore store) {
    try {
      return DiskFailures.get("read", place.name(), () -> map(store));
    } catch (InfillException e) {
      throw place.origin.explain(e, store);
    }
  }

  private PointMap map(ObjectStore store) throws IOException {
    try (FileInput input = place.open(store)) {
      TsFileReader reader = DataFile.openReader(entry, input);
      TimeIndex index = reader.readTimeIndex();
      List<FileSpan> bands = new ArrayList<>();
      for (int i = 0; i < index.entryCount(); i++) {
        long end = index.runEnd(i, index.runCount(i) - 1);
        bands.add(new FileSpan(index.firstId(i), index.lastId(i), index.runStart(i, 0), end));
      }
      return new PointMap(bands, (double) reader.pointCount() / reader.seriesCount());
    }
  }
}
