package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Snapshot;
import io.infill.engine.schema.SeriesHandle;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** A loaded folder and the series that are read from it, in the order of their paths. */
record Site(Folder folder, List<Member> series) {
  record Member(int id, String path, DataType type) {}

  /** Reads the schema and the logs, and no data file. */
  static Site read(Folder folder, PathPattern pattern, Configuration hadoop) {
    try (Database database = folder.open(hadoop, file -> false);
        Snapshot snapshot = database.snapshot()) {
      return new Site(
          folder,
          snapshot.listSeries(pattern).stream()
              .map(each -> new Member(((SeriesHandle) each).id(), each.path(), each.type()))
              .toList());
    }
  }
}
