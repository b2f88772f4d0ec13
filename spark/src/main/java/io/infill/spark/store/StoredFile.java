package io.infill.spark.store;

import io.infill.engine.InfillException;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A data file of a site: its line in the site's manifest, and where it really is. */
public final class StoredFile {
  /** Where a file has points, and how many it has of a series on average. */
  public record Footer(TimeIndex index, double pointsPerSeries) {}

  /** A file in a folder or, with its content, one that was made from the folder's logs. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Place(Origin origin, String file, long length, byte @Nullable [] content)
      implements Serializable {
    String name() {
      return new Path(new Path(origin.location()), content == null ? file : "logs").toString();
    }

    FileInput open(Configuration hadoop) throws IOException {
      return content == null
          ? origin.folder(hadoop).open(file, length)
          : MemoryDirectory.input(name(), content);
    }
  }

  private final FileEntry entry;
  final Place place;

  StoredFile(FileEntry entry, Place place) {
    this.entry = entry;
    this.place = place;
  }

  public FileEntry entry() {
    return entry;
  }

  /** Returns the same file with another standing among all writes. */
  StoredFile as(long number, FileEntry.Lineage lineage) {
    return new StoredFile(
        new FileEntry(
            number, lineage, entry.length(), entry.fingerprint(), entry.sparse(), entry.extent()),
        place);
  }

  public Footer readFooter(Configuration hadoop) {
    try {
      return DiskFailures.get("read", place.name(), () -> footer(hadoop));
    } catch (InfillException e) {
      throw place.origin.explain(e, hadoop);
    }
  }

  private Footer footer(Configuration hadoop) throws IOException {
    try (FileInput input = place.open(hadoop)) {
      TsFileReader reader = DataFile.openReader(entry, input);
      return new Footer(
          reader.readTimeIndex(), (double) reader.pointCount() / reader.seriesCount());
    }
  }
}
