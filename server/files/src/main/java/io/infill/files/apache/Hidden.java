package io.infill.files.apache;

import io.infill.engine.SeriesPath;
import io.infill.files.apache.Deletions.Deletion;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.tsfile.file.metadata.IChunkMetadata;

/** The deleted times of one chunk, asked for in ascending order. */
final class Hidden {
  private final List<Deletion> ranges;
  private final boolean isAll;
  private int next;

  static Hidden of(
      Map<SeriesPath, List<Deletion>> deletions, SeriesPath device, DeviceChunks.Values values) {
    List<Deletion> own =
        deletions.isEmpty()
            ? List.of()
            : deletions.getOrDefault(device.child(values.measurement()), List.of());
    return new Hidden(own, values.chunk());
  }

  private Hidden(List<Deletion> deletions, IChunkMetadata chunk) {
    ranges =
        deletions.stream()
            .filter(range -> range.offset() > chunk.getOffsetOfChunkHeader())
            .filter(
                range -> range.from() <= chunk.getEndTime() && range.to() >= chunk.getStartTime())
            .sorted(Comparator.comparingLong(Deletion::from))
            .toList();
    isAll =
        ranges.stream()
            .anyMatch(
                range -> range.from() <= chunk.getStartTime() && range.to() >= chunk.getEndTime());
  }

  /** Returns whether one deletion covers the whole chunk, as that of a dropped series does. */
  boolean isAll() {
    return isAll;
  }

  boolean contains(long time) {
    while (next < ranges.size() && ranges.get(next).to() < time) {
      next++;
    }
    return next < ranges.size() && ranges.get(next).from() <= time;
  }
}
