package io.infill.spark.store;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.io.FileHeader;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A folder, and a checksum of the manifest that it had when it was loaded. */
record Origin(URI location, int checksum) implements Serializable {
  static Origin of(HadoopDirectory folder, Manifest manifest) {
    byte[] bytes = MemoryDirectory.encode(manifest);
    // The file ends in a checksum of its own kind, over which any such checksum is constant.
    int content = bytes.length / 2 - Integer.BYTES;
    return new Origin(folder.path().toUri(), FileHeader.checksum(bytes, 0, content));
  }

  HadoopDirectory folder(Configuration hadoop) throws IOException {
    return new HadoopDirectory(new Path(location), hadoop);
  }

  /** Tells a folder that has moved on from a damaged one, which fail alike. */
  InfillException explain(InfillException failure, Configuration hadoop) {
    if ((failure.kind() != Kind.CORRUPT && failure.kind() != Kind.IO) || stands(failure, hadoop)) {
      return failure;
    }
    return new InfillException(
        Kind.IO,
        "%s has changed since it was loaded (%s). Load it again, or load a snapshot"
            .formatted(new Path(location), failure.getMessage()),
        failure);
  }

  private boolean stands(InfillException failure, Configuration hadoop) {
    try {
      HadoopDirectory folder = folder(hadoop);
      return equals(of(folder, Manifest.read(folder)));
    } catch (NoSuchFileException e) {
      return false;
    } catch (IOException | FormatException e) {
      failure.addSuppressed(e);
      return true;
    }
  }
}
