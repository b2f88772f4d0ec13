package io.infill.engine.detached;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.io.FileHeader;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;

/** A folder, and a checksum of the manifest that it had when it was loaded. */
record FolderOrigin(String location, int checksum) implements Serializable {
  static FolderOrigin of(StoreDirectory folder, Manifest manifest) {
    byte[] bytes = LinkedDirectory.encode(manifest);
    // The file ends in a checksum of its own kind, over which any such checksum is constant.
    int content = bytes.length / 2 - Integer.BYTES;
    return new FolderOrigin(folder.name(), FileHeader.checksum(bytes, 0, content));
  }

  /** Tells a folder that has moved on from a damaged one, which fail alike. */
  InfillException explain(InfillException failure, ObjectStore store) {
    if ((failure.kind() != Kind.CORRUPT && failure.kind() != Kind.IO) || stands(failure, store)) {
      return failure;
    }
    return new InfillException(
        Kind.IO,
        "%s has changed since it was loaded (%s). Load it again, or load a snapshot"
            .formatted(location, failure.getMessage()),
        failure);
  }

  private boolean stands(InfillException failure, ObjectStore store) {
    try {
      StoreDirectory folder = new StoreDirectory(store, location);
      return equals(of(folder, Manifest.read(folder)));
    } catch (NoSuchFileException e) {
      return false;
    } catch (IOException | FormatException e) {
      failure.addSuppressed(e);
      return true;
    }
  }
}
