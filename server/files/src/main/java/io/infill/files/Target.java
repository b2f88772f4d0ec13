package io.infill.files;

import io.infill.engine.SeriesPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where an import puts the rows. */
public sealed interface Target {
  /** Series below a device; without one, the file must give full paths. */
  record Device(@Nullable SeriesPath path) implements Target {
    /** For a database that the user never sees, so that notes about paths are left out. */
    public static final Device SCRATCH = new Device(SeriesPath.parse("root.file"));
  }

  /** A table. If it is new, these columns are its tags; none given means its text columns. */
  record Table(String name, List<String> tags) implements Target {}
}
